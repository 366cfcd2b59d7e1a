- name: a choked liquid that recovers calls for an anti-cavitation trim
  job: size
  when: {case: {p1: 12 bara, p2: 1.1 bara}}
  fires: [cavitation.trim, "cavitation.choked:deviation"]
- name: cavitation at a low drop is borne by a hard trim
  job: size
  when: &mild {case: {p2: 1.8 bara}}
  fires: ["cavitation.standard_trim:caution", material.hard_for_cavitation]
- name: cavitation at a high drop is not
  job: size
  when: {case: {p1: 16 bara, p2: 4.5 bara}}
  unless: *mild
  fires: ["cavitation.standard_trim:deviation", cavitation.severe]
- name: a low drop is clear of it
  job: size
  unless: *mild
  fires: ["cavitation.clear:note"]
- name: one stage cannot take 70 bar
  job: size
  when: {design: {pressure: 100 barg}, case: {p1: 95 bara, p2: 25 bara}, valve: {trim: anti_cavitation}}
  unless: {design: {pressure: 100 barg}, case: {p1: 95 bara, p2: 25 bara}, valve: {trim: anti_cavitation, stages: 3, fl: 0.98}}
  fires: ["cavitation.last_stage:deviation", "cavitation.stage_drop:deviation"]
- name: anti-cavitation trim is no cure for flashing condensate
  job: size
  when: {design: {temperature: 170 degC}, case: {temperature: 150 degC, p2: 2 bara}, valve: {trim: anti_cavitation}}
  fires: [flashing.regime, flashing.vapor, "flashing.trim:deviation", "material.flashing:deviation", style.erosive, "velocity.flashing_line:query",
          "velocity.on_vessel:caution"]
- name: the vapor of an unknown liquid is a question, and a large drop is severe
  when: {fluid: {name: oil, specific_gravity: 0.8, vapor_pressure: 10 bara}, design: {pressure: 100 barg}, case: {p1: 90 bara}}
  fires: ["flashing.vapor_unknown:query", "flashing.high_drop:caution"]
- name: flashing at one case wears an anti-cavitation trim
  job: size
  when:
    design: {temperature: 170 degC}
    valve: {trim: anti_cavitation}
    cases: [{name: cold, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}, {name: hot, flow: 60 m3/h, p1: 6 bara, p2: 4 bara, temperature: 150 degC}]
  fires: ["flashing.mixed:caution"]
