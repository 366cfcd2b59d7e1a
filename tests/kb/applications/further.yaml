# Further duties, in other industries and in Spanish. The process data are made up, and the expectations model-labelled.
- service: {tag: X01, description: Recirculación de caudal mínimo de la bomba de alimentación, fluid: agua de alimentación, pipe: {inlet: 4 in, schedule: 160, material: acero al carbono}, shutoff: {fail: abre}, cases: [{flow: 60 t/h, p1: 160 barg, p2: 6 barg, temperature: 150 degC}]}
  expect: {application: pump_recirculation, trim: [anti_cavitation], stages: [3, 8], leakage: [V], not_in_order: Alloy 6, hard: true}
- service: {tag: X02, description: Válvula antibombeo del compresor de propileno, fluid: propileno, pipe: {inlet: 8 in, outlet: 12 in, material: A333 Gr 6}, shutoff: {fail: abre}, cases: [{flow: 45 t/h, p1: 16 barg, p2: 3 barg, temperature: 85 degC}]}
  expect: {application: compressor_anti_surge, characteristic: [linear], margin: [1.8, 2.5], leakage: [V], body: [low_temperature_carbon_steel], in_order: [stroke time]}
- service: {tag: X03, description: Agua de enfriamiento al enfriador antibombeo, fluid: agua de enfriamiento, pipe: {inlet: 6 in}, shutoff: {fail: abre}, cases: [{flow: 110 m3/h, p1: 4 barg, p2: 3.2 barg, temperature: 28 degC}]}
  expect: {application: cooling_water, body: [carbon_steel], leakage: [IV], trim: [standard], nothing_asked: true}
- service: {tag: X04, description: Dosificación de hipoclorito a torre, fluid: hipoclorito de sodio 12 %, pipe: {inlet: 1 in, material: CPVC}, shutoff: {fail: cierra}, cases: [{flow: 0.8 m3/h, p1: 3 barg, p2: 1.5 barg, temperature: 25 degC}]}
  expect: {body: [fluoropolymer_lined, titanium, hastelloy_c], not_in_order: "316"}
- service: {tag: X05, description: Ácido sulfúrico a lixiviación, fluid: ácido sulfúrico 98 %, pipe: {inlet: 3 in, material: acero al carbono}, shutoff: {fail: cierra}, cases: [{flow: 12 m3/h, p1: 5 barg, p2: 2 barg, temperature: 35 degC}]}
  expect: {body: [alloy_20, fluoropolymer_lined], stock: Alloy 20|PFA|PTFE}
- service: {tag: X06, description: Relaves a espesador, fluid: {name: pulpa de mineral, specific_gravity: 1.4}, pipe: {inlet: 12 in, material: HDPE}, shutoff: {fail: cierra}, cases: [{flow: 600 m3/h, p1: 3 barg, p2: 2.2 barg, temperature: 20 degC}]}
  expect: {style: [pinch, ball, segmented_ball], size: [8, 12], stock: sleeve|ceramic|carbide}
- service: {tag: X07, description: Vapor al rehervidor de la desbutanizadora, fluid: vapor saturado, pipe: {inlet: 6 in}, shutoff: {fail: cierra}, cases: [{name: min, flow: 2 t/h, p1: 10 barg, p2: 5 barg, temperature: saturado}, {name: max, flow: 8 t/h, p1: 10 barg, p2: 8 barg, temperature: saturado}]}
  expect: {application: reboiler_steam, style: [globe], size: [3, 6], characteristic: [equal_percentage], body: [carbon_steel], hard: true, nothing_asked: true}
- service: {tag: X08, description: Gas a antorcha desde el separador de baja, fluid: gas natural, pipe: {inlet: 6 in, outlet: 10 in}, shutoff: {fail: abre}, cases: [{flow: 15 t/h, p1: 12 barg, p2: 0.5 barg, temperature: 45 degC}]}
  expect: {application: flare, leakage: [V], trim: [low_noise], body: [carbon_steel]}
- service: {tag: X09, description: Purga continua de caldera, fluid: agua, pipe: {inlet: 1 in, outlet: 2 in, schedule: 80}, shutoff: {fail: cierra}, cases: [{flow: 1.2 t/h, p1: 42 barg, p2: 2 barg, temperature: saturado}]}
  expect: {application: blowdown, style: [angle], body: [chrome_moly, stainless_steel], hard: true, leakage: [V]}
- service: {tag: X10, description: Inertización del tanque de metanol, fluid: nitrógeno, pipe: {inlet: 1 in, outlet: 2 in}, shutoff: {fail: cierra}, cases: [{flow: 60 Nm3/h, p1: 4 barg, p2: 15 mbarg, temperature: 20 degC}]}
  expect: {application: tank_blanketing, style: [globe], leakage: [VI, V], body: [carbon_steel]}
- service: {tag: X11, description: Salmuera de rechazo de ósmosis inversa, fluid: agua de mar, pipe: {inlet: 6 in, schedule: 40S, material: super duplex}, shutoff: {fail: abre}, cases: [{flow: 150 m3/h, p1: 62 barg, p2: 2 barg, temperature: 25 degC}]}
  expect: {body: [super_duplex], stock: super duplex, trim: [anti_cavitation], stages: [2, 8]}
- service: {tag: X12, description: Cerveza a filtración, fluid: cerveza, pipe: {inlet: 3 in, material: 316L}, shutoff: {fail: cierra}, cases: [{flow: 30 m3/h, p1: 5 barg, p2: 3.5 barg, temperature: 3 degC}]}
  expect: {body: [stainless_steel], in_order: [hygienic, clamp]}
- service: {tag: X13, description: Licor negro a evaporadores, fluid: {name: licor negro, specific_gravity: 1.2, vapor_pressure: 0.6 bara, viscosity: 5 cP}, pipe: {inlet: 8 in, material: 316L}, shutoff: {fail: cierra}, cases: [{flow: 200 m3/h, p1: 4 barg, p2: 3 barg, temperature: 90 degC}]}
  expect: {body: [stainless_steel, duplex], style: [segmented_ball, ball, eccentric_plug, butterfly], size: [4, 8]}
- service: {tag: X14, description: Oxígeno a horno de arco eléctrico, fluid: oxígeno, pipe: {inlet: 3 in, material: acero inoxidable}, shutoff: {fail: cierra}, cases: [{flow: 1500 Nm3/h, p1: 9 barg, p2: 7 barg, temperature: 20 degC}]}
  expect: {body: [stainless_steel, monel], in_order: [oxygen], open: [material.oxygen]}
- service: {tag: X15, description: Batería de frío de la UTA-3, fluid: etilenglicol 30 %, air_supply: none, pipe: {inlet: DN65}, shutoff: {fail: last}, cases: [{flow: 18 m3/h, p1: 3 barg, p2: 2.6 barg, temperature: 2 degC}]}
  expect: {application: heating_coil, characteristic: [equal_percentage], size: [1.25, 2.5], in_order: [electric], nothing_asked: true}
- service: {tag: X16, description: Nitric acid to neutraliser, fluid: nitric acid 60 %, pipe: {inlet: 2 in, material: 304L}, shutoff: {fail: closed}, cases: [{flow: 10 m3/h, p1: 6 barg, p2: 3.5 barg, temperature: 40 degC}]}
  expect: {body: [stainless_steel], not_in_order: graphite}
- service: {tag: X17, description: HF to alkylation reactor, fluid: {name: hydrofluoric acid 70 %, specific_gravity: 1.23, vapor_pressure: 0.3 bara}, pipe: {inlet: 2 in, material: Monel}, shutoff: {fail: closed}, cases: [{flow: 8 m3/h, p1: 9 barg, p2: 6 barg, temperature: 35 degC}]}
  expect: {body: [monel], stock: Monel, in_order: [bellows]}
- service: {tag: X18, description: Ammonia converter quench, fluid: {composition: {hydrogen: 70, nitrogen: 25, methane: 5}}, design: {pressure: 165 barg, temperature: 300 degC}, pipe: {inlet: 6 in, schedule: 160}, shutoff: {fail: open}, cases: [{flow: 30 t/h, p1: 148 barg, p2: 144 barg, temperature: 260 degC}]}
  expect: {body: [chrome_moly, stainless_steel], class: [1500]}
- service: {tag: X19, description: Sour water stripper feed, fluid: sour water, pipe: {inlet: 4 in, material: carbon steel}, shutoff: {fail: closed}, cases: [{flow: 45 m3/h, p1: 6 barg, p2: 3.5 barg, temperature: 60 degC}]}
  expect: {in_order: [NACE], stock: "316|duplex", not_in_order: "4[14]0|416|17-4"}
- service: {tag: X20, description: Liquid nitrogen to freezer tunnel, fluid: liquid nitrogen, pipe: {inlet: 1.5 in, schedule: 10S, material: 304L}, shutoff: {fail: closed}, cases: [{flow: 3 t/h, p1: 6 barg, p2: 4.5 barg, temperature: -190 degC}]}
  expect: {style: [globe, angle], body: [stainless_steel], in_order: [cryogenic extension]}
- service: {tag: X21, description: Geothermal brine to reinjection, fluid: {name: brine, specific_gravity: 0.98, vapor_pressure: 4.8 bara}, pipe: {inlet: 10 in}, shutoff: {fail: open}, cases: [{flow: 400 m3/h, p1: 16 barg, p2: 14 barg, temperature: 150 degC}]}
  expect: {body: [hastelloy_c, inconel, titanium, fluoropolymer_lined, super_duplex, 6mo]}
- service: {tag: X22, description: Bitumen loading, fluid: {name: bitumen, viscosity: 200 cP}, pipe: {inlet: 6 in, material: carbon steel}, shutoff: {fail: closed}, cases: [{flow: 100 m3/h, p1: 6 barg, p2: 4 barg, temperature: 165 degC}]}
  expect: {in_order: [steam jacket], body: [carbon_steel], undrilled: true}
- service: {tag: X23, description: Hydrogen peroxide to bleaching tower, fluid: hydrogen peroxide 50 %, pipe: {inlet: 1 in, material: 316L}, shutoff: {fail: closed}, cases: [{flow: 1.5 m3/h, p1: 5 barg, p2: 3 barg, temperature: 25 degC}]}
  expect: {body: [stainless_steel], not_in_order: Alloy 6|graphite}
- service: {tag: X24, description: Aeration air to basin 2, fluid: air, pipe: {inlet: 20 in, schedule: 10S, material: stainless steel}, shutoff: {fail: open}, cases: [{name: min, flow: 5000 Nm3/h, p1: 0.7 barg, p2: 0.6 barg, temperature: 90 degC}, {name: max, flow: 14000 Nm3/h, p1: 0.66 barg, p2: 0.62 barg, temperature: 90 degC}]}
  expect: {style: [butterfly], size: [10, 20], nothing_asked: true}
- service: {tag: X25, description: City gate station first stage, fluid: natural gas, design: {pressure: 80 barg, pressure_class: PN 100}, pipe: {inlet: DN150, outlet: DN200, schedule: 80, material: carbon steel}, shutoff: {fail: closed}, cases: [{name: min, flow: 15000 Nm3/h, p1: 70 barg, p2: 25 barg, temperature: 45 degC}, {name: max, flow: 60000 Nm3/h, p1: 50 barg, p2: 25 barg, temperature: 45 degC}]}
  expect: {application: gas_letdown, trim: [low_noise], leakage: [V, VI], in_order: [PN 100], body: [carbon_steel]}
- service: {tag: X26, description: Hot reheat bypass to condenser, application: turbine_bypass, fluid: steam, design: {pressure: 45 barg, temperature: 575 degC, ends: butt weld}, pipe: {inlet: 16 in, outlet: 30 in, wall: 20 mm, inlet_bore: 360 mm, outlet_bore: 720 mm, material: A335 P91}, shutoff: {fail: closed}, cases: [{flow: 220 t/h, p1: 36 barg, p2: 8 barg, temperature: 565 degC}]}
  expect: {body: [grade_91], leakage: [V], style: [angle], trim: [low_noise], in_order: [stroke time], arrangement: [single, with_plate]}
- service: {tag: X27, description: Nitrogen purge to flare header, fluid: nitrogen, pipe: {inlet: 1 in, outlet: 2 in}, shutoff: {fail: open}, cases: [{flow: 80 Nm3/h, p1: 6 barg, p2: 0.3 barg, temperature: 20 degC}]}
  expect: {application: general, leakage: [IV], body: [carbon_steel], nothing_asked: true}
- service: {tag: X28, description: Ferric chloride dosing, fluid: ferric chloride 40 %, pipe: {inlet: 1.5 in, material: stainless steel}, shutoff: {fail: closed}, cases: [{flow: 2 m3/h, p1: 3 barg, p2: 1.8 barg, temperature: 20 degC}]}
  expect: {body: [rubber_lined, fluoropolymer_lined, titanium, hastelloy_c], open: [material.pipe_attacked], not_in_order: "316"}
- service: {tag: X29, description: Ethylene oxide to reactor, fluid: ethylene oxide, pipe: {inlet: 2 in, material: 304L}, shutoff: {fail: closed}, cases: [{flow: 6 m3/h, p1: 12 barg, p2: 8 barg, temperature: 10 degC}]}
  expect: {body: [stainless_steel], style: [globe, angle], in_order: [bellows]}
- service: {tag: X30, description: Diesel to truck loading arm, fluid: diesel, pipe: {inlet: 4 in}, shutoff: {fail: closed}, cases: [{name: min, flow: 30 m3/h, p1: 6 barg, p2: 3 barg, temperature: 25 degC}, {name: max, flow: 120 m3/h, p1: 5 barg, p2: 3.5 barg, temperature: 25 degC}]}
  expect: {application: general, body: [carbon_steel], trim: [standard], size: [3, 4], nothing_asked: true}
- service: {tag: Y01, description: BFP recirculation, fluid: feedwater, design: {pressure: 360 barg, temperature: 200 degC}, pipe: {inlet: 6 in, schedule: 160, material: carbon steel}, shutoff: {fail: open}, cases: [{flow: 250 t/h, p1: 320 barg, p2: 12 barg, temperature: 180 degC}]}
  expect: {class: [2500], stages: [4, 6], leakage: [V], body: [chrome_moly], not_in_order: Alloy 6}
- service: {tag: Y02, description: Helium to cold box, fluid: helium, pipe: {inlet: 2 in, material: 304L}, shutoff: {fail: closed}, cases: [{flow: 300 kg/h, p1: 3 barg, p2: 1.5 barg, temperature: -268 degC}]}
  expect: {style: [globe], body: [stainless_steel], in_order: [vacuum jacket, cryogenic, degreased]}
- service: {tag: Y03, description: HF to alkylation reactor, fluid: anhydrous HF, pipe: {inlet: 3 in, material: carbon steel}, shutoff: {fail: closed}, cases: [{flow: 20 m3/h, p1: 12 barg, p2: 9 barg, temperature: 35 degC}]}
  expect: {body: [monel], class: [300], in_order: [bellows]}
- service: {tag: Y04, description: Cloruro férrico a coagulación, fluid: cloruro férrico 40 %, pipe: {inlet: 1 in, material: PVC}, shutoff: {fail: cierra}, cases: [{flow: 0.5 m3/h, p1: 3 barg, p2: 1.5 barg, temperature: 20 degC}]}
  expect: {body: [fluoropolymer_lined, rubber_lined], nothing_asked: true}
- service: {tag: Y05, description: Autoclave discharge, fluid: {name: ore slurry, specific_gravity: 1.35, vapor_pressure: 28 bara}, pipe: {inlet: 8 in, outlet: 12 in, material: titanium}, shutoff: {fail: closed}, cases: [{flow: 250 m3/h, p1: 34 barg, p2: 8 barg, temperature: 230 degC}]}
  expect: {style: [angle], body: [titanium], stock: carbide|ceramic}
- service: {tag: Y06, description: Cal a ajuste de pH, fluid: lechada de cal 10 %, pipe: {inlet: 2 in, material: galvanizado}, shutoff: {fail: cierra}, cases: [{flow: 5 m3/h, p1: 3 barg, p2: 1.5 barg, temperature: 20 degC}]}
  expect: {style: [pinch, ball, segmented_ball, eccentric_plug], margin: [1.1, 10]}
