- name: what the data sheet leaves out is assumed
  when: {design: null, shutoff: {pressure_drop: null, leakage_class: null}, noise_limit: null, air_supply: null, pipe: {material: null}}
  fires: [data.design_pressure, data.design_temperature, data.min_temperature, data.shutoff_drop, data.leakage_class,
          data.noise_limit, data.air_supply, material.pipe_unknown]
- name: a missing temperature is asked for
  when: {case: {temperature: null}}
  fires: ["data.temperature:query"]
- name: a missing fail action is asked for
  when: {shutoff: {fail: null}}
  fires: ["fail_action.missing:query"]
- name: a missing vapor pressure is asked for
  when: {fluid: {name: oil, specific_gravity: 0.85}}
  fires: ["cavitation.vapor_pressure:query"]
- name: a shut-off drop below the flowing drop is queried
  when: {shutoff: {pressure_drop: 0.5 bar}}
  fires: ["data.shutoff_below_flowing:query"]
- name: a pump that dead-heads above the design pressure is queried
  when:
    case: {p1: null, p2: null}
    system: {source: {pressure: 0 barg}, pump: [{flow: 0 m3/h, head: 180 m}, {flow: 70 m3/h, head: 100 m}], destination: {pressure: 9 barg}}
  fires: ["data.dead_head:query"]
- name: gas let down to the atmosphere is taken as a vent
  base: gas
  when: {case: {p2: 0 barg, flow: 1000 kg/h}}
  unless: {case: {p2: 10 mbarg, flow: 1000 kg/h}}
  fires: [data.vent]
- name: an unknown gas's outlet temperature is an estimate
  base: gas
  unless: {fluid: {molar_mass: 2}, case: {flow: 500 kg/h}}
  fires: [data.outlet_temperature]
- name: no reasoning goes on once no body stands the temperature
  unless: {design: {temperature: 900 degC}}
  fires: [rating.class, capacity.preliminary, capacity.sizing, "travel.preferred:note", ranking.oversize,
          ranking.style, ranking.cost, leakage.as_built, leakage.seat, rating.shell_test, material.ends, actuator.smallest]
