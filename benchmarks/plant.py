"""Seeded random services, as ordinary as a plant's: the tests and the benchmark both use them."""

import math
import random
from typing import Any

SIZES = (2, 3, 4, 6, 8, 10, 12)
GAS_CONSTANT = 8314.46


def ordinary_service(seed: int) -> dict[str, Any]:
    """A 2 to 12 inch line at usual velocities, with a liquid or a gas, dropping up to 75 % of p1, at three cases."""
    rng = random.Random(seed)
    size, gas = rng.choice(SIZES), rng.random() < 0.5
    area = math.pi / 4 * (size * 0.0254) ** 2
    p1 = math.exp(rng.uniform(math.log(3), math.log(60)))
    share = rng.uniform(0.05, 0.75)  # of p1, at the smallest flow
    kept = rng.uniform(0.4, 1.0)  # of that drop, at the largest
    celsius = round(rng.uniform(15, 200))
    if gas:
        molar_mass, z = round(rng.uniform(16, 45), 1), round(rng.uniform(0.9, 1.0), 2)
        fluid = {
            "phase": "gas",
            "molar_mass": molar_mass,
            "specific_heat_ratio": round(rng.uniform(1.2, 1.4), 2),
            "compressibility": z,
        }
        density = p1 * 1e5 * molar_mass / (z * GAS_CONSTANT * (celsius + 273.15))
        # The outlet line is the faster one; a designer keeps it to about 60 m/s.
        largest = density * area * min(rng.uniform(8, 30), 60 * (1 - share * kept))
    else:
        gravity = round(rng.uniform(0.55, 1.2), 2)
        fluid = {
            "phase": "liquid",
            "specific_gravity": gravity,
            "vapor_pressure": f"{rng.uniform(0.01, 0.6) * min(p1 * (1 - share), 3):.3f} bara",
            "critical_pressure": f"{rng.choice((30, 42, 221))} bara",
            "viscosity": f"{math.exp(rng.uniform(-1, 2.5)):.2f} cP",
        }
        largest = gravity * 999 * area * rng.uniform(0.8, 3.5)
    least = rng.uniform(0.2, 0.6)
    cases = []
    for name, part in (("min", least), ("normal", rng.uniform(0.7, 0.9)), ("max", 1.0)):
        drop = p1 * share * (1 - (1 - kept) * (part**2 - least**2) / (1 - least**2))
        cases.append(
            {
                "name": name,
                "flow": f"{largest * part * 3600:.0f} kg/h",
                "p1": f"{p1:.4f} bara",
                "p2": f"{p1 - drop:.4f} bara",
                "temperature": f"{celsius} degC",
            }
        )
    return {
        "tag": f"CV-{seed:05}",
        "fluid": fluid,
        "design": {"pressure": f"{math.ceil(p1 * 1.2)} barg", "temperature": f"{celsius + 30} degC"},
        "pipe": {"inlet": f"{size} in", "outlet": f"{size} in", "schedule": "40", "material": "carbon steel"},
        "shutoff": {
            "pressure_drop": f"{math.ceil(p1 * 1.1)} bar",
            "leakage_class": "IV",
            "fail": rng.choice(("open", "closed")),
        },
        "cases": cases,
    }
