"""What a rule about a duty can ask for. Whatever the data sheet states itself stays as it is."""

from collections.abc import Collection

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Characteristic, FailAction, LeakageClass, Style, Trait
from valvewise.kb.language.facts import (
    DutyCharacteristic,
    Has,
    Holds,
    Intermittent,
    Leakage,
    NoiseLimit,
    StrokeTime,
    Suits,
)
from valvewise.kb.rules.materials.verbs import MaterialRuleSet


class DutyRuleSet(MaterialRuleSet):
    def _usual(self, field: str, value: object, why: Message) -> None:
        self.assume(field, value, msg("Not given: {why}.", why=why))

    def _tight(self, why: Message, leakage: LeakageClass = LeakageClass.V) -> None:
        stated = self.work.whole.service.shutoff.leakage_class
        if stated is None and not self.all(Leakage):
            self.declare(Leakage(leakage))
            self._usual("shutoff.leakage_class", leakage, why)
        elif stated and stated.tightness < min(leakage.tightness, LeakageClass.V.tightness):
            message = msg("The data sheet's class {stated} is followed, although class {usual} is usual: {why}.")
            self.caution(message.filled(stated=stated, usual=leakage, why=why))

    def _seldom(self) -> None:
        """It flows only now and then, so it may be faster and louder."""
        policy, why = self.work.policy, msg("this duty flows only now and then")
        if self.work.whole.service.intermittent is False:
            return
        if self.declare(Intermittent()):
            self._usual("intermittent", msg("yes"), why)
        if not self.all(NoiseLimit):
            limit = float(max(policy.noise_limit, policy.intermittent_noise_limit))
            self.declare(NoiseLimit(limit))
            self._usual("noise_limit", Show.NOISE(limit), why)
            self.wonder("noise_limit", Show.NOISE(policy.noise_limit), Show.NOISE(limit + 5))

    def _quick(self, seconds: float, why: Message) -> None:
        if not self.all(StrokeTime):
            self.declare(StrokeTime(float(seconds)))
            self._usual("stroke_time", Show.TIME(seconds), why)

    def _fails(self, usual: FailAction) -> None:
        """The fail action is never guessed, but one that is unusual for the duty is questioned."""
        stated = self.work.whole.service.shutoff.fail
        if stated is None:
            self.note(msg("For this duty, {usual} is usual.", usual=usual))
        elif stated is not usual:
            self.query(msg("Is {stated} right? For this duty, {usual} is usual.", stated=stated, usual=usual))

    def _favour(self, styles: Collection[Style], why: Message) -> None:
        policy = self.work.policy
        # The duty also makes up for the points that its style loses in general.
        points = policy.weights.duty + min(policy.style_points[style] for style in styles)
        self._prefer("style", styles, points)
        self.note(why)

    def _characteristic(self, wanted: Characteristic, why: Message) -> None:
        self.declare(DutyCharacteristic(wanted), Suits(wanted))
        self._prefer("characteristic", (wanted,), self.work.policy.weights.duty)
        self.note(why)

    def _holds(self, medium: Medium) -> bool:
        """Whether that is news."""
        return not self._knows(Holds, medium) and bool(self.declare(Holds(medium)))

    def _treated_water(self) -> None:
        if self.work.whole.chemistry.media & {Medium.WATER, Medium.PURE_WATER} and self._holds(Medium.FEEDWATER):
            self.note(msg("The water is taken to carry a boiler's treatment chemicals."))

    def _carries(self, trait: Trait) -> None:
        if self.declare(Has(trait)):
            self._usual("fluid.traits", trait, msg("usual in this duty"))
