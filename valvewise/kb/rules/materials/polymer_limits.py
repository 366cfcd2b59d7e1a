"""The temperatures beyond which PTFE, or any soft seat, is not used."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import FLEXIBLE, Seal, Seat, Severity, Style, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, unstated
from valvewise.kb.language.facts import DesignTemperature, NoPtfe, NoSoftSeat, ServiceTemperatures, Thresholds
from valvewise.kb.language.pyknow import MATCH, TEST, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.tables.materials import ROUNDING, Span

# Styles that seal on a polymer by design.
ALWAYS_SOFT = (Style.PLUG, *FLEXIBLE)


class PolymerLimitRules(RuleSet):
    @explained(
        "material.ptfe_hot",
        Topic.MATERIAL,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("PTFE is not used above its temperature limit."),
    )
    @Rule(
        DesignTemperature(MATCH.hottest),
        Thresholds(ptfe_max_temperature=MATCH.most),
        TEST(lambda hottest, most: hottest > most + ROUNDING),
    )
    def ptfe_softens(self, hottest: float, most: float) -> None:
        self.declare(NoPtfe(hottest))
        self.note(
            msg(
                "No PTFE: the design temperature of {temperature} is above {limit}.",
                temperature=Show.TEMPERATURE(hottest),
                limit=Show.TEMPERATURE(most),
            )
        )

    @explained(
        "material.ptfe_cold",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("PTFE is not used where it shrinks and hardens with cold."),
    )
    @Rule(
        ServiceTemperatures(MATCH.span),
        Thresholds(ptfe_min_temperature=MATCH.least),
        TEST(lambda span, least: span.coldest < least - ROUNDING),
    )
    def ptfe_hardens(self, span: Span, least: float) -> None:
        self.declare(NoPtfe(span.coldest))
        self.note(
            msg(
                "No PTFE: the service reaches {temperature}, below {limit}.",
                temperature=Show.TEMPERATURE(span.coldest),
                limit=Show.TEMPERATURE(least),
            )
        )

    @explained(
        "material.soft_parts",
        Topic.MATERIAL,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("Outside PTFE's range, seals and packing are of metal or graphite."),
    )
    @Rule(NoPtfe(MATCH.temperature))
    def soft_parts_are_excluded(self, temperature: float) -> None:
        at = Show.TEMPERATURE(temperature)
        self.require(
            column("seal") != Seal.PTFE, msg("Its PTFE plug seal does not stand {temperature}.", temperature=at)
        )
        self.require(
            column("packing") != Seal.PTFE, msg("Its PTFE packing does not stand {temperature}.", temperature=at)
        )

    @explained(
        "material.no_soft_seat",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Where no polymer stands the temperature, the seat is of metal."),
    )
    @Rule(NoSoftSeat(MATCH.temperature))
    def soft_seats_are_excluded(self, temperature: float) -> None:
        soft = (column("seat") == Seat.SOFT) | (unstated("seat") & column("style").is_in(*ALWAYS_SOFT))
        message = msg("Its soft seat does not stand {temperature}.", temperature=Show.TEMPERATURE(temperature))
        self.flag(soft, Severity.DEVIATION, message)
