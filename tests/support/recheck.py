"""A second, scalar check of a chosen valve, written from IEC 60534-2-1's equations with none of the product's code."""

import math
import re

# ASME B16.34 group 1.1, bar gauge, at 38, 50, 100, 150, 200 and 250 degC; other groups are not rechecked.
CELSIUS = (38, 50, 100, 150, 200, 250)
CARBON_STEEL = {
    150: (19.6, 19.2, 17.7, 15.8, 13.8, 12.1),
    300: (51.1, 50.1, 46.6, 45.1, 43.8, 41.9),
    600: (102.1, 100.2, 93.2, 90.2, 87.6, 83.9),
    900: (153.2, 150.4, 139.8, 135.2, 131.4, 125.8),
}
SCHEDULE_40_BORE_MM = {2: 52.5, 3: 77.9, 4: 102.3, 6: 154.1, 8: 202.7, 10: 254.5, 12: 303.2}
# The least bore of a valve's end in mm, where it is not the nominal size: by size, then class.
END_BORE_MM = {
    1: {900: 22.1, 1500: 22.1}, 1.5: {900: 34.8, 1500: 34.8}, 2: {900: 47.5, 1500: 47.5}, 3: {900: 72.9, 1500: 69.9},
    4: {900: 98.3, 1500: 91.9}, 6: {900: 146.1, 1500: 136.4}, 8: {600: 199.9, 900: 190.5, 1500: 177.8},
    10: {600: 247.7, 900: 238.0, 1500: 222.3}, 12: {600: 298.5, 900: 282.4, 1500: 263.4},
}  # fmt: skip
# Fisher's handbook. Stem in inches: packing friction in lbf with PTFE, then with graphite in classes 150 to 900.
PACKING = {0.375: (38, 125, 190, 250, 320), 0.5: (50, 180, 230, 320, 410), 0.75: (75, 350, 440, 660, 880),
           1: (100, 610, 610, 850, 1060), 1.25: (120, 800, 800, 1100, 1400)}  # fmt: skip
# Size: A, B and C of the soft-seated torques, in lbf·in and psi.
BALL = {2: (0.19, 175, 2.4), 3: (0.10, 280, 3.8), 4: (0.10, 380, 18), 6: (1.8, 500, 36), 8: (1.8, 750, 60),
        10: (1.8, 1250, 125), 12: (4.0, 3000, 143)}  # fmt: skip
DISC = {2: (0.30, 100, 2.45), 3: (0.56, 150, 10.8), 4: (0.99, 232, 21.2), 6: (2.3, 438, 46.7), 8: (4.8, 705, 223),
        10: (8.1, 1056, 358), 12: (12.5, 1470, 626)}  # fmt: skip


def number(text):
    return float(str(text).split()[0])


def interpolated(x, xs, ys):
    if x <= xs[0]:
        return ys[0]
    upper = next(index for index, each in enumerate(xs) if each >= x)
    return ys[upper - 1] + (ys[upper] - ys[upper - 1]) * (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1])


def needed_cv(fluid, case, fl, xt, size, line, *, expanded=False):
    """By plain substitution, in the standard's own units: kg/h, bar, mm. Also returns whether the flow chokes."""
    d, p1, p2, flow = size * 25.4, number(case["p1"]), number(case["p2"]), number(case["flow"])
    beta2 = 1 if size == line else (d / SCHEDULE_40_BORE_MM[line]) ** 2
    total, inlet = 1.5 * (1 - beta2) ** 2, 0.5 * (1 - beta2) ** 2 + 1 - beta2**2
    total = inlet if expanded else total
    cv = 0.0
    for _ in range(300):
        fp = (1 + total / 0.00214 * (cv / d**2) ** 2) ** -0.5
        if fluid["phase"] == "liquid":
            pv, pc = number(fluid["vapor_pressure"]), number(fluid["critical_pressure"])
            flp = fl * (1 + fl**2 * inlet / 0.00214 * (cv / d**2) ** 2) ** -0.5
            limit, y, density = (
                (flp / fp) ** 2 * (p1 - (0.96 - 0.28 * (pv / pc) ** 0.5) * pv),
                1,
                fluid["specific_gravity"] * 999.1,
            )
        else:
            xtp = xt / fp**2 / (1 + xt * inlet / 0.00241 * (cv / d**2) ** 2)
            limit, density = fluid["specific_heat_ratio"] / 1.4 * xtp * p1, gas_density(fluid, case, p1)
            y = 1 - min(p1 - p2, limit) / (3 * limit)
        cv = flow / (27.3 * fp * y * math.sqrt(min(p1 - p2, limit) * density))
    return cv, p1 - p2 >= limit


def gas_density(fluid, case, bar):
    return (
        bar * 1e5 * fluid["molar_mass"] / (fluid["compressibility"] * 8314.46 * (number(case["temperature"]) + 273.15))
    )


def loads(data, valve):
    """To seat, leave the seat, reach full travel and leave it: in N or N·m, with the factor of 1.25."""
    drops = [number(case["p1"]) - number(case["p2"]) for case in data["cases"]]
    shut, size, parts = max(number(data["shutoff"]["pressure_drop"]), *drops), valve["size_in"], valve["materials"]
    if valve["actuator"]["unit"] == "N.m":
        table = BALL if valve["style"] == "segmented_ball" else DISC
        a, b, c = table[min(each for each in table if each >= size)]
        times = {"eccentric_plug": 1.5, "ball": 4, "plug": 6}.get(valve["style"], 1)
        breakout = times * (1.5 if parts["seat"] == "metal" else 1) * (a * shut * 14.504 + b)
        return [1.25 * 0.112985 * each for each in (breakout, breakout, c * drops[-1] * 14.504, times * b / 2)]
    port = valve["port_m"] * 1e3
    stem = 0.375 if size <= 1.5 else 0.5 if size <= 4 else 0.75 if size <= 8 else 1
    stem = min(each for each in PACKING if each > stem) if valve["pressure_class"] >= 900 else stem
    column = 0 if parts["packing"] == "ptfe" else (150, 300, 600, 900).index(valve["pressure_class"]) + 1
    share = {"balanced": 0.04, "pilot": 0.1}.get(valve["plug"], 1)
    friction = 4.44822 * PACKING[stem][column] + (share < 1) * 4 * math.pi * port
    per_bar = 0.1 * math.pi / 4 * max(share * port**2, (25.4 * stem) ** 2)
    per_mm = (
        14 if parts["seat"] == "soft" else 45 + shut / 4 if valve["leakage_class"] == "V" else 14 if port > 111.5 else 7
    )
    closes = valve["flow_direction"] == "flow to close"
    return [
        1.25 * (friction + force)
        for force in (
            per_bar * shut + per_mm * math.pi * port,
            closes * per_bar * shut,
            closes * per_bar * max(drops),
            (not closes) * per_bar * max(drops),
        )
    ]


def outputs(actuator_id, fail):
    """What a generic actuator gives at those four points with 4 barg of air, from the size and springs in its id."""
    size, relaxed, compressed = re.search(r"-(\d+)(?:cm2)?-(?:spring([\d.]+)-([\d.]+)|double)", actuator_id).groups()
    per_bar = int(size) * (1 if "rotary" in actuator_id else 10)
    if relaxed is None:
        bars = (2.8, 4, 4, 2.8) if fail == "closed" else (4, 2.8, 2.8, 4)
    else:
        low, high = float(relaxed), float(compressed)
        bars = (low, 4 - low, 4 - high, high) if fail == "closed" else (4 - high, high, low, 4 - low)
    return [per_bar * bar for bar in bars]


def on_curve(curve, travel, column):
    """A figure of the maker's own table at a travel, or None where it gives none."""
    points = [(0, 0)] * (column == 1) + [(point[0], point[column]) for point in curve if point[column]]
    return interpolated(min(travel, points[-1][0]), *zip(*points, strict=True)) if points else None


def faults(data, valve, curve=()):
    """What is wrong with a single valve, as JSON gives it, for a service of benchmarks.plant.

    `curve` is the catalog's own table of travel, Cv, FL and xT, if it has one.
    """
    fluid, line, size = data["fluid"], number(data["pipe"]["inlet"]), valve["size_in"]
    checks = {
        "size": line / 2 <= size <= line,
    }
    gives = outputs(valve["actuator"]["id"], data["shutoff"]["fail"])
    for point, needs, has in zip(("seat", "unseat", "open", "leave"), loads(data, valve), gives, strict=True):
        checks[f"actuator, to {point}"] = has >= needs * 0.9999
    outlet = valve["outlet_size_in"]
    bore = END_BORE_MM.get(outlet, {}).get(valve["pressure_class"], outlet * 25.4) / 1e3
    if valve["materials"]["body"] == "A216 WCB":
        rating = interpolated(number(data["design"]["temperature"]), CELSIUS, CARBON_STEEL[valve["pressure_class"]])
        checks["rating"] = rating >= number(data["design"]["pressure"])
    checks["single"] = valve["arrangement"] == "single"
    for case, result in zip(data["cases"], valve["cases"], strict=True):
        reported = result["travel_pct"] / 100
        fl, xt = (on_curve(curve, reported, column) or result[name] for column, name in ((2, "fl"), (3, "xt")))
        cv, choked = needed_cv(fluid, case, fl, xt, size, line, expanded=outlet > size)
        cv /= result["fr"] or 1
        share, volume_flux = cv / valve["rated_cv"], number(case["flow"]) / 3600 / (math.pi / 4 * bore**2)
        travel = {"linear": share, "quick_opening": share**2}.get(
            valve["characteristic"], 1 + math.log(share, valve["rangeability"])
        )
        if curve:
            cvs = [min(later[1] for later in curve[at:]) for at in range(len(curve))]
            travel = interpolated(cv, [0, *cvs], [0, *(point[0] for point in curve)])
        name = case["name"]
        checks[f"cv {name}"] = math.isclose(cv, result["cv"], rel_tol=0.005)
        checks[f"travel {name}"] = 0.093 <= travel <= 0.903 and abs(100 * travel - result["travel_pct"]) < 0.8
        checks[f"noise {name}"] = (result["quietest_noise_dba"] or result["noise_dba"]) <= 85
        checks[f"noise asked about {name}"] = result["noise_dba"] <= 85 or any(
            each["topic"] == "noise" and each["severity"] != "note" for each in valve["findings"]
        )
        if fluid["phase"] == "liquid":
            checks[f"velocity {name}"] = volume_flux / (fluid["specific_gravity"] * 999.1) <= 7.6
            checks[f"choking {name}"] = not choked
        else:
            density = gas_density(fluid, case, number(case["p2"]))
            sound = math.sqrt(fluid["specific_heat_ratio"] * number(case["p2"]) * 1e5 / density)
            checks[f"mach {name}"] = volume_flux / density / sound <= 0.3
    return [name for name, passed in checks.items() if not passed]
