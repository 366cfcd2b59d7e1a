- name: a name that is not the library's own is shown as what it was taken for
  job: size
  when: {fluid: {name: agua de torre}}
  fires: [data.fluid]
  unless: {fluid: {name: null, specific_gravity: 1}}
- name: an unknown fluid's hazards are a question, unless they are given
  job: size
  when: {fluid: &unknown {name: Solvex 12, specific_gravity: 1, vapor_pressure: 0.02 bara}}
  unless: {fluid: {<<: *unknown, traits: none}}
  fires: ["data.unknown_fluid:query"]
- name: a near miss is a suggestion
  job: size
  when: {fluid: {<<: *unknown, name: metanoll}}
  unless: {fluid: *unknown}
  fires: ["data.near_name:query"]
- name: an acid's concentration is asked for
  job: size
  when: {fluid: {name: hydrofluoric acid}}
  unless: {fluid: {name: hydrofluoric acid, concentration: 40 %}}
  fires: ["data.concentration:query"]
- name: a family that varies widely is asked for its own figures
  base: gas
  job: size
  when: {fluid: {name: refinery gas, molar_mass: null}}
  unless: {fluid: {name: refinery gas}}
  fires: ["data.typical_figures:query"]
- name: a typical vapor pressure is a question near cavitation
  job: size
  when: {fluid: {name: gasoline}, case: {p2: 2 bara}}
  unless: {fluid: {name: gasoline}}
  fires: ["data.typical_vapor_pressure:query"]
- name: a typical viscosity is a question where it is high
  job: size
  when: {fluid: {name: lube oil}}
  unless: {fluid: {name: diesel}}
  fires: ["data.typical_viscosity:query"]
- name: figures that are not water's are questions
  job: size
  when: {fluid: {specific_gravity: 0.8, vapor_pressure: 2 bara, critical_pressure: 22 bara, viscosity: 100 cP}}
  unless: {fluid: {specific_gravity: 1, vapor_pressure: 0.1 bara, critical_pressure: 221 bara, viscosity: 4 cP}}
  fires: ["data.stated_weight:query", "data.stated_vapor_pressure:query", "data.stated_property:query", "data.stated_viscosity:query"]
- name: beyond the tables nothing checks the figures given, nor tells the outlet
  job: size
  when: {fluid: {specific_gravity: 1.04, vapor_pressure: 0.02 bara}, design: {pressure: 1300 barg}, case: {p1: 1200 bara, p2: 1190 bara}}
  fires: ["data.beyond_tables:query", "data.outlet_beyond_tables:query"]
- name: a solution below its freezing point is a question
  job: size
  when: {fluid: {name: urea 50 %}, case: {temperature: 8 degC}}
  unless: {fluid: {name: urea 32.5 %}, case: {temperature: 8 degC}}
  fires: ["data.frozen:query"]
- name: a maximum flow below the minimum is a question
  job: size
  when:
    cases:
      - &low {name: min, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}
      - {<<: *low, name: Máximo, flow: 20 m3/h}
  unless: {cases: [*low, {<<: *low, name: max, flow: 60 m3/h, temperature: 70 degC}]}
  fires: ["data.flow_order:query"]
- name: a composition gives the partial pressure of hydrogen
  base: gas
  job: size
  when: {fluid: {composition: {hydrogen: 10, methane: 70, ethane: 20}, molar_mass: null}}
  fires: ["data.partial_pressure:note"]
- name: a gassy liquid is asked for its gas, and takes no drilled cage
  job: size
  when: &gassy {fluid: {name: rich amine}, design: {pressure: 80 barg}, case: {p1: 70 bara, p2: 1.5 bara}}
  unless: {<<: *gassy, fluid: {name: rich amine, released_gas: 0 %}}
  fires: [flashing.outgassing, "flashing.released_gas:query", flashing.outgassing_trim, "flashing.outgassing_body:caution", "flashing.outgassing_stages:caution"]
- name: an estimate of the gas makes a fast outlet a caution, not a deviation
  job: size
  when: {<<: *gassy, case: {p1: 70 bara, p2: 1.1 bara, flow: 100 m3/h}}
  unless: {<<: *gassy, case: {p1: 70 bara, p2: 30 bara}}
  fires: ["velocity.estimated_mixture:caution"]
- name: a separator's level valve is gassy by its duty alone
  job: size
  when: {application: separator_level, fluid: {name: crude oil}}
  unless: {fluid: {name: crude oil}}
  fires: ["flashing.released_gas:query"]
- name: a k or an xT outside the standard's range is pointed out
  base: gas
  job: size
  when: {fluid: {specific_heat_ratio: 1.9}, valve: {xt: 0.9}}
  unless: {fluid: {specific_heat_ratio: 1.67}}
  fires: ["capacity.k_range:caution", "capacity.xt_range:note"]
- name: dense carbon dioxide is outside the standard
  base: gas
  job: size
  when: &dense
    fluid: &co2 {name: CO2, molar_mass: null, specific_heat_ratio: null, compressibility: null}
    design: {pressure: 160 barg, min_temperature: null}
    case: {flow: 250 t/h, p1: 150 bara, p2: 110 bara, temperature: 35 degC}
  unless: {fluid: *co2}
  fires: ["capacity.real_fluid:caution", material.dense, "material.depressurizing:query", "velocity.dense:caution", "noise.dense:query"]
- name: carbon dioxide makes dry ice below its triple point, and droplets above it
  base: gas
  job: size
  when: {<<: *dense, case: {p1: 80 bara, p2: 2 bara, temperature: 33 degC}}
  unless: {<<: *dense, case: {p1: 80 bara, p2: 20 bara, temperature: 33 degC}}
  fires: ["material.solids:caution"]
- name: a gas that condenses erodes
  base: gas
  job: size
  when: {<<: *dense, case: {p1: 80 bara, p2: 20 bara, temperature: 33 degC}}
  unless: {<<: *dense, case: {p1: 80 bara, p2: 20 bara, temperature: 75 degC}}
  fires: ["material.condensation:caution"]
- name: a low Z forbids the rule of thumb
  base: gas
  job: size
  when: {fluid: {compressibility: 0.5}, case: {p2: 2 bara}}
  unless: {case: {p2: 2 bara}}
  fires: ["data.dense_cooling:query"]
