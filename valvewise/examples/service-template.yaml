# One service to fill in (as a data sheet, with -o NAME.xlsx)
# Replace the sample figures. Remove the # before a line to use it. Write every figure with its unit.
tag: FV-100
description: Cooling water
fluid:
  name: water                  # a known fluid supplies the properties that you leave out
  phase: liquid                # liquid | gas | steam | two_phase
  # specific_gravity: 0.80     # or density; for a gas, relative to air
  # vapor_pressure: 0.5 bara
  # critical_pressure: 30 bara
  # viscosity: 5 cP            # or cSt
  # molar_mass: 19.5           # for a gas, with the next two
  # specific_heat_ratio: 1.27
  # compressibility: 0.98
  # traits: [flammable]        # corrosive | slurry | sour | toxic | flammable | oxygen | hygienic
design:
  pressure: 10 barg
  temperature: 80 degC
pipe:
  inlet: 4 in                  # or DN100
  outlet: 4 in
  schedule: 40
  material: carbon steel
shutoff:
  pressure_drop: 7 bar
  leakage_class: IV            # II | III | IV | V | VI
  fail: closed                 # open | closed | last
# noise_limit: 85 dBA
# air_supply: 4 barg
cases:                         # p1 and p2 say gauge or absolute; a gas flow is a mass, Nm3/h, Sm3/h, scfh or Am3/h
  - {name: min, flow: 20 m3/h, p1: 6 barg, p2: 4 barg, temperature: 30 degC}
  - {name: normal, flow: 45 m3/h, p1: 5.7 barg, p2: 4.2 barg, temperature: 30 degC}
  - {name: max, flow: 60 m3/h, p1: 5.5 barg, p2: 4.4 barg, temperature: 30 degC}
# valve:                       # only for "valvewise size"
#   style: globe
#   size: 3 in
#   rated_cv: 110
#   characteristic: equal_percentage
#   fl: 0.90
