# Complete, unremarkable services, each with a valve and a bid that comply.
water: &water
  tag: W-1
  fluid: {name: water, phase: liquid}
  design: {pressure: 16 barg, temperature: 80 degC, min_temperature: 5 degC}
  pipe: {inlet: 4 in, outlet: 4 in, schedule: "40", material: carbon steel}
  shutoff: {pressure_drop: 10 bar, leakage_class: IV, fail: closed}
  noise_limit: 85 dBA
  air_supply: 4 barg
  cases:
    - {name: normal, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}
  valve: {style: globe, size: 3 in, port: 3 in, plug: unbalanced, rated_cv: 110, characteristic: linear, fl: 0.9, xt: 0.72,
          fd: 0.46, pressure_class: 150, body_material: A216 WCB, leakage_class: IV, seat: metal}
  bid: {actuator: {type: spring_diaphragm, thrust: 12 kN, fail: closed}}
gas:
  <<: *water
  fluid: {phase: gas, molar_mass: 19, specific_heat_ratio: 1.3, compressibility: 0.98}
  cases:
    - {name: normal, flow: 3000 kg/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}
steam:
  <<: *water
  fluid: {phase: steam}
  design: {pressure: 12 barg, temperature: 220 degC, min_temperature: 5 degC}
  cases:
    - {name: normal, flow: 2500 kg/h, p1: 6 bara, p2: 5 bara, temperature: 200 degC}
