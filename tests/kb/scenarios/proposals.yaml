- name: what a bid for a liquid leaves out is asked for
  job: review
  when: {valve: {characteristic: null, fl: null, fd: null, pressure_class: null, body_material: null, seat: null, port: null}, bid: {actuator: {fail: null}}}
  fires: ["data.valve:query", "data.liquid_factor:query", "noise.geometry:query", "rating.offered:query", "material.offered:query",
          "leakage.offered:query", "actuator.basis:query", "fail_action.unstated:query"]
- name: a bid for a gas needs xT
  base: gas
  job: review
  when: {valve: {xt: null}}
  fires: ["data.gas_factor:query"]
- name: a butterfly with a globe's FL is implausible
  job: review
  when: {valve: {style: butterfly}}
  fires: ["data.implausible:query"]
- name: a weak actuator that fails the wrong way
  job: review
  when: {bid: {actuator: {thrust: 3 kN, fail: open}}}
  fires: ["actuator.offered:deviation", "fail_action.offered:deviation"]
- name: a pneumatic actuator where there is no air
  job: review
  when: {air_supply: none}
  fires: ["actuator.no_air:deviation"]
- name: Kv quoted as Cv, with travel and noise off too
  job: review
  when: {bid: {claims: [{case: normal, cv: 60.5, travel: 40, noise: 90}, {case: upset, cv: 3}]}}
  unless: {bid: {claims: [{case: normal, cv: 70, travel: 64}]}}
  fires: ["claim.cv:query", "claim.cause:query", "claim.travel:query", "claim.noise:query", "claim.noise_limit:deviation", "claim.unknown_case:query"]
- name: a Cv that no mistake explains
  job: review
  when: {bid: {claims: [{case: normal, cv: 100}]}}
  unless: {bid: {claims: [{case: normal, cv: 60.5}]}}
  fires: ["claim.other_data:query"]
- name: a plate that takes the whole drop, with holes unstated
  job: review
  when: {bid: {plate: {cv: 40}}}
  unless: &plate {bid: {plate: {cv: 150, hole_diameter: 5 mm}}}
  fires: ["arrangement.plate_passes:deviation", "data.plate:query"]
- name: a plate too open for its pipe
  job: review
  when: {bid: {plate: {cv: 300, hole_diameter: 5 mm}}}
  unless: *plate
  fires: ["arrangement.plate_fits:deviation"]
- name: a plate that cavitates
  job: review
  when: {case: {p1: 12 bara, p2: 1.1 bara}, bid: {plate: {cv: 28, hole_diameter: 5 mm}}}
  unless: *plate
  fires: ["arrangement.plate_cavitation:deviation"]
- name: a silencer states its attenuation
  base: gas
  job: review
  when: {vent: true, case: {p2: 0 barg}, bid: {arrangement: with_silencer, plate: {cv: 100, hole_diameter: 3 mm}}}
  unless: {vent: true, case: {p2: 0 barg}, bid: {arrangement: with_silencer, plate: {cv: 100, hole_diameter: 3 mm, attenuation: 45 dB}}}
  fires: ["data.silencer:query"]
- name: a split range with a gap
  job: review
  when: {bid: {arrangement: parallel, second_valve: {style: globe, size: 1 in, rated_cv: 1, characteristic: linear, fl: 0.9}}}
  unless: {bid: {arrangement: parallel, second_valve: {style: globe, size: 1 in, rated_cv: 8, characteristic: linear, fl: 0.9}}}
  fires: ["arrangement.hand_over:deviation"]
