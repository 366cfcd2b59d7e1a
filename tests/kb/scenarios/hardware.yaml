- name: an expanded outlet must fit the line
  job: size
  when: {valve: {outlet_size: 6 in}}
  unless: {valve: {outlet_size: 4 in}}
  fires: ["size.outlet:deviation"]
- name: one stage across 100 bar throws its jets too fast
  job: size
  when: {design: {pressure: 320 barg}, shutoff: {pressure_drop: 300 bar}, case: {p1: 300 bara, p2: 200 bara}}
  fires: ["velocity.trim_exit:caution"]
- name: a high shut-off drop overloads a usual butterfly's shaft
  job: size
  when: {design: {pressure: 90 barg}, shutoff: {pressure_drop: 90 bar}, valve: {style: butterfly, size: 4 in}}
  unless: {valve: {style: butterfly, size: 4 in}}
  fires: ["actuator.shaft:caution"]
- name: an actuator for a small butterfly can twist its shaft
  job: size
  when: {valve: {style: butterfly, size: 3 in}, shutoff: {pressure_drop: 16 bar}, air_supply: 1.6 barg}
  fires: [actuator.overpowers_shaft]
- name: with no limit, the positioner sets the stroke time
  job: size
  unless: {stroke_time: 1 s}
  fires: [actuator.stroke_time]
- name: a short stroke time takes a booster
  job: size
  when: {stroke_time: 1 s}
  fires: [actuator.booster]
- name: no booster beats the dead time
  job: size
  when: {stroke_time: 0.2 s}
  unless: {stroke_time: 1 s}
  fires: ["actuator.booster:caution"]
- name: a motor is too slow for two seconds
  job: size
  when: {stroke_time: 2 s, air_supply: none}
  fires: [actuator.motor_time, "actuator.slow_motor:caution"]
- name: no polymer makes a seat at 300 degrees
  job: size
  when: {design: {temperature: 300 degC}, valve: {seat: soft}}
  unless: {valve: {seat: soft}}
  fires: ["material.no_soft_seat:deviation"]
- name: a maker's class VI needs its soft seat
  when: {catalog: fisher, shutoff: {leakage_class: VI}, design: {temperature: 300 degC}}
  unless: {catalog: fisher, shutoff: {leakage_class: VI}}
  fires: ["leakage.metal_on_offer:deviation"]
- name: a heating valve is not for diesel
  when: {catalog: danfoss, fluid: {name: diesel, specific_gravity: 0.84, vapor_pressure: 0.01 bara}}
  unless: {catalog: danfoss}
  fires: ["style.made_for:deviation"]
- name: a heating valve is for a building with no instrument air
  when: {catalog: danfoss, design: {pressure: 10 barg}}
  unless: {catalog: danfoss, design: {pressure: 10 barg}, air_supply: none}
  fires: ["actuator.motorised:caution"]
- name: a flanged series is not made to be welded
  when: {catalog: danfoss, design: {pressure: 10 barg, ends: welded}}
  fires: ["style.ends_on_offer:deviation"]
- name: a three-way table is for one function
  when: {function: mixing}
  fires: [style.three_way_function]
- name: a selection ranks products first, and says what their catalogs leave out
  when: {}
  unless: {policy: {neutral: true}}
  fires: [ranking.product, "rating.unstated:note"]
- name: products are ranked only once there is something to size
  unless: {design: {temperature: 1200 degC}}
  fires: [ranking.plainer_build, rating.beyond_the_usual]
- name: a neutral selection says so
  when: {policy: {neutral: true}}
  fires: [data.neutral]
- name: a bid from a maker that is not approved deviates
  job: review
  when: {policy: {approved_makers: [Samson]}, valve: {maker: Acme}}
  unless: {policy: {approved_makers: [Acme]}, valve: {maker: Acme}}
  fires: ["data.approved_makers:deviation"]
- name: a bid's Cv is not its model's
  job: review
  when: {valve: {model: Fisher EZ, rated_cv: 150}}
  unless: {valve: {model: Fisher EZ}}
  fires: ["claim.catalog:query"]
