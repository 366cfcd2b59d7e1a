"""Seeded services and valves from far corners: vacuum to 400 bar, a trickle to a torrent, any trait and option."""

import math
import random

STYLES = ("globe", "angle", "three_way", "eccentric_plug", "segmented_ball", "ball", "butterfly", "plug", "diaphragm")
TRAITS = ("corrosive", "slurry", "sour", "toxic", "flammable", "oxygen", "hygienic")
SIZES = (0.25, 0.5, 1, 1.25, 2, 2.5, 4, 5, 8, 12, 20, 24, 36)


class Wild(random.Random):
    def span(self, low, high):
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def maybe(self, value, chance=0.3):
        return value if self.random() < chance else None

    def service(self):
        kind = self.choice(["liquid", "liquid", "water", "gas", "gas", "steam", "two_phase"])
        size, p1, celsius = self.choice(SIZES), self.span(0.1, 400), self.uniform(-100, 500)
        gas = {"molar_mass": self.span(2, 120), "specific_heat_ratio": self.maybe(self.uniform(1.02, 1.67), 0.7)}
        liquid = {
            "specific_gravity": self.uniform(0.4, 1.9),
            "vapor_pressure": self.maybe(f"{min(p1, 200) * self.choice([0, 0.01, 0.5, 0.99, 1]):.12f} bara", 0.9),
            "viscosity": self.maybe(f"{self.span(0.1, 1e5):.2f} cSt"),
        }
        fluid = {
            "liquid": liquid,
            "gas": gas,
            "two_phase": {**liquid, "gas": gas},
            "water": {"name": "water"},
            "steam": {},
        }[kind]
        temperature = self.choice(
            ["saturated", f"{self.uniform(5, 200) if kind == 'water' else celsius + 300:.1f} degC"]
        )
        flow, cases = size**2 * self.span(1, 8000) * (min(p1 / 100, 1) if kind in ("gas", "steam") else 1), []
        drop = self.choice([self.uniform(0.01, 0.99), self.span(1e-4, 1), 0.999])
        for _ in range(self.choice([1, 2, 3, 5])):
            share = self.choice([1, self.uniform(0.3, 1), self.span(1e-3, 1)])
            cases.append(
                {
                    "flow": f"{flow * share:.6g} kg/h",
                    "gas_flow": f"{flow * self.span(1e-4, 1):.6g} kg/h" if kind == "two_phase" else None,
                    "p1": f"{p1:.12f} bara",
                    "p2": f"{p1 * (1 - drop * self.choice([1, 1 - 0.7 * share**2])):.12f} bara",
                    "temperature": temperature
                    if kind in ("water", "steam")
                    else self.maybe(f"{celsius:.1f} degC", 0.98),
                }
            )
        return {
            "tag": "W",
            "fluid": {
                **fluid,
                "phase": "liquid" if kind == "water" else kind,
                "traits": [t for t in TRAITS if self.random() < 0.06],
            },
            "pipe": {
                "inlet": f"{size} in",
                "outlet": self.maybe(f"{self.choice(SIZES)} in"),
                "insulation": self.maybe("50 mm", 0.1),
            },
            "design": {
                "material": self.maybe(self.choice(["WCB", "CF8M", "duplex"]), 0.1),
                "ends": self.maybe("welded", 0.1),
            },
            "shutoff": {
                "leakage_class": self.maybe(self.choice(["II", "V", "VI"])),
                "fail": self.choice(["open", "closed", "last", None]),
            },
            "air_supply": self.maybe(self.choice(["none", "1 barg", "7 barg"]), 0.15),
            "function": self.maybe("mixing", 0.05),
            "vent": self.maybe(True, 0.1),
            "cases": cases,
        }

    def valve(self):
        cv = self.span(0.01, 2e4)
        curve = [
            {"travel": travel, "cv": cv * share, "fl": self.maybe(self.uniform(0.4, 1))}
            for travel, share in ((10, 0), (50, 0.2), (90, 1))
        ]
        valve = {
            "style": self.choice(STYLES), "size": f"{self.choice(SIZES)} in", "rated_cv": cv, "fl": self.uniform(0.2, 1),
            "xt": self.uniform(0.1, 1), "fd": self.span(0.01, 1), "plug": self.choice(["unbalanced", "balanced", "pilot"]),
            "characteristic": self.choice(["linear", "equal_percentage", "quick_opening"]), "stages": self.choice([1, 2, 5, 30]),
            "trim": self.choice(["standard", "low_noise", "anti_cavitation"]), "pressure_class": self.choice([150, 900, 2500]),
            "body_material": self.choice(["WCB", "CF8", "bronze"]), "leakage_class": self.choice(["II", "V", "VI"]), "curve": curve,
            "packing": self.choice(["ptfe", "graphite", "metal"]), "last_stage": {"area": f"{self.span(1, 1e5):.1f} mm2"},
        }  # fmt: skip
        return {key: value for key, value in valve.items() if self.random() < 0.6}

    def proposal(self):
        arrangement = self.choice(["single", "single", "with_plate", "with_silencer", "series", "parallel"])
        return {
            "vendor": "V",
            "tag": "W",
            "valve": self.valve(),
            "arrangement": arrangement,
            "plate": {"cv": self.span(0.01, 1e4)} if arrangement.startswith("with") else None,
            "second_valve": self.valve() if arrangement in ("series", "parallel") else None,
            "actuator": self.maybe({"thrust": "9 kN", "type": "electric", "fail": "open"}),
            "claims": [{"case": "1", "cv": self.span(0.1, 1e3), "travel": 50, "noise": 80}],
        }
