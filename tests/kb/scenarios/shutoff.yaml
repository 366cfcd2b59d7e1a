- name: class IV does not meet class V
  job: size
  when: {shutoff: {leakage_class: V}}
  fires: ["leakage.class:deviation"]
- name: a butterfly needs a soft seat for class VI
  job: size
  when: {shutoff: {leakage_class: VI}, valve: {style: butterfly, leakage_class: null}}
  fires: ["leakage.soft_seat:deviation", leakage.rate_vi]
- name: class IV leaks a share of capacity
  job: size
  unless: {valve: {leakage_class: V}}
  fires: [leakage.rate_by_capacity]
- name: class VI takes a metal seat at 300 degrees
  when: {shutoff: {leakage_class: VI}, design: {temperature: 300 degC}}
  fires: [leakage.conflict, "leakage.metal_vi:query"]
- name: a metal-seated ball does not reach class V
  job: size
  when: {shutoff: {leakage_class: V}, valve: {style: ball, leakage_class: null}}
  fires: ["leakage.metal_rotary:deviation", leakage.rate_v]
- name: nor can a hot one take a soft seat
  job: size
  when: {shutoff: {leakage_class: V}, design: {temperature: 300 degC}, valve: {style: ball, leakage_class: null, seat: null}}
  fires: ["leakage.no_soft_rotary:deviation"]
- name: graphite rings do not reach class V
  job: size
  when: {shutoff: {leakage_class: V}, valve: {plug: balanced, seal: graphite}}
  fires: ["leakage.graphite_seal:deviation", leakage.seal]
- name: a hot balanced plug needs a pilot for class V
  job: size
  when: {shutoff: {leakage_class: V}, design: {temperature: 300 degC}, valve: {plug: balanced}}
  unless: {shutoff: {leakage_class: V}, design: {temperature: 300 degC}, valve: {plug: pilot}}
  fires: ["leakage.pilot_plug:deviation"]
- name: a globe needs thrust, and a spring gives its fail position
  job: size
  unless: {valve: {style: butterfly}, shutoff: {fail: last}}
  fires: [actuator.thrust, fail_action.spring]
- name: a butterfly needs torque, and trapped air holds it
  job: size
  when: {valve: {style: butterfly}, shutoff: {fail: last}}
  fires: [actuator.torque, fail_action.lock]
- name: a high shut-off drop needs a large actuator
  job: size
  when: {shutoff: {pressure_drop: 300 bar}, air_supply: 3.2 barg}
  fires: ["actuator.large:caution", fail_action.trip]
- name: no actuator serves with too little air
  job: size
  when: {shutoff: {pressure_drop: 300 bar}, air_supply: 1 barg}
  fires: ["actuator.none:deviation"]
- name: so a balanced plug wins
  when: {design: {pressure: 150 barg}, shutoff: {pressure_drop: 150 bar}}
  fires: [actuator.unbalanced_rival, actuator.balanced_wins]
- name: a motor needs a store of energy to fail closed
  job: size
  when: {air_supply: none}
  fires: ["fail_action.electric:query"]
