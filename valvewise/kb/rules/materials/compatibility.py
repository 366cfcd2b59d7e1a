"""What the table of compatibility says of the fluid, and the questions where it is silent."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.names import key_of
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Severity, Topic, Trait, squeezed
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Body,
    Envelope,
    Exposed,
    Fluid,
    Has,
    Holds,
    Pipe,
    PipeAlloy,
    Precaution,
    Specified,
    Thresholds,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule, W
from valvewise.kb.language.rulebook import ASSUME, explained
from valvewise.kb.rules.materials.verbs import DOUBTFUL_PIPE, MaterialRuleSet
from valvewise.kb.tables.compatibility import MILD_MEDIA, Compatibility, Exposure, OwnEntry, Wetted, cited
from valvewise.kb.tables.materials import COPPER_ALLOYS, MATERIALS, PIPES, RUSTING, grades_of
from valvewise.kb.tables.precautions import care_for


def _is_about(entry: OwnEntry, exposure: Exposure) -> bool:
    """A company's entry may name the fluid as the data sheet does, by any name that we know it by, or by its medium."""
    return (
        squeezed(entry.fluid) in exposure.names
        or Medium.meant_by(entry.fluid) in exposure.media
        or key_of(entry.fluid) in exposure.names
    )


def attacked_by(fluid: Compatibility, family: str, part: Wetted) -> Message | None:
    """How the fluid attacks a material, if it does."""
    ruling = fluid.ruling(family, part)
    if ruling is None or ruling.attack is None:
        return None
    return msg(
        "In {fluid} at {temperature} it risks {attack} ({source}).",
        fluid=ruling.fluid,
        temperature=Show.TEMPERATURE(fluid.exposure.temperature),
        attack=ruling.attack,
        source=cited(ruling),
    )


def _is_mild(fluid: Compatibility) -> bool:
    return MILD_MEDIA.issuperset(fluid.exposure.media)


class CompatibilityRules(MaterialRuleSet):
    @explained(
        "material.exposure",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("Materials are judged by the fluid's media, at its concentration and the hottest case."),
    )
    @Rule(Fluid(), Envelope(hottest=MATCH.hottest), Thresholds(), salience=ASSUME)
    def fluid_meets_the_materials(self, hottest: float) -> None:
        whole = self.work.whole
        names = frozenset({squeezed(whole.service.fluid.name or ""), *whole.chemistry.keys})
        media = tuple(sorted({fact[0] for fact in self.all(Holds)}))
        exposure = Exposure(media, names, whole.chemistry.concentration or (1.0 if whole.is_neat else None), hottest)
        own = [entry for entry in self.work.policy.compatibility if _is_about(entry, exposure)]
        # An unknown fluid in a stated pipe has that pipe to vouch for it. One that we know has only the table.
        fluid = Compatibility(exposure, own)
        self.declare(Exposed(fluid, judged=fluid.knows_the_fluid or whole.chemistry.recognized_as is not None))
        for care in care_for(media, whole.chemistry.keys, frozenset(fact[0] for fact in self.all(Has))):
            self.declare(Precaution(care))

    @explained(
        "material.attack",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("No wetted part is of a material that the fluid attacks."),
    )
    @Rule(Exposed(MATCH.fluid, judged=True))
    def fluid_attacks_some_bodies(self, fluid: Compatibility) -> None:
        by_reason: dict[Message, list[Grade]] = {}
        for grade, material in MATERIALS.items():
            if why := attacked_by(fluid, material.family, Wetted.BODY):
                by_reason.setdefault(why, []).append(grade)
        for why, grades in by_reason.items():
            self._exclude(grades, why, firm=True)

    @explained(
        "material.vouched",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("A body passes where the table says that it suits the fluid. Where the table is silent, ask."),
    )
    @Rule(Exposed(MATCH.fluid, judged=True), Body(MATCH.grade))
    def body_needs_a_voucher(self, fluid: Compatibility, grade: Grade) -> None:
        silent = [each for each, material in MATERIALS.items() if fluid.ruling(material.family, Wetted.BODY) is None]
        hottest = Show.TEMPERATURE(fluid.exposure.temperature)
        self.flag(
            column("body_material").is_in(*silent),
            Severity.QUERY,
            msg(
                "Does a body of {body_material} suit this fluid at {temperature}? Nothing in our tables vouches for it.",
                temperature=hottest,
            ),
        )
        if (ruling := fluid.ruling(MATERIALS[grade].family, Wetted.BODY)) and not ruling.attack:
            message = msg(
                "{grade} suits {fluid} at {temperature} ({source}).", temperature=hottest, source=cited(ruling)
            )
            self.note(message.filled(grade=grade, fluid=fluid.exposure.media or ruling.fluid))

    @explained(
        "material.pipe_attacked",
        Topic.MATERIAL,
        sources.COMPATIBILITY,
        msg("A stated pipe material that the fluid attacks is challenged."),
    )
    @Rule(
        PipeAlloy(MATCH.alloy),
        Exposed(MATCH.fluid),
        TEST(lambda alloy, fluid: fluid.attacks(PIPES[alloy].family, Wetted.PIPE)),
    )
    def pipe_is_attacked(self, alloy: Alloy, fluid: Compatibility) -> None:
        if fluid.exposure.media == (Medium.FOOD,) and not self._knows(Has, Trait.HYGIENIC):
            return  # a mill's raw juice, molasses and crude oils run in steel
        why = attacked_by(fluid, PIPES[alloy].family, Wetted.PIPE)
        self.query(DOUBTFUL_PIPE.filled(alloy=alloy, why=why))

    @explained(
        "material.aerated_brine",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A brine is taken to hold oxygen unless its name says otherwise. Where that rules out duplex steel, ask."),
    )
    @Rule(Holds(Medium.BRINE), Exposed(MATCH.fluid), Body(MATCH.grade), AS.specified << Specified())
    def brine_may_be_free_of_oxygen(self, fluid: Compatibility, grade: Grade, specified: Specified) -> None:
        if fluid.is_own(MATERIALS[grade].family, Wetted.BODY):
            return
        self.assume(
            "fluid.name", msg("aerated brine"), msg("Not given: dissolved oxygen is the worse case for metals.")
        )
        pipe = self._value(PipeAlloy)
        settled = specified.get("material") is grade or (pipe and fluid.suits(PIPES[pipe].family, Wetted.PIPE))
        if not (settled or fluid.suits("duplex", Wetted.BODY)):
            message = msg(
                'Does the brine hold dissolved oxygen? The materials are chosen as if it did. Without it, as in most produced water and desalter brine, a duplex steel often serves: then add "deaerated" to the fluid\'s name.'
            )
            self.query(message)

    @explained(
        "material.stainless",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "A hygienic service, or one that is corrosive in a way that our table does not know, needs at least a stainless body."
        ),
    )
    @Rule(
        Has(MATCH.trait & (L(Trait.CORROSIVE) | L(Trait.HYGIENIC))),
        Exposed(MATCH.fluid),
        TEST(lambda trait, fluid: trait is Trait.HYGIENIC or _is_mild(fluid)),
    )
    def body_is_stainless(self, trait: Trait, fluid: Compatibility) -> None:
        why = msg("The fluid is marked {trait}: the body must be at least of stainless steel.", trait=trait)
        lesser = grades_of(*RUSTING, *COPPER_ALLOYS, Alloy.RUBBER_LINED)
        self._exclude((each for each in lesser if not fluid.is_own(MATERIALS[each].family, Wetted.BODY)), why)

    @explained(
        "material.compatibility",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("What makes a fluid corrosive is asked for, never guessed."),
    )
    @Rule(
        Has(Trait.CORROSIVE),
        Exposed(MATCH.fluid & P(_is_mild)),
        Body(MATCH.grade),
        NOT(Specified(material=W())),
        TEST(lambda fluid, grade: not fluid.is_own(MATERIALS[grade].family, Wetted.BODY)),
    )
    def compatibility_is_a_question(self, grade: Grade) -> None:
        self.ask(
            "design.material",
            msg(
                "Which material resists this fluid? {grade} is only a starting point: confirm it, and state the body material.",
                grade=grade,
            ),
        )

    @explained(
        "material.unknown_fluid",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("With neither a known fluid nor the pipe's material, the body material is a question."),
    )
    @Rule(Exposed(judged=False), NOT(Pipe(material=W())), NOT(Specified(material=W())), NOT(Has(Trait.CORROSIVE)))
    def nothing_vouches_for_the_body(self) -> None:
        self.ask(
            "pipe.material",
            msg(
                "Does the body material suit this fluid? The fluid is not a known one, and the pipe's material is not given. State the pipe material."
            ),
        )

    @explained(
        "material.pipe_vouches",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("In a fluid that is not known, the pipe's material is taken to suit."),
    )
    @Rule(Exposed(judged=False), PipeAlloy(MATCH.alloy), NOT(Has(Trait.CORROSIVE)))
    def pipe_vouches_for_the_body(self, alloy: Alloy) -> None:
        self.assume(
            "design.material",
            alloy,
            msg("The fluid is not a known one: what suits the pipe is taken to suit the valve."),
        )
