- name: a carbon steel body is refused in a stainless pipe
  job: size
  when: {pipe: {material: stainless steel}}
  fires: ["material.pipe:deviation"]
- name: cold rules out carbon steel and extends the bonnet
  job: size
  when: {design: {min_temperature: -40 degC}}
  fires: ["material.cold:deviation", "material.pipe_limit:query", material.extension_bonnet]
- name: a mild service has the plain bonnet, packing and trim
  job: size
  unless: {design: {min_temperature: -120 degC}, fluid: {traits: [slurry]}}
  fires: [material.plain_bonnet, material.ptfe_packing]
- name: deep cold rules out PTFE
  when: {design: {min_temperature: -120 degC}}
  fires: [material.ptfe_cold, material.graphite_packing]
- name: so does liquid ethylene flashing to the atmosphere
  job: size
  when: {fluid: {name: ethylene}, design: {min_temperature: -60 degC}, case: {temperature: -60 degC, p1: 12 bara, p2: 1.1 bara}}
  fires: [material.ptfe_cold]
- name: heat rules out carbon steel and PTFE
  base: steam
  job: size
  when: {design: {temperature: 480 degC, pressure: 6 barg}, case: {temperature: 450 degC}, valve: {packing: ptfe}}
  fires: ["material.hot:deviation", material.ptfe_hot, "material.soft_parts:deviation", material.hard_for_heat]
- name: very hot stainless steel needs carbon
  when: {design: {temperature: 620 degC}}
  fires: [material.high_carbon]
- name: no body stands 900 degrees
  when: {design: {temperature: 900 degC}}
  fires: ["material.none:deviation"]
- name: a large gas drop chills the outlet
  base: gas
  when: {fluid: {name: natural gas}, design: {pressure: 160 barg}, shutoff: {pressure_drop: 150 bar}, case: {p1: 150 bara, p2: 30 bara}}
  fires: ["material.cold_outlet:caution", "material.icing:caution", "material.hydrates:caution", material.flammable, material.hard_for_drop]
- name: a corrosive fluid takes stainless steel and a question
  job: size
  when: {fluid: {traits: [corrosive]}}
  fires: ["material.stainless:deviation", "material.compatibility:query"]
- name: nothing vouches for carbon steel in an unknown fluid
  when: {fluid: {name: acid, specific_gravity: 1.4}, pipe: {material: null}}
  unless: {pipe: {material: null}}
  fires: ["material.unknown_fluid:query"]
- name: sour, toxic and oxygen services have their notes
  when: {fluid: {traits: [sour, toxic, oxygen]}}
  fires: [material.sour, material.low_emission, "material.oxygen:query"]
- name: the body is chosen only where none is specified
  unless: {design: {material: A351 CF8M}}
  fires: [material.body]
- name: a specified material binds the valve
  job: size
  when: {design: {material: A351 CF8M}}
  fires: ["material.specified:deviation"]
- name: a material without a table is a question
  job: size
  when: {valve: {body_material: zirconium}}
  fires: ["material.unlisted:query"]
- name: fire-safe excludes PTFE packing and diaphragm valves
  job: size
  when: {design: {fire_safe: true}, valve: {style: diaphragm, packing: ptfe}}
  fires: ["material.fire_safe:deviation", "style.fire_safe:deviation"]
- name: steam hardens the trim
  base: steam
  unless: {fluid: {phase: gas, molar_mass: 18}}
  fires: [material.hard_for_steam]
- name: a soft seat wears in a hard service
  base: steam
  job: size
  when: {valve: {seat: soft}}
  fires: ["leakage.soft_seat_wear:caution"]
- name: an angle body takes the flow over the plug
  job: size
  when: {valve: {style: angle}}
  fires: [material.flow_to_close]
- name: a globe takes it under the plug
  job: size
  unless: {valve: {style: angle}}
  fires: [material.flow_to_open]
- name: a PVC valve does not stand 80 degrees
  when: &pvc {case: {p1: null, p2: null}, system: {source: {pressure: 6 bara}, before: [{manual_valve: ball, material: pvc}], destination: {pressure: 5 bara}}}
  unless: &bronze {case: {p1: null, p2: null}, system: {source: {pressure: 6 bara}, before: [{manual_valve: ball, material: bronze}], destination: {pressure: 5 bara}}}
  fires: ["material.manual_valve:caution"]
- name: a bronze one does
  when: *bronze
  unless: *pvc
  fires: [material.manual_valve_serves]
