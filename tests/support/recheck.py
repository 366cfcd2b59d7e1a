"""A second, scalar check of a chosen valve, written from IEC 60534-2-1's equations with none of the product's code."""

import math

# ASME B16.34 group 1.1, bar gauge, at 38, 50, 100, 150, 200 and 250 degC; other groups are not rechecked.
CELSIUS = (38, 50, 100, 150, 200, 250)
CARBON_STEEL = {
    150: (19.6, 19.2, 17.7, 15.8, 13.8, 12.1),
    300: (51.1, 50.1, 46.6, 45.1, 43.8, 41.9),
    600: (102.1, 100.2, 93.2, 90.2, 87.6, 83.9),
    900: (153.2, 150.4, 139.8, 135.2, 131.4, 125.8),
}
SCHEDULE_40_BORE_MM = {2: 52.5, 3: 77.9, 4: 102.3, 6: 154.1, 8: 202.7, 10: 254.5, 12: 303.2}


def number(text):
    return float(str(text).split()[0])


def interpolated(x, xs, ys):
    if x <= xs[0]:
        return ys[0]
    upper = next(index for index, each in enumerate(xs) if each >= x)
    return ys[upper - 1] + (ys[upper] - ys[upper - 1]) * (x - xs[upper - 1]) / (xs[upper] - xs[upper - 1])


def needed_cv(fluid, case, fl, xt, size, line):
    """By plain substitution, in the standard's own units: kg/h, bar, mm. Also returns whether the flow chokes."""
    d, p1, p2, flow = size * 25.4, number(case["p1"]), number(case["p2"]), number(case["flow"])
    beta2 = 1 if size == line else (d / SCHEDULE_40_BORE_MM[line]) ** 2
    total, inlet = 1.5 * (1 - beta2) ** 2, 0.5 * (1 - beta2) ** 2 + 1 - beta2**2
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


def faults(data, valve):
    """What is wrong with a single valve, as JSON gives it, for a service of benchmarks.plant."""
    fluid, line, size = data["fluid"], number(data["pipe"]["inlet"]), valve["size_in"]
    checks = {
        "size": line / 2 <= size <= line,
        "actuator": valve["actuator"]["available"] >= valve["actuator"]["required"],
    }
    if valve["materials"]["body"] == "A216 WCB":
        rating = interpolated(number(data["design"]["temperature"]), CELSIUS, CARBON_STEEL[valve["pressure_class"]])
        checks["rating"] = rating >= number(data["design"]["pressure"])
    checks["single"] = valve["arrangement"] == "single"
    for case, result in zip(data["cases"], valve["cases"], strict=True):
        cv, choked = needed_cv(fluid, case, result["fl"], result["xt"], size, line)
        cv /= result["fr"] or 1
        share, volume_flux = cv / valve["rated_cv"], number(case["flow"]) / 3600 / (math.pi / 4 * (size * 0.0254) ** 2)
        travel = {"linear": share, "quick_opening": share**2}.get(
            valve["characteristic"], 1 + math.log(share, valve["rangeability"])
        )
        name = case["name"]
        checks[f"cv {name}"] = math.isclose(cv, result["cv"], rel_tol=0.005)
        checks[f"travel {name}"] = 0.093 <= travel <= 0.903 and abs(100 * travel - result["travel_pct"]) < 0.8
        checks[f"noise {name}"] = result["noise_dba"] <= 85
        if fluid["phase"] == "liquid":
            checks[f"velocity {name}"] = volume_flux / (fluid["specific_gravity"] * 999.1) <= 7.6
            checks[f"choking {name}"] = not choked
        else:
            density = gas_density(fluid, case, number(case["p2"]))
            sound = math.sqrt(fluid["specific_heat_ratio"] * number(case["p2"]) * 1e5 / density)
            checks[f"mach {name}"] = volume_flux / density / sound <= 0.3
    return [name for name, passed in checks.items() if not passed]
