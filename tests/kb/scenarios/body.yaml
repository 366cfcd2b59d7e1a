- name: class 150 does not cover 30 bar
  job: size
  when: {design: {pressure: 30 barg}}
  fires: ["rating.covers:deviation"]
- name: no class covers 500 bar
  when: {design: {pressure: 500 barg}}
  fires: ["rating.beyond:deviation"]
- name: a specified class binds the valve
  job: size
  when: {design: {pressure_class: 300}}
  fires: ["rating.specified:deviation"]
- name: a specified class that is too low is queried
  when: {design: {pressure: 30 barg, pressure_class: 150}}
  fires: ["rating.specified_too_low:query"]
- name: a diaphragm valve stops at 10 bar and a 7 bar drop
  job: size
  when: {valve: {id: generic-diaphragm-3in-cv144-quick}, case: {p1: 14 bara}}
  fires: ["rating.series_limits:deviation", "style.max_drop:deviation"]
- name: a catalog that states no class is queried once the class is high
  when: {catalog: globe-representative, design: {pressure: 80 barg}}
  unless: {catalog: globe-representative}
  fires: ["rating.unstated:query"]
- name: a body under half the line is refused
  job: size
  when: {pipe: {inlet: 8 in, outlet: 8 in}}
  fires: ["size.half_line:deviation"]
- name: a body above the line is refused
  job: size
  when: {valve: {size: 6 in}}
  fires: ["size.line:deviation"]
- name: a three-way valve does not throttle
  job: size
  when: {valve: {style: three_way}}
  fires: ["style.two_way:deviation"]
- name: a two-way valve does not mix
  job: size
  when: {function: mixing}
  fires: ["style.three_way:deviation"]
- name: a ball is unusual in a high class or welded
  job: size
  when: {design: {pressure: 130 barg, ends: welded}, valve: {style: ball, pressure_class: 900}}
  unless: {valve: {style: ball}}
  fires: ["style.high_class:caution", "style.welded:caution"]
- name: solids block a cage
  job: size
  when: {fluid: {traits: [slurry]}, valve: {plug: balanced}}
  fires: ["style.slurry:deviation", material.hard_for_solids]
- name: a globe does not drain
  job: size
  when: {fluid: {traits: [hygienic]}}
  fires: ["style.hygienic:caution"]
- name: a liquid trim is refused on gas
  base: gas
  job: size
  when: {valve: {trim: anti_cavitation}}
  fires: ["style.liquid_trim:deviation"]
- name: a gas trim is refused on liquid
  job: size
  when: {valve: {trim: low_noise}}
  fires: ["style.gas_trim:deviation"]
