# A noisy steam let-down
# es: Una reducción de presión de vapor, ruidosa
# Figures from A. Campo López, Válvulas de control: selección y cálculo, 9.2.3.
tag: PV-001
description: Steam pressure reduction (Campo López, 9.2.3)
fluid: {phase: steam}
design: {pressure: 50 barg, temperature: 350 degC}
pipe: {inlet: 6 in, outlet: 6 in, schedule: 80, material: carbon steel}
shutoff: {pressure_drop: 45 bar, leakage_class: V, fail: closed}
cases:
  - {name: normal, flow: 40 t/h, p1: 37 bara, p2: 17 bara, temperature: 280 degC}
  - {name: max, flow: 55 t/h, p1: 40 bara, p2: 17 bara, temperature: 280 degC}
