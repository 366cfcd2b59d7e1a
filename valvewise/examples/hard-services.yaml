# Five hard services: flashing, a high drop, pulp, a wide range, a line too small
# es: Cinco servicios difíciles: vaporización, gran caída, pasta, rango amplio, línea pequeña
# The figures are made up.
services:
  - tag: LV-101
    description: Heater drain to the condenser
    fluid: {name: water, phase: liquid}
    design: {pressure: 20 barg, temperature: 220 degC}
    pipe: {inlet: 4 in, outlet: 8 in, schedule: 80, material: carbon steel}
    shutoff: {pressure_drop: 16 bar, leakage_class: IV, fail: open}
    cases:
      - {name: normal, flow: 20 t/h, p1: 13 bara, p2: 4 bara, temperature: 180 degC}
      - {name: max, flow: 30 t/h, p1: 13 bara, p2: 4 bara, temperature: 180 degC}
  - tag: FV-102
    description: Feed pump recirculation
    fluid: {name: water, phase: liquid}
    design: {pressure: 200 barg, temperature: 170 degC}
    pipe: {inlet: 4 in, outlet: 4 in, schedule: 160, material: carbon steel}
    shutoff: {pressure_drop: 180 bar, leakage_class: V, fail: open}
    cases:
      - {name: normal, flow: 90 m3/h, p1: 160 bara, p2: 9 bara, temperature: 140 degC}
  - tag: FV-103
    description: Pulp stock
    fluid: {name: pulp stock, phase: liquid, specific_gravity: 1.02, vapor_pressure: 0.12 bara, critical_pressure: 221 bara, traits: [slurry]}
    design: {pressure: 10 barg, temperature: 80 degC}
    pipe: {inlet: 8 in, outlet: 8 in, schedule: 10S, material: stainless steel}
    shutoff: {pressure_drop: 5 bar, leakage_class: IV, fail: closed}
    cases:
      - {name: min, flow: 120 m3/h, p1: 3.5 barg, p2: 2.6 barg, temperature: 50 degC}
      - {name: max, flow: 380 m3/h, p1: 3.2 barg, p2: 2.7 barg, temperature: 50 degC}
  - tag: FV-104
    description: Make-up water, 400 to 1
    fluid: {name: water, phase: liquid}
    design: {pressure: 10 barg, temperature: 60 degC}
    pipe: {inlet: 6 in, outlet: 6 in, schedule: 40, material: carbon steel}
    shutoff: {pressure_drop: 7 bar, leakage_class: IV, fail: closed}
    cases:
      - {name: min, flow: 0.4 m3/h, p1: 6 barg, p2: 4.5 barg, temperature: 25 degC}
      - {name: max, flow: 160 m3/h, p1: 5.5 barg, p2: 4.5 barg, temperature: 25 degC}
  - tag: PV-105
    description: Steam into a line that is too small
    fluid: {phase: steam}
    design: {pressure: 25 barg, temperature: 260 degC}
    pipe: {inlet: 3 in, outlet: 3 in, schedule: 40, material: carbon steel}
    shutoff: {pressure_drop: 22 bar, leakage_class: IV, fail: closed}
    cases:
      - {name: max, flow: 12 t/h, p1: 20 barg, p2: 1 barg, temperature: saturated}
