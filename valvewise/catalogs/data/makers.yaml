# The built-in makers' catalogs. Every figure is the maker's, retyped; what is left out was not stated, or not read.
# valvewise has no tie to any maker. Names are their owners' trademarks. Temperatures are in °C and drops in bar.
#
# The fisher_*.csv files have a line for each published table. Lengths are in inches; 8x6 is an 8 in end on 6 in trim.
# cv, fl, xt and fd run from 10 % to 100 % of travel, or from 10° to 90°. A lone figure is for full travel, and "-" is a
# gap. A three-way valve's second path follows its first, by that path's own opening.
#
# Catalog 12 was read from a public machine extraction (github.com/DSchermer/Fisher). Leakage classes are from Catalog 14,
# in the same extraction; other limits, from the first pages of product bulletins. Which model letter has which plug and
# seal (D: graphite rings; T: a PTFE ring; S: unbalanced) is common knowledge where the pages read do not say it.
Fisher:
  tables: [fisher_easy_e, fisher_whisper, fisher_gx, fisher_hp, fisher_rotary, fisher_three_way]
  document: Fisher Catalog 12, D103182X012, April 2022
  caveats:
    - &checked Read at second hand; most curves agree with an independent copy.
    - &single Read at second hand, from one machine extraction alone.
  models:
    ED: {style: globe, plug: balanced, seal: graphite, leakage: IV, pages: ED-3 to ED-12, caveat: *checked}
    ET: {style: globe, plug: balanced, seal: ptfe, leakage: VI, metal: V, hottest: 232, pages: ED-3 to ED-12 and ET-1,
         caveat: *checked, note: The temperature limit is that of the seal without PEEK rings.}
    ES: {style: globe, plug: unbalanced, leakage: VI, metal: V, hottest: 427, pages: "ES-3 to ES-6, ED-11 and ED-12", caveat: *checked}
    EZ: {style: globe, plug: unbalanced, leakage: VI, metal: V, pages: EZ-2 to EZ-5, caveat: *checked}
    ED-J: {style: globe, plug: balanced, seal: graphite, pages: ED-7, caveat: *single}
    ET-J: {style: globe, plug: balanced, seal: ptfe, pages: ED-7, caveat: *single}
    EWD: {style: globe, plug: balanced, seal: graphite, leakage: IV, pages: EW-1 to EW-6, caveat: *single,
          note: &inferred The linear cages' characteristic is inferred from the page heading and the curves.}
    EWT: {style: globe, plug: balanced, seal: ptfe, leakage: V, pages: EW-1 to EW-6, caveat: *single, note: *inferred}
    EAD: {style: angle, plug: balanced, seal: graphite, leakage: IV, pages: EAD-6, caveat: *single, note: &bare The tables are for bodies with no liner.}
    EAS: {style: angle, plug: unbalanced, leakage: VI, metal: V, hottest: 427, pages: EAD-6, caveat: *single, note: *bare}
    EAT: {style: angle, plug: balanced, seal: ptfe, leakage: VI, metal: V, hottest: 232, pages: EAD-6, caveat: *single, note: *bare}
    GX: {style: globe, plug: unbalanced, leakage: VI, metal: V, equal_rangeability: 50, pages: GX-1 to GX-9, caveat: *single,
         note: It is sold with its own actuator.}
    CHPD: {style: globe, plug: balanced, seal: graphite, pages: CHP-1, caveat: *checked}
    CHPT: {style: globe, plug: balanced, seal: ptfe, pages: CHP-1, caveat: *checked}
    HPD: {style: globe, plug: balanced, seal: graphite, leakage_by_port: {2.25: II, 4.17: III, 99: IV}, pages: HP-16 to HP-21,
          caveat: *checked, note: &large Sizes from 8 in rest on one copy.}
    HPT: {style: globe, plug: balanced, seal: ptfe, leakage: V, pages: HP-16 to HP-21 and HP-40 to HP-46, caveat: *checked, note: *large}
    HPS: {style: globe, plug: unbalanced, leakage: V, pages: HP-32 to HP-40, caveat: *checked}
    HPAS: {style: angle, plug: unbalanced, leakage: V, pages: HP-10 to HP-14, caveat: *single}
    V500: {style: eccentric_plug, pages: V500-1 and V500-3, caveat: *single, note: Trim levels 1 to 3.}
    CV500: {style: eccentric_plug, pages: CV500-1, caveat: *checked}
    Vee-Ball: {style: segmented_ball, seat: metal, sold_as: Vee-Ball V150 / V200 / V300, pages: V150-7 and V150-8, caveat: *single,
               note: "In 16 and 20 in, the source's Kv does not agree with its Cv."}
    "8560": {style: butterfly, coldest: -46, hottest: 538, pages: 8560-1 and 8560-3, caveat: *checked,
             note: Above 232 °C it needs a metal seal.}
    "8580": {style: butterfly, pages: 8580-1, caveat: *single}
    "8532": {style: butterfly, pages: 8532-2 and 8532-3, caveat: *single,
             note: The classes are those of the tables' titles; the extracted page headings say the opposite.}
    Control-Disk: {style: butterfly, pages: Control-Disk-1 to -4, caveat: *single}
    YD: {style: three_way, plug: balanced, leakage: IV, pages: YD-1 to YD-4, caveat: *single,
         note: The high-temperature seat reaches only class II.}
    YS: {style: three_way, plug: unbalanced, leakage_by_port: {4.375: V, 99: IV}, pages: YS-1 and YS-2, caveat: *single}
  # What a trim changes. One with a `kind` or a `series` makes a series of its own; one that is `unnamed` is the model's usual trim.
  trims:
    cage: {cage: true, unnamed: true}
    plug: {cage: false, unnamed: true}
    balanced plug: {cage: true, plug: balanced, unnamed: true, series: balanced}
    Micro-Form: {cage: false, series: Micro}
    Micro-Flute: {cage: false, series: Micro}
    Micro-Flow: {cage: false, series: Micro}
    Micro-Flat: {cage: false, series: Micro}
    Whisper Trim I: {kind: low_noise, cage: true, note: The tables give no FL and no size of passage.}
    Whisper Trim III: {kind: low_noise, cage: true, note: The tables give no size of hole.}
    Cavitrol III 1-stage: {kind: anti_cavitation, cage: true, seat: metal, leakage: V, drop: 99.3, coldest: -29, hottest: 232}
    Cavitrol III 2-stage: {kind: anti_cavitation, stages: 2, cage: true, seat: metal, leakage: V, drop: 149}
    Cavitrol III 3-stage: {kind: anti_cavitation, stages: 3, cage: true, seat: metal, leakage: V, drop: 207}

# Valves for heating and cooling circuits: Kvs by DN, from the makers' own data sheets.
Danfoss:
  models:
    VF 2: {style: globe, classes: PN16, ends: flanged, coldest: 2, hottest: 130, media: [water, glycol], phases: [liquid],
           document: "Danfoss data sheets VD.HC.K2.48 (2009) and AI244286498524cs-000204 (2021)",
           note: "Glycol to 50 %. DN 125 and 150 stand 200 °C; below 2 °C, all need a stem heater.",
           kvs: {15: [0.63, 1, 1.6, 2.5, 4], 20: [6.3], 25: [10], 32: [16], 40: [25], 50: [40], 65: [63], 80: [100],
                 100: [145], 125: [220], 150: [320]}}
    VFS 2: {style: globe, classes: PN25, coldest: 2, hottest: 200, media: [water, glycol], phases: [liquid, steam],
            characteristics: [equal], document: Danfoss data sheet VFS 2 (German),
            note: "Steam has a limit of 6 bar, taken here as the largest drop of any fluid: the copy read does not say of what.",
            drop: 6,
            kvs: {15: [0.4, 0.63, 1, 1.6, 2.5, 4], 20: [6.3], 25: [10], 32: [16], 40: [25], 50: [40], 65: [63], 80: [100],
                  100: [145]}}
    VFM 2: {style: globe, plug: balanced, classes: PN16, ends: flanged, coldest: 2, hottest: 150, media: [water, glycol],
            phases: [liquid], characteristics: [equal], equal_rangeability: 100, document: Danfoss data sheet VD.LS.H2.49 (2013),
            note: "Glycol to 50 %. With an AMV(E) 85 or 86 actuator, Kvs is 15 % lower in DN 200 and 20 % lower in DN 250.",
            kvs: {65: [63], 80: [100], 100: [160], 125: [250], 150: [400], 200: [630], 250: [900]}}
Siemens:
  models:
    MVF461H: {style: globe, classes: PN16, drop: 10, media: [water], phases: [liquid, steam], characteristics: [linear, equal],
              document: Siemens data sheet CE1N4361pl (2003), note: Its built-in magnetic actuator closes it without power.,
              kvs: {15: [0.6, 1.5, 3], 20: [5], 25: [8], 32: [12], 40: [20], 50: [30]}}
    VVP45: {style: globe, classes: PN16, ends: threaded, bodies: [bronze], media: [water], phases: [liquid],
            document: Siemens data sheet CE1N4845en (2011), note: For closed circuits only.,
            kvs: {10: [0.25, 0.4, 0.63, 1, 1.6], 15: [2.5], 20: [4], 25: [6.3, 10], 32: [16], 40: [25]}}
    VXF41: {style: three_way, classes: PN16, ends: flanged, bodies: [cast iron], hottest: 130, media: [water, glycol],
            phases: [liquid], document: Siemens data sheet CM1N4440E (2001),
            note: "A special gland takes 180 °C and thermal oil. The drop allowed is 1 to 8 bar, by size, and less when diverting.",
            kvs: {15: [1.9, 3], 25: [5, 7.5], 40: [12, 19], 50: [19, 31], 65: [49], 80: [78], 100: [124], 125: [200], 150: [300]}}
