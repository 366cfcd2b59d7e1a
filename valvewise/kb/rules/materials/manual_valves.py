"""Manual valves in a described line."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import DesignPressure, DesignTemperature, ManualValve
from valvewise.kb.language.pyknow import AS, MATCH, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class ManualValveRules(RuleSet):
    @explained(
        "material.manual_valve",
        Topic.MATERIAL,
        sources.MONTERROSO,
        msg("A manual valve in the line must stand the design pressure and temperature."),
    )
    @Rule(
        AS.valve << ManualValve(max_pressure=MATCH.most, max_temperature=MATCH.hottest),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        TEST(lambda most, hottest, pressure, temperature: pressure > most or temperature > hottest),
    )
    def manual_valve_is_too_weak(self, valve: ManualValve, pressure: float, temperature: float) -> None:
        self.caution(
            msg(
                "The manual valve at {name} is of {material}, typically good for {most} and {hottest}; the design conditions are {pressure} and {temperature}. Use a stronger material.",
                name=valve["name"],
                material=valve["material"],
                most=Show.GAUGE(valve["max_pressure"]),
                hottest=Show.TEMPERATURE(valve["max_temperature"]),
                pressure=Show.GAUGE(pressure),
                temperature=Show.TEMPERATURE(temperature),
            )
        )

    @explained(
        "material.manual_valve_serves",
        Topic.MATERIAL,
        sources.MONTERROSO,
        msg("A manual valve's material that is within its typical limits still needs the valve's own rating."),
    )
    @Rule(
        ManualValve(name=MATCH.name, material=MATCH.material, max_pressure=MATCH.most, max_temperature=MATCH.hottest),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        TEST(lambda most, hottest, pressure, temperature: pressure <= most and temperature <= hottest),
    )
    def manual_valve_is_within_limits(self, name: str, material: object) -> None:
        self.note(
            msg(
                "The design conditions are within the typical limits of {material}, for the manual valve at {name}. Check that valve's own rating, which falls with temperature.",
                material=material,
                name=name,
            )
        )
