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
