- name: phosgene takes a dried valve of class 300
  base: gas
  job: size
  when: {fluid: {name: phosgene, molar_mass: null}, design: {pressure: 12 barg, temperature: 180 degC}, case: {temperature: 150 degC, p1: 6 bara, p2: 5 bara}, valve: {pressure_class: 150}}
  fires: [material.dried, "rating.least_class:deviation"]
- name: a monomer sets behind a cage, and allows no copper
  job: size
  when: {fluid: {name: styrene}, valve: {plug: balanced}}
  fires: ["style.polymer:caution", material.no_copper, material.copper_free]
- name: sea water blocks a drilled trim
  job: size
  when: {fluid: {name: sea water}, valve: {trim: anti_cavitation}}
  fires: ["style.fouling:caution"]
- name: acetylene is unstable under pressure
  base: gas
  job: size
  when: {fluid: {name: acetylene, molar_mass: null}, case: {p1: 4 bara, p2: 3 bara}}
  unless: {fluid: {name: acetylene, molar_mass: null}, case: {p1: 1.8 bara, p2: 1.5 bara}}
  fires: ["material.acetylene:query"]
- name: molten salt burns graphite
  job: size
  when: {fluid: {name: solar salt}, design: {temperature: 450 degC}, case: {temperature: 400 degC}}
  fires: ["material.no_graphite:query"]
- name: requirements on the data sheet bind as those of the fluid do
  job: size
  when: {special_requirements: [nace, bellows, jacket, vacuum, fire_safe], valve: {style: ball, plug: null, port: null}}
  fires: [material.nace, "style.bellows:caution", material.double_packing, "style.jacket:caution", style.vacuum, material.fire_safe]
- name: a fire-safe design is ordered
  job: size
  when: {design: {fire_safe: true}}
  fires: [material.fire_safe_asked]
- name: liquid hydrogen condenses air, and liquid nitrogen barely does
  job: size
  when: {fluid: {name: hydrogen}, design: {min_temperature: -253 degC}, case: {temperature: -252 degC}}
  unless: {fluid: {name: nitrogen}, design: {min_temperature: -196 degC}, case: {temperature: -195 degC}}
  fires: [material.vacuum_jacket]
- name: a clamp does not hold a high pressure
  job: size
  when: {design: {ends: clamp, pressure: 40 barg}}
  unless: {design: {ends: clamp}}
  fires: ["material.weak_ends:query"]
- name: a plate in oxygen needs an alloy
  base: gas
  when: {fluid: {name: oxygen, molar_mass: null}, vent: true, case: {flow: 2000 kg/h, p2: 0 barg}}
  fires: [arrangement.plate_material]
- name: gas that stood before a closed flare valve leaves it colder
  base: gas
  job: size
  when: &flare {application: flare, fluid: {name: methane, molar_mass: null}, design: {pressure: 100 barg, min_temperature: null}, case: {p1: 80 bara, p2: 3 bara, temperature: 40 degC}}
  unless: {<<: *flare, design: {pressure: 100 barg, min_temperature: -20 degC}}
  fires: ["duty.cold_relief:caution"]
- name: a duty for steam is queried on a liquid
  job: size
  when: {application: turbine_bypass}
  unless: {application: feedwater}
  fires: ["duty.wrong_phase:query"]
- name: silane ignites in air
  base: gas
  job: size
  when: {fluid: {name: silane, molar_mass: 32.1}}
  fires: [material.pyrophoric, style.bellows]
- name: hot crude corrodes carbon steel
  job: size
  when: {fluid: &crude {name: crude oil, specific_gravity: 0.72, vapor_pressure: 2 bara}, design: {temperature: 340 degC}, case: {temperature: 320 degC}}
  unless: {fluid: *crude, design: {temperature: 340 degC}, case: {temperature: 240 degC}}
  fires: ["material.sulfidation:query"]
- name: hot diesel may be untreated, unless its pipe says otherwise
  job: size
  when: &diesel {fluid: {name: diesel, specific_gravity: 0.7, vapor_pressure: 1 bara}, design: {temperature: 320 degC}, case: {temperature: 300 degC}, pipe: {material: null}}
  unless: {<<: *diesel, pipe: {material: carbon steel}}
  fires: ["material.sulfur_unknown:query"]
- name: cold natural gas may be wet, and ethylene is not
  base: gas
  job: size
  when: &cold {fluid: {name: natural gas, molar_mass: null}, design: {pressure: 50 barg}, case: {p1: 40 bara, p2: 15 bara, temperature: 5 degC}}
  unless: {<<: *cold, fluid: {name: ethylene, molar_mass: null}}
  fires: ["material.icing:caution", "material.hydrates:caution"]
- name: a toxic gas with hydrogen is told of its packing once
  base: gas
  job: size
  when: {fluid: {name: hydrogen, molar_mass: null}}
  unless: {fluid: {name: syngas, molar_mass: null}}
  fires: [material.hydrogen_leaks]
- name: green liquor scales
  job: size
  when: {fluid: {name: green liquor}, valve: {plug: balanced}}
  fires: ["style.scaling:caution"]
- name: tailings pack a balanced plug
  job: size
  when: {fluid: {name: tailings}, valve: {plug: balanced}}
  unless: {fluid: {name: tailings}}
  fires: ["style.ore:caution"]
- name: the vapor of what sets is traced
  base: gas
  job: size
  when: {fluid: {traits: [solidifying]}}
  fires: [material.traced_vapor]
- name: the bore of class 2500 is too narrow for carbon steel
  when: {design: {pressure: 360 barg}, case: {flow: 130 m3/h}}
  unless: {case: {flow: 130 m3/h}}
  fires: [material.narrow_bore]
- name: a steel pipe spoils milk, and not a mill's raw juice
  job: size
  when: {fluid: {name: milk}}
  unless: {fluid: {name: cane juice}}
  fires: ["material.pipe_attacked:query"]
- name: a thick slurry is heavier than the typical one
  job: size
  when: {fluid: {name: diesel, specific_gravity: 1.9}}
  unless: {fluid: {name: tailings, specific_gravity: 1.9}}
  fires: ["data.stated_weight:query"]
