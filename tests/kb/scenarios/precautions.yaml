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
