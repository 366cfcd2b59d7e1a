- name: any service meets the table, and gets a trim
  when: {fluid: {name: water}}
  unless: {fluid: {name: zzz, specific_gravity: 1, vapor_pressure: 0.1 bara}, design: {temperature: 900 degC}}
  fires: [material.vouched, material.attack, material.trim, material.packing, material.construction]
- name: a fluid that we do not know is taken to suit its pipe
  when: {fluid: {name: zzz, specific_gravity: 1, vapor_pressure: 0.1 bara}}
  fires: [material.pipe_vouches]
- name: acid attacks the valve and its pipe
  job: size
  when: {fluid: &acid {name: hydrochloric acid 32 %, specific_gravity: 1.16, vapor_pressure: 0.06 bara}}
  fires: ["material.attack:deviation", "material.pipe_attacked:query"]
- name: a lined valve has a covered plug, a soft seat and a dearer rival
  when: {fluid: *acid}
  unless: {catalog: globe-representative}
  fires: [material.trim_lined, material.seat, material.cost]
- name: a lining bears no high drop, no fire and no weld
  job: size
  when: {case: {p1: 17 bara}, design: {ends: welded, fire_safe: true}, valve: {body_material: PFA lined}}
  fires: ["material.lining:query", "material.unweldable:deviation", "material.fire_safe:query"]
- name: grey iron holds no flammable fluid
  job: size
  when: {fluid: {traits: [flammable]}, valve: {body_material: cast iron}}
  unless: {valve: {body_material: cast iron}}
  fires: ["material.iron:deviation"]
- name: Monel has no confirmed rating
  job: size
  when: {valve: {body_material: Monel}}
  unless: {valve: {body_material: Monel, pressure_class: 600}}
  fires: ["rating.untabulated:query"]
- name: the hottest steam takes grade 91
  base: steam
  job: size
  when: {design: {temperature: 570 degC, pressure: 6 barg}, valve: {body_material: WC9}}
  unless: {design: {temperature: 530 degC, pressure: 6 barg}, valve: {body_material: WC9}}
  fires: ["material.creep:query"]
- name: hot hydrogen attacks carbon steel and its pipe
  base: gas
  job: size
  when: {fluid: &hydrogen {name: hydrogen, molar_mass: 2.016, specific_heat_ratio: 1.4}, design: {temperature: 300 degC, pressure: 9 barg}, case: {flow: 300 kg/h}}
  unless: {design: {temperature: 300 degC, pressure: 9 barg}}
  fires: ["material.hydrogen:deviation", "material.hydrogen:query", material.hydrogen_leaks]
- name: hot hydrogen with H2S takes 347
  base: gas
  job: size
  when: {fluid: {<<: *hydrogen, traits: [sour]}, design: {temperature: 320 degC}, case: {flow: 300 kg/h, temperature: 300 degC}, valve: {body_material: CF8M}}
  unless: {fluid: {<<: *hydrogen, traits: [sour]}, case: {flow: 300 kg/h}, valve: {body_material: CF8M}}
  fires: ["material.hot_sour_hydrogen:query"]
- name: oxygen burns a thin stainless cage, and must not race in steel pipe
  base: gas
  job: size
  when: {fluid: {traits: [oxygen]}, case: {flow: 6000 kg/h}, valve: {trim: low_noise}}
  unless: {case: {flow: 6000 kg/h}, valve: {trim: low_noise}}
  fires: [material.oxygen_thin_parts, "material.oxygen_pipe:query"]
- name: a sour liquid that flashes takes no Cr-Mo
  job: size
  when: {fluid: {traits: [sour]}, design: {temperature: 170 degC}, case: &flashing {temperature: 150 degC, p2: 4 bara}, valve: {body_material: WC6}}
  unless: {design: {temperature: 170 degC}, case: *flashing, valve: {body_material: WC6}}
  fires: ["material.sour_erosion:query"]
- name: dry chlorine takes a tough, clean valve with a bellows
  base: gas
  job: size
  when: {fluid: {name: dry chlorine, molar_mass: 70.9}, case: {temperature: 40 degC}}
  fires: ["material.chlorine:query", material.lethal]
- name: peroxide must not be shut in a ball
  job: size
  when: {fluid: &peroxide {name: hydrogen peroxide 50 %}, valve: {style: ball, plug: null}}
  unless: {fluid: *peroxide}
  fires: ["style.cavity:caution"]
- name: peroxide takes a degreased valve
  job: size
  when: {fluid: *peroxide}
  fires: [material.peroxide]
- name: warm caustic needs stress relief
  job: size
  when: {fluid: &caustic {name: caustic soda 50 %, specific_gravity: 1.51, vapor_pressure: 0.03 bara}, case: {temperature: 60 degC}}
  unless: {fluid: *caustic, case: {temperature: 30 degC}}
  fires: [material.caustic, material.stress_relief]
- name: an amine takes no copper, and where it flashes, no carbon steel
  job: size
  when: {fluid: {name: lean MDEA, specific_gravity: 1.04, vapor_pressure: 5.5 bara}}
  fires: [material.amine, material.no_copper, "material.amine_letdown:deviation"]
- name: flashing ammonia chills the body
  job: size
  when: {fluid: {name: ammonia}, case: {p1: 12 bara, flow: 5 m3/h}}
  unless: {fluid: {name: ammonia}, case: {p1: 12 bara, p2: 11 bara}}
  fires: ["material.ammonia_letdown:query"]
- name: grit at a high drop takes carbide, and a low velocity
  job: size
  when: {fluid: {traits: [slurry]}, case: {p1: 14 bara, flow: 90 m3/h}}
  unless: {fluid: {traits: [slurry]}}
  fires: [material.abrasion, "velocity.solids:caution"]
- name: a bid's trim and special requirements are checked
  job: review
  when: {fluid: {traits: [sour]}, valve: {trim_material: 440C, special_requirements: NACE not included}}
  unless: {fluid: {traits: [sour]}, valve: {trim_material: 316 SS, special_requirements: "NACE MR0175, ISO 15848 packing"}}
  fires: ["material.trim_offered:deviation", "material.offered_specials:deviation", "material.offered_specials:query"]
- name: a sour service's bid states its trim
  job: review
  when: {fluid: {traits: [sour]}}
  fires: ["material.trim_unstated:query"]
- name: a specified trim that the fluid forbids is questioned
  job: size
  when: {fluid: {traits: [sour]}, design: {trim_material: 440C}}
  unless: {design: {trim_material: 440C}}
  fires: ["material.trim_specified:query"]
- name: a company may know that the fluid attacks PTFE
  job: size
  when: {policy: {compatibility: [{fluid: water, materials: PTFE, suits: no, source: A test}]}, valve: {packing: ptfe}}
  unless: {valve: {packing: ptfe}}
  fires: ["material.ptfe_attacked:deviation"]
- name: no elastomer stands great heat
  job: size
  when: {design: {temperature: 240 degC, pressure: 6 barg}, valve: {style: pinch}}
  unless: {valve: {style: pinch}}
  fires: ["material.membrane:deviation"]
- name: hot thermal oil takes a bellows
  job: size
  when: {fluid: &oil {name: thermal oil, specific_gravity: 0.85, vapor_pressure: 0.1 bara}, design: {temperature: 300 degC}, case: {temperature: 280 degC}}
  unless: {fluid: *oil}
  fires: [material.thermal_oil]
- name: what sets takes a jacket
  job: size
  when: {fluid: {traits: [solidifying]}}
  fires: [material.jacket, "style.jacket:caution"]
- name: a slurry has a use for large passages
  job: size
  when: {fluid: {traits: [slurry]}}
  fires: [style.welcome]
- name: a hygienic valve is of 316L
  job: size
  when: {fluid: {traits: [hygienic]}, valve: {body_material: CF8M}}
  fires: ["material.hygienic:caution"]
- name: vacuum draws air in
  when: {case: {p1: 1.2 bara, p2: 0.6 bara}}
  fires: [material.vacuum]
- name: threaded ends stop at 2 inches
  job: size
  when: {design: {ends: threaded}}
  unless: {design: {ends: threaded}, valve: {size: 2 in}}
  fires: ["material.small_ends:query"]
- name: a stainless body in a welded steel line needs stubs
  job: size
  when: {design: {ends: welded}, valve: {body_material: CF8M}}
  unless: {design: {ends: welded}}
  fires: [material.welded_ends]
- name: a hot brine may be free of oxygen
  when: {fluid: {name: brine}, design: {temperature: 110 degC}, case: {temperature: 95 degC}}
  unless: {fluid: {name: brine}}
  fires: ["material.aerated_brine:query"]
