- name: entries far too small are set aside
  when: {case: {flow: 200 m3/h, p2: 5.99 bara}}
  fires: ["capacity.shortlist:deviation"]
- name: too small a valve
  job: size
  when: {valve: {rated_cv: 60}}
  fires: ["capacity.rated:deviation"]
- name: nearly wide open
  job: size
  when: {valve: {rated_cv: 74}}
  fires: ["travel.upper:deviation"]
- name: nearly shut, oversized and below its rangeability
  job: size
  when: {case: {flow: 1 m3/h}}
  fires: ["travel.lower:deviation", "capacity.oversized:caution", "travel.maker:deviation"]
- name: heavy oil is not turbulent
  job: size
  when: {fluid: {viscosity: 2000 cSt}}
  fires: ["capacity.viscous:caution"]
- name: two phases are sized with a caution
  job: size
  when: {fluid: {phase: two_phase, gas: {molar_mass: 29}}, case: {gas_flow: 50 kg/h}}
  fires: ["capacity.two_phase:caution", "noise.no_method:query", material.hard_for_droplets]
- name: a constant drop suits linear
  when: &constant
    cases: [{name: min, flow: 20 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}, {name: max, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}]
  fires: [characteristic.constant_drop, "characteristic.gain:note"]
- name: a falling drop suits equal percentage, and leaves little authority
  job: size
  when:
    cases: [{name: min, flow: 20 m3/h, p1: 12 bara, p2: 5 bara, temperature: 20 degC}, {name: max, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}]
  unless: *constant
  fires: [characteristic.falling_drop, "characteristic.authority:note", "characteristic.starved:caution"]
- name: one case leaves the system unknown
  unless: *constant
  fires: ["characteristic.system_fit:note"]
- name: a rising drop is no system, and equal percentage does not suit it
  job: size
  when:
    valve: {characteristic: equal_percentage}
    cases: [{name: min, flow: 20 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}, {name: max, flow: 60 m3/h, p1: 7 bara, p2: 5 bara, temperature: 20 degC}]
  fires: ["characteristic.mismatch:note"]
- name: quick opening throttles badly
  job: size
  when: {valve: {characteristic: quick_opening}}
  fires: ["characteristic.quick_opening:caution"]
- name: only a liquid has a required FL and a pumping cost
  unless: {fluid: {name: null, phase: gas, molar_mass: 29}, case: {flow: 2000 kg/h}}
  fires: [cavitation.required_fl, characteristic.pumping_power]
