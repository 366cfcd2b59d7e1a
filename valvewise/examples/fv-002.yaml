# A liquid that cavitates in standard trim
# es: Un líquido que cavita con un trim estándar
# Figures from A. Campo López, Válvulas de control: selección y cálculo, 9.2.2.
tag: FV-002
description: Light hydrocarbon at a high drop (Campo López, 9.2.2)
fluid: {name: light hydrocarbon, phase: liquid, specific_gravity: 0.50, vapor_pressure: 8.5 bara, critical_pressure: 42 bara}
design: {pressure: 30 barg, temperature: 150 degC}
pipe: {inlet: 8 in, outlet: 8 in, schedule: 40, material: carbon steel}
shutoff: {pressure_drop: 25 bar, leakage_class: IV, fail: open}
cases:
  - {name: min, flow: 80 m3/h, p1: 21 bara, p2: 9 bara, temperature: 29 degC}
  - {name: normal, flow: 155 m3/h, p1: 20 bara, p2: 11 bara, temperature: 29 degC}
  - {name: max, flow: 175 m3/h, p1: 20 bara, p2: 15 bara, temperature: 29 degC}
