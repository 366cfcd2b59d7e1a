# One service for each path through the reports. With the packaged examples they make a list of twenty.
services:
  - tag: VISCOUS
    description: Heavy crude
    fluid: {name: crude, phase: liquid, specific_gravity: 0.9486, vapor_pressure: 1 psia, critical_pressure: 300 psia, viscosity: 4000 cSt}
    pipe: {inlet: 3 in}
    shutoff: {fail: closed}
    cases:
      - {name: min, flow: 400 bbl/d, p1: 21 psia, p2: 15 psia, temperature: 80 degF}
      - {name: max, flow: 1029 bbl/d, p1: 19 psia, p2: 15 psia, temperature: 80 degF}
  - tag: THICK
    description: Medium crude
    fluid: {name: crude, phase: liquid, specific_gravity: 0.92, vapor_pressure: 1 psia, critical_pressure: 300 psia, viscosity: 150 cSt}
    pipe: {inlet: 3 in}
    shutoff: {fail: closed}
    cases:
      - {name: max, flow: 4000 bbl/d, p1: 60 psia, p2: 45 psia, temperature: 80 degF}
  - tag: TWO-PHASE
    description: Liquid with entrained gas
    fluid:
      phase: two_phase
      specific_gravity: 1.5
      vapor_pressure: 30 psia
      critical_pressure: 200 psia
      gas: {specific_gravity: 1.4, specific_heat_ratio: 1.4}
    pipe: {inlet: 12 in}
    shutoff: {fail: closed}
    cases:
      - {name: max, flow: 3000 gpm, gas_flow: 625000 scfh, p1: 414.7 psia, pressure_drop: 40 psi, temperature: 100 degF}
  - tag: GAS
    description: Fuel gas into a larger header
    fluid: {phase: gas, molar_mass: 19.5, specific_heat_ratio: 1.27, compressibility: 0.98, traits: [flammable]}
    pipe: {inlet: 3 in, outlet: 6 in}
    shutoff: {fail: closed}
    cases:
      - {name: min, flow: 800 Nm3/h, p1: 12 barg, p2: 2 barg, temperature: 40 degC}
      - {name: max, flow: 2600 Nm3/h, p1: 9 barg, p2: 6 barg, temperature: 40 degC}
  - tag: VENT
    description: Start-up vent
    fluid: {phase: steam}
    pipe: {inlet: 6 in, outlet: 10 in}
    shutoff: {fail: open}
    vent: true
    intermittent: true
    cases:
      - {name: max, flow: 30 t/h, p1: 40 barg, p2: 0 barg, temperature: 400 degC}
  - tag: SERIES
    description: Injection water letdown
    fluid: {name: water, phase: liquid}
    design: {pressure: 400 barg, temperature: 60 degC}
    pipe: {inlet: 4 in, schedule: XXS}
    shutoff: {fail: closed}
    cases:
      - {name: normal, flow: 40 m3/h, p1: 380 barg, p2: 5 barg, temperature: 40 degC}
  - tag: MANY-CASES
    description: Cooling water, through the year
    fluid: {name: water, phase: liquid}
    pipe: {inlet: 6 in}
    cases:
      - {name: winter night shift, flow: 40 m3/h, p1: 4.9 barg, p2: 3 barg, temperature: 8 degC}
      - {name: winter day shift, flow: 44 m3/h, p1: 4.88 barg, p2: 3 barg, temperature: 10 degC}
      - {name: spring, flow: 60 m3/h, p1: 4.8 barg, p2: 3 barg, temperature: 15 degC}
      - {name: autumn, flow: 62 m3/h, p1: 4.78 barg, p2: 3 barg, temperature: 15 degC}
      - {name: summer night shift, flow: 90 m3/h, p1: 4.55 barg, p2: 3 barg, temperature: 22 degC}
      - {name: summer day shift, flow: 110 m3/h, p1: 4.3 barg, p2: 3 barg, temperature: 28 degC}
      - {name: heat wave, flow: 120 m3/h, p1: 4.2 barg, p2: 3 barg, temperature: 32 degC}
  - tag: SMALL-DROP
    description: A small drop at a high pressure
    fluid: {phase: gas, molar_mass: 28, specific_heat_ratio: 1.4, compressibility: 1}
    pipe: {inlet: 4 in}
    shutoff: {fail: last}
    cases:
      - {name: normal, flow: 4000 kg/h, p1: 90 barg, pressure_drop: 0.15 bar, temperature: 20 degC}
  - tag: DOSING
    description: Inhibitor dosing
    fluid: {name: inhibitor, phase: liquid, specific_gravity: 1.1, traits: [corrosive, toxic]}
    pipe: {inlet: 1/2 in, material: stainless steel}
    shutoff: {fail: closed, leakage_class: VI}
    cases:
      - {name: normal, flow: 40 l/h, p1: 6 barg, p2: 3 barg, temperature: 25 degC}
  - tag: AIR
    description: Combustion air
    fluid: {phase: gas, molar_mass: 28.96, specific_heat_ratio: 1.4, compressibility: 1}
    pipe: {inlet: 20 in}
    shutoff: {fail: open}
    cases:
      - {name: min, flow: 9000 Nm3/h, p1: 180 mbarg, p2: 90 mbarg, temperature: 35 degC}
      - {name: max, flow: 22000 Nm3/h, p1: 160 mbarg, p2: 120 mbarg, temperature: 35 degC}
  - tag: CONDENSATE
    description: Condensate return
    fluid: {name: water, phase: liquid}
    pipe: {inlet: 2 in, outlet: 3 in}
    shutoff: {fail: closed}
    cases:
      - {name: normal, flow: 9 t/h, p1: 6 barg, p2: 2.5 barg, temperature: 110 degC}
  - tag: BAD
    description: Its outlet is above its inlet
    fluid: {name: water, phase: liquid}
    pipe: {inlet: 2 in}
    cases:
      - {name: normal, flow: 10 m3/h, p1: 3 barg, p2: 4 barg, temperature: 20 degC}
