- name: a liquid is too fast in a small body
  job: size
  when: {valve: {size: 2 in}}
  fires: ["velocity.liquid:deviation"]
- name: a liquid is too fast in its line
  when: {case: {flow: 260 m3/h}}
  fires: ["velocity.liquid_line:deviation"]
- name: a gas is too fast in the body and in its line
  base: gas
  job: size
  when: {case: {p2: 1.2 bara, flow: 4000 kg/h}}
  unless: {case: {p2: 1.2 bara, flow: 4000 kg/h}, intermittent: true}
  fires: ["velocity.mach_limit:deviation", "velocity.gas_line:deviation"]
- name: a large gas drop is too loud for a standard trim
  base: gas
  job: size
  when: {design: {pressure: 100 barg}, case: {p1: 90 bara, p2: 20 bara, flow: 40 t/h}, pipe: {schedule: "10"}}
  fires: [noise.trim, "noise.limit:deviation", "noise.damage:deviation"]
- name: insulation is credited
  when: {pipe: {insulation: 25 mm}}
  fires: [noise.insulated]
- name: a dear quiet trim invites insulation or a plate
  base: gas
  when: {design: {pressure: 45 barg}, shutoff: {pressure_drop: 40 bar}, case: {p1: 40 bara, p2: 14 bara, flow: 16 t/h}}
  fires: [noise.loud_rival, noise.path_treatment, arrangement.try_plate]
- name: an open vent is too loud, and a silencer is tried
  base: gas
  when: {vent: true, case: {p2: 0 barg, flow: 1500 kg/h}}
  fires: [arrangement.vent, "noise.vent:deviation", arrangement.try_silencer, "arrangement.silencer:note"]
- name: a drop beyond one trim is tried in series
  when: {design: {pressure: 410 barg, temperature: 38 degC}, shutoff: {pressure_drop: 400 bar}, pipe: {schedule: "160"}, case: {p1: 400 bara, p2: 20 bara}}
  fires: [arrangement.try_series]
- name: a range beyond one valve is tried in parallel
  when:
    cases: [{name: min, flow: 0.2 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}, {name: max, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}]
  fires: [arrangement.try_parallel]
- name: a very large letdown of water is beyond the catalogs
  when: {pipe: {inlet: 16 in, outlet: 16 in}, shutoff: {pressure_drop: 13 bar}, case: {flow: 2000 m3/h, p1: 13 barg, p2: 3.5 barg}}
  fires: [noise.beyond_catalogs]
