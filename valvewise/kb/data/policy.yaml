# valvewise policy. Keep only the keys that you change, and pass the file with --policy.
# Unless a source is named, a figure is a typical value of common practice.

# Taken where the data sheet is silent
noise_limit: 85 dBA                   # Campo López
leakage_class: IV
air_supply: 4 barg
design_pressure_margin: 10 %          # above the highest p1,
design_pressure_allowance: 1.7 bar    # and at least this much
design_temperature_allowance: 15 K    # above the hottest case

# Whose valves are ranked
neutral: false                        # true: generic valves alone, for a specification that names no maker
approved_makers: []                   # such as [Fisher, Samson]; empty: any

# The fluid
density_tolerance: 5 %                # by which a stated density or molar mass may differ from a known fluid's, unasked
property_tolerance: 12 %              # the same for vapor pressure, critical pressure and Z
loose_tolerance: 30 %                 # the same for k, and against a family's typical figures
viscosity_ratio: 3
notable_vapor_pressure: 5 %           # of p1: a vapor pressure, or an error in one, below this raises no query
notable_viscosity: 50 cSt             # nor does a viscosity below this
max_unknown_departure: 0.1            # (1 − Z)·Δp/p1, above which the cooling of an unknown gas is asked for
erosive_condensation: 2 %             # of a gas's mass

# Sizing
piping_factors: operating             # or rated: Fp, FLP and xTP at the rated Cv, as many vendors take them
min_body_ratio: 0.5                   # of the inlet pipe (Campo López, Spirax Sarco)
max_body_ratio: 2                     # of the inlet pipe, where the outlet pipe is larger
min_preliminary_ratio: 0.75           # rated Cv over preliminary Cv, below which an entry is not even sized
rotary_max_class: 600                 # above it, ball, butterfly and eccentric plug valves are unusual
viscous_factor: 0.85                  # an FR below this earns a caution

# Travel
min_travel: 10 %
max_travel: 90 %
preferred_min_travel: 20 %            # Golato
preferred_max_travel: 80 %
min_utilization: 35 %                 # of the rated Cv at the largest case (after Campo López)
min_top_travel: 60 %                  # at the largest case (Monsen); below both this and min_utilization, a valve is oversized
preferred_utilization: 45 %
near_miss_travel: 1 %                 # where no single valve passes, so much past a limit is only a caution

# Characteristic
constant_drop_ratio: 0.7              # drop at the largest flow over drop at the smallest, from which linear suits
max_gain_ratio: 2
min_authority: 0.25
system_fit_tolerance: 5 %             # of a case's drop

# Cavitation
standard_fl: 0.9                      # the best that a standard trim is taken to reach (Campo López)
kc_per_fl_squared: 0.8                # where Kc is not stated
max_cavitating_drop: 7 bar            # on a standard trim
max_cavitating_stage_drop: 20 bar     # on the last stage of an anti-cavitation trim
max_stage_drop: 55 bar                # a liquid's drop over the number of stages

# Velocity
max_velocity_carbon_steel: 7.6 m/s
max_velocity_alloy: 10.7 m/s
max_slurry_velocity: 4.6 m/s          # International Hydrocarbon, at second hand
max_slurry_velocity_alloy: 6.1 m/s
max_mixture_velocity: 90 m/s          # flashing and two-phase flow
max_mach: 0.3                         # Campo López
max_mach_intermittent: 0.7
severe_drop: 55 bar                   # from this drop, the velocity out of the trim is judged too
max_trim_velocity: 30 m/s             # of water; another fluid may have the same kinetic energy
max_trim_velocity_cavitating: 23 m/s

# Noise
insulation_per_inch: 8 dB
max_insulation_credit: 24 dB
max_bare_noise: 110 dBA               # under any insulation; above it, damage is likely
preferred_noise_margin: 3 dB
near_miss_noise: 1 dB

# Duties
intermittent_noise_limit: 95 dBA      # of a flare, a vent or a turbine bypass, where the data sheet gives none
tight_shutoff_drop: 50 bar            # from this shut-off drop, class V
anti_surge_stroke_time: 2 s
bypass_stroke_time: 3 s               # Fisher gives 2 to 4 s
min_surge_margin: 1.8                 # rated Cv over the surge point's
max_surge_margin: 2.2
butterfly_from: 8 in                  # in a larger line at a low drop, a body of this size or more is best a butterfly
low_drop: 3 bar
duct_pressure: 0.5 bar                # gauge; up to it, flue gas takes a damper

# Materials
ptfe_max_temperature: 232 degC
ptfe_min_temperature: -73 degC
extension_bonnet_above: 400 degC
extension_bonnet_below: -18 degC
cryogenic_below: -100 degC
hard_trim_drop: 10 bar
hard_trim_temperature: 315 degC
abrasive_drop: 5 bar                  # above it, any solids call for carbide or ceramic
max_lining_drop: 10 bar
grade_91_above: 540 degC              # in steam
sulfidation_above: 260 degC           # in crude, sour hydrocarbons, and hydrogen with H2S
hot_oil_above: 200 degC               # thermal oil takes a bellows
nelson_margin: 28 K                   # above the hottest case, in hydrogen
max_threaded_size: 2 in               # and socket-weld
# Your own experience, which comes before our table. For example:
# [{fluid: nitric acid, materials: [304L], suits: yes, max_concentration: 65 %, max_temperature: 80 degC, source: Report 12}]
compatibility: []
ring_joint_from_class: 900
icing_temperature: 0 degC
hydrate_temperature: 15 degC
hydrate_pressure: 10 bara

# Actuator
actuator_safety_factor: 1.25
balanced_area: 4 %                    # of the port's area, left unbalanced by a balanced plug
pilot_area: 10 %
seal_friction: 4 N/mm                 # of the port's circumference
class_v_seat_load: 45 N/mm            # ours: no published figure was found
class_v_seat_load_per_bar: 0.25 N/mm
soft_seat_load: 14 N/mm               # ours
large_actuator_area: 1000 cm2         # a larger diaphragm, or a piston, is a reason for a balanced plug
tank_pressure: 70 %                   # of the supply, left in a trip tank at the end of the stroke

# Arrangements
dear_cost_ratio: 1.9                  # a valve that costs this many times one with a standard trim invites a plate
plate_drop_shares: [0.35, 0.6]        # of a liquid's drop, or of the logarithm of a gas's pressure ratio
plate_hole: 2 mm
plate_open_area: 40 %                 # of the pipe's section, at most
series_upstream_share: 0.67           # of a liquid's drop; a gas shares its pressure ratio evenly
max_silencer_attenuation: 55 dB
vent_distance: 3 m                    # from the silencer's outlet to where the noise limit holds

# Review of proposals
cv_tolerance: 4 %
travel_tolerance: 5 %                 # points of travel
noise_tolerance: 5 dB
exchange_rates: {}                    # such as {EUR: 1.08 USD}

# Ranking: points taken from 100
weights:
  caution: 12                         # each
  query: 3                            # each
  travel: 0.7                         # each point of travel outside the preferred band
  oversize: 50                        # times the shortfall from preferred_utilization
  characteristic: 2.5                 # a mismatch, where the system is unknown
  gain: 5                             # an installed gain ratio of twice the limit
  authority: 1                        # at zero authority
  noise_margin: 0.7                   # each dB inside preferred_noise_margin
  cavitation: 3                       # cavitation held inside an anti-cavitation trim
  erosion: 10                         # erosive flow in a body other than an angle
  cost: 10                            # times the logarithm of relative cost
  generic: 12                         # a generic valve, where real products are ranked too
  arrangement: 12                     # a plate, a silencer or a second valve
  duty: 15                            # a style or a characteristic other than the one that the duty calls for
  repeat: 14                          # the same style, size and trim as a better candidate
style_points:                         # how much less finely each style controls, or how much less usual it is
  {globe: 0, angle: 3, three_way: 0, eccentric_plug: 3, segmented_ball: 4, ball: 8, butterfly: 7, plug: 12, diaphragm: 12, pinch: 14}
style_costs:                          # of a 2 inch, class 300 valve with a standard trim
  {globe: 1, angle: 1.1, three_way: 1.3, eccentric_plug: 0.9, segmented_ball: 0.9, ball: 0.9, butterfly: 0.6, plug: 0.85, diaphragm: 0.75, pinch: 0.8}

# Files of house rules, relative to this file. They are Python code: see the manual's page on rules.
rules: []
