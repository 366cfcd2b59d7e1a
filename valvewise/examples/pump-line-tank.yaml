# A pump, a line and a tank: p1 and p2 follow from the system block (made-up figures).
# es: Una bomba, una línea y un depósito: p1 y p2 se obtienen del bloque system (cifras inventadas).
tag: FV-201
description: Cooling water to a raised tank
fluid: {name: water, phase: liquid}
design: {pressure: 10 barg, temperature: 50 degC}
pipe: {inlet: 4 in, outlet: 4 in, schedule: 40, material: carbon steel}
shutoff: {pressure_drop: 6 bar, leakage_class: IV, fail: open}
system:
  source: {pressure: 0 barg, elevation: 2 m}
  pump:
    - {flow: 0 m3/h, head: 55 m}
    - {flow: 60 m3/h, head: 49.6 m}
    - {flow: 120 m3/h, head: 33.4 m}
  before:
    - {fitting: entrance}
    - {pipe: 40 m}
    - {fitting: elbow_90, count: 4}
    - {manual_valve: swing_check}
    - {manual_valve: gate, material: bronze}
  valve_elevation: 1 m
  after:
    - {name: heat exchanger, drop: 0.7 bar, at_flow: 70 m3/h}
    - {pipe: 120 m}
    - {fitting: elbow_90, count: 6}
    - {fitting: exit}
  destination: {pressure: 0.5 barg, elevation: 15 m}
cases:
  - {name: min, flow: 25 m3/h, temperature: 25 degC}
  - {name: normal, flow: 55 m3/h, temperature: 25 degC}
  - {name: max, flow: 70 m3/h, temperature: 25 degC}
