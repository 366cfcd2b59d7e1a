"""What a rule about materials can do."""

from collections.abc import Iterable

from valvewise.domain.materials import Grade, TrimStock
from valvewise.domain.messages import Message, msg
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Severity, Trait
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import HardTrim, Has, PipeAlloy, Special, Unfit, UnfitTrim
from valvewise.kb.language.rulebook import RuleSet
from valvewise.kb.tables.materials import PIPES

DOUBTFUL_PIPE = msg("Is the pipe really of {alloy}, with no lining? {why}")


class MaterialRuleSet(RuleSet):
    def _exclude(
        self, grades: Iterable[Grade], why: Message, *, firm: bool = False, severity: Severity = Severity.DEVIATION
    ) -> None:
        """No body of these grades. A firm exclusion binds the data sheet's own choice too."""
        grades = tuple(grades)
        self.declare(Unfit(grades, firm, why=why, rule=self.firing))
        message = msg("A body of {body_material} does not serve. {why}", why=why)
        self.flag(flag("own_material") & column("body_material").is_in(*grades), severity, message)

    def _exclude_trim(self, stocks: Iterable[TrimStock], why: Message) -> None:
        self.declare(UnfitTrim(tuple(stocks), why=why))

    def _challenge_pipe(self, unfit: tuple[Grade, ...], why: Message) -> None:
        if (alloy := self._value(PipeAlloy)) and PIPES[alloy].match in unfit:
            self.query(DOUBTFUL_PIPE.filled(alloy=alloy, why=why))

    def _order(self, requirement: Requirement, why: Message) -> None:
        """A special requirement: it goes into the order line, and bids are checked for it."""
        if not self._knows(Special, requirement):
            self.declare(Special(requirement, requirement.label))
        self.note(why)

    def _is_gravest(self, trait: Trait, *gravest_first: Trait) -> bool:
        """A rule that several traits set off speaks once, for the gravest that the fluid has."""
        return trait is next(each for each in gravest_first if self._knows(Has, each))

    def _hard(self, why: Message) -> None:
        self.declare(HardTrim())
        self.note(msg("The trim must be hardened: {why}.", why=why))
