- name: a description names the duty, and a passing word does not
  job: size
  when: {description: Boiler feedwater to the drum}
  unless: {description: Water to the feedwater sample cooler}
  fires: [duty.feedwater]
- name: a stated application needs no recognising
  job: size
  when: {description: Boiler feedwater}
  unless: {description: Boiler feedwater, application: general}
  fires: [duty.recognised]
- name: a recirculation valve that fails closed is questioned
  job: size
  when: {application: pump_recirculation}
  fires: ["duty.pump_recirculation:query"]
- name: class IV on spray water is followed, with a caution
  job: size
  when: {application: spray_water}
  fires: ["duty.spray_water:caution"]
- name: a turbine bypass
  base: steam
  job: size
  when: {application: turbine_bypass}
  fires: [duty.turbine_bypass, actuator.stroke_order]
- name: a plate after a turbine bypass stands before the spray
  base: steam
  job: select
  when: {application: turbine_bypass, noise_limit: 70 dBA, case: {p2: 1.5 bara}}
  unless: {application: general, noise_limit: 70 dBA, case: {p2: 1.5 bara}}
  fires: [duty.bypass_stages]
- name: a heater drain is mounted on its vessel
  job: size
  when: {application: heater_drain, design: {temperature: 170 degC}, case: {temperature: 150 degC, p2: 2 bara}}
  fires: [duty.flashing_drain, velocity.into_vessel]
- name: sootblower steam
  base: steam
  job: size
  when: {application: sootblower}
  fires: [duty.sootblower]
- name: a steam letdown
  base: steam
  job: size
  when: {application: steam_letdown}
  fires: [duty.steam_letdown]
- name: heating steam
  base: steam
  job: size
  when: {application: reboiler_steam}
  fires: [duty.heating_steam]
- name: an anti-surge valve needs its margin
  base: gas
  job: size
  when: {application: compressor_anti_surge, valve: {rated_cv: 80}}
  fires: ["duty.anti_surge:query", "duty.anti_surge_margin:deviation"]
- name: depressuring ends colder than it starts
  base: gas
  job: size
  when: {application: depressuring}
  fires: [duty.relief, "duty.depressuring:query"]
- name: rich amine
  job: size
  when: {application: amine_letdown}
  fires: [duty.gassy_letdown, duty.amine]
- name: rich glycol takes a carbide trim
  job: size
  when: {application: glycol_letdown}
  fires: [duty.glycol]
- name: a hot separator takes no drilled trim
  job: size
  when: {application: hot_separator_letdown, valve: {trim: anti_cavitation}}
  fires: ["duty.hydroprocessing:deviation"]
- name: a choke at a high drop has a liner
  base: gas
  job: size
  when: {application: choke, design: {pressure: 110 barg}, case: {p1: 100 bara, p2: 30 bara}, valve: {style: angle}}
  fires: [duty.choke, material.outlet_liner]
- name: a Joule-Thomson valve
  base: gas
  job: size
  when: {application: joule_thomson}
  fires: [duty.joule_thomson]
- name: a city gate
  base: gas
  job: size
  when: {application: gas_letdown}
  fires: [duty.gas_letdown]
- name: water injection
  job: size
  when: {application: water_injection}
  fires: [duty.injection]
- name: a burner's fuel
  base: gas
  job: size
  when: {application: burner_fuel}
  fires: [duty.burner_fuel]
- name: coke seizes a cage
  job: size
  when: {application: column_bottoms, fluid: {name: null, specific_gravity: 0.85, vapor_pressure: 0.1 bara}, design: {temperature: 380 degC}, case: {temperature: 350 degC}, valve: {plug: balanced}}
  fires: [duty.column_bottoms, "style.coking:deviation"]
- name: tank blanketing
  base: gas
  job: size
  when: {application: tank_blanketing}
  fires: [duty.tank_blanketing]
- name: vacuum control
  base: gas
  job: size
  when: {application: vacuum_control}
  fires: [duty.vacuum]
- name: pH control
  job: size
  when: {application: ph_control}
  fires: [duty.ph_control]
- name: a coil
  job: size
  when: {application: heating_coil}
  fires: [duty.coil]
- name: silt blocks a drilled trim
  job: size
  when: {application: cooling_water, valve: {trim: anti_cavitation}}
  fires: [duty.cooling_water, "style.fouling:caution"]
- name: a duct takes a damper
  base: gas
  job: size
  when: {application: flue_gas, case: {p1: 30 mbarg, p2: 10 mbarg, flow: 300 kg/h}}
  fires: [duty.flue_gas]
- name: pulp takes a segmented ball
  job: size
  when: {application: pulp_stock}
  fires: [duty.pulp, style.pulp]
- name: tailings take a pinch valve
  job: size
  when: {application: mineral_slurry}
  fires: [duty.slurry, style.pinch]
- name: a high shut-off drop calls for class V
  job: size
  when: {design: {pressure: 80 barg}, shutoff: {leakage_class: null, pressure_drop: 70 bar}}
  unless: {shutoff: {leakage_class: null}}
  fires: [leakage.high_drop]
- name: a large line at a low drop takes a butterfly
  job: size
  when: {pipe: {inlet: 16 in, outlet: 16 in}}
  fires: [style.large_line]
- name: a cryogenic fluid takes a globe
  base: gas
  job: size
  when: {design: {min_temperature: -170 degC}, case: {temperature: -120 degC}}
  fires: [style.cryogenic]
- name: dense carbon dioxide bursts seals
  job: size
  when: {fluid: {name: carbon dioxide, phase: null}, design: {pressure: 150 barg}, case: {p1: 130 bara, p2: 120 bara, temperature: 35 degC, flow: 40 t/h}}
  fires: [material.decompression]
- name: special constructions are set aside only in a selection
  unless: {design: {temperature: 900 degC}}
  fires: [style.special]
- name: a body is not out of proportion to its inlet
  job: size
  when: {pipe: {inlet: 1 in}}
  fires: ["size.inlet:caution"]
- name: two phases are too fast for the valve and for its line
  job: size
  when: {fluid: {phase: two_phase, gas: {molar_mass: 29}}, case: {gas_flow: 20 t/h}}
  unless: {fluid: {phase: two_phase, gas: {molar_mass: 29}}, case: {gas_flow: 50 kg/h}}
  fires: ["velocity.mixture:deviation", "velocity.mixture_line:deviation"]
- name: noise near the limit on an estimated xFz is a question
  job: size
  when: {case: {p1: 9 bara, p2: 6 bara, flow: 100 m3/h}, noise_limit: 77 dBA}
  fires: ["noise.band:query"]
- name: a near miss is looked for where no single valve passes
  when:
    cases: [{name: min, flow: 0.2 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}, {name: max, flow: 60 m3/h, p1: 6 bara, p2: 5 bara, temperature: 20 degC}]
  fires: [arrangement.near_miss]
