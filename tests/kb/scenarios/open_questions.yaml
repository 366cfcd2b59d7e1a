- name: a family's typical figures are tried both ways
  when: {fluid: {name: diesel}}
  fires: [data.open_properties]
- name: an unknown liquid may be viscous
  when: {fluid: {name: solvent K, specific_gravity: 0.9}}
  fires: [data.open_figures]
- name: crude oil may be sour
  when: {fluid: {name: crude oil}}
  unless: {fluid: {name: crude oil, traits: [sour]}}
  fires: [data.open_traits]
- name: a description may tell of sand
  when: {description: Level control with sand}
  unless: {description: Level control with sand, fluid: {name: water, traits: [slurry]}}
  fires: ["data.described_traits:query"]
- name: a hotter case boils at another pressure
  when:
    cases:
      - {name: cold, flow: 50 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}
      - {name: hot, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 60 degC}
  fires: [data.open_vapor_pressure]
- name: a gas line with no outlet, schedule or material
  base: gas
  when: {pipe: {outlet: null, schedule: null, material: null}}
  fires: [data.open_outlet, data.open_schedule, data.open_pipe_material]
- name: a gas of no known duty may flow seldom
  base: gas
  unless: {intermittent: true}
  fires: [data.open_intermittent]
- name: a coil may take a three-way valve
  when: {application: heating_coil}
  unless: {application: heating_coil, function: mixing}
  fires: [data.open_function]
