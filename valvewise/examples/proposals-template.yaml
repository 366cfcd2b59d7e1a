# A vendor's proposal to fill in (as a table, with -o NAME.xlsx)
# Replace the sample figures, which answer service-template. Delete what the vendor does not state: it becomes a query.
proposals:
  - vendor: Vendor's name
    tag: FV-100
    valve:
      style: globe               # globe | angle | three_way | eccentric_plug | segmented_ball | ball | butterfly | plug | diaphragm
      size: 3 in
      pressure_class: 150
      body_material: A216 WCB
      trim: standard             # standard | anti_cavitation | low_noise
      plug: unbalanced           # unbalanced | balanced | pilot
      characteristic: linear     # linear | equal_percentage | quick_opening
      rated_cv: 100              # or rated_kv
      rangeability: 50
      fl: 0.90
      xt: 0.72
      fd: 0.46
      port: 3 in
      leakage_class: IV
      seat: metal                # metal | soft
      packing: ptfe              # ptfe | graphite
    actuator: {type: spring_diaphragm, thrust: 9 kN, fail: closed}   # torque for a rotary valve
    claims:                      # the vendor's own figures, by case; each may have noise too
      - {case: min, cv: 16.3, travel: 16}
      - {case: normal, cv: 42.6, travel: 43}
      - {case: max, cv: 66.6, travel: 67}
    price: 5200 USD
    delivery_weeks: 12
