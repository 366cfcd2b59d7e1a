# House rules: two of a company's own. Name this file under `rules:` in a policy.
# es: Reglas propias: dos de una empresa. Cite este archivo en la clave `rules:` de los criterios.
from valvewise.rules import MATCH, Candidate, Fluid, P, Rule, RuleSet, column, explained


class PlantStandard(RuleSet):
    @explained("house.no_rotary_on_steam", "style", "Plant standard", "Steam takes a globe or angle valve.")
    @Rule(Fluid(phase="steam"))
    def steam_takes_a_globe(self) -> None:
        self.require(column("style").is_in("globe", "angle"), "A {style} is not allowed on steam in this plant.")

    @explained("house.lifting_lugs", "size", "Plant standard", "Valves of 6 inches and more need lifting lugs.")
    @Rule(Candidate(size=MATCH.size & P(lambda size: size >= 6)))
    def heavy_valves_need_lugs(self, size: float) -> None:
        self.note(f"Order this {size:g} inch valve with lifting lugs.")
