"""What a reactive, unstable or fouling fluid asks of a valve besides its materials."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.special import Requirement
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Feature, Seal, Severity, Style, Topic, Trait
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Envelope,
    Fluid,
    Has,
    Holds,
    Hydrogen,
    LeastClass,
    PackingKind,
    PipeAlloy,
    Precaution,
    Specified,
    Welcome,
)
from valvewise.kb.language.pyknow import MATCH, NOT, P, Rule, W
from valvewise.kb.language.rulebook import explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.rules.patterns import HOT_FOR_SULFUR
from valvewise.kb.tables.materials import CARBON_STEELS, IRONS, grades_of
from valvewise.kb.tables.precautions import Care
from valvewise.kb.tables.ratings import PN_SHARE

_HEAVY_CLASS = 300
_ACETYLENE_STABLE_BELOW = 1 * BAR  # gauge


class PrecautionRules(MaterialRuleSet):
    @explained(
        "material.dried",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fluid that is harmless to steel only while it is dry takes a degreased and dried valve."),
    )
    @Rule(Precaution(Care.DRY))
    def dry_fluid_needs_a_dry_valve(self) -> None:
        self._order(
            Requirement.DEGREASING,
            msg(
                "The materials hold only while the fluid is dry and clean: the valve is degreased, and dried after its pressure test."
            ),
        )

    @explained(
        "rating.least_class",
        Topic.RATING,
        sources.PRACTICE,
        msg("Chlorine, phosgene and other lethal acid gases take at least class 300, for its stiffer flanges."),
    )
    @Rule(Precaution(Care.HEAVY), salience=1)
    def lethal_gas_needs_a_heavy_body(self) -> None:
        least = class_name(_HEAVY_CLASS)
        self.declare(LeastClass(_HEAVY_CLASS))
        self.note(msg("Valves for this fluid are of at least {least}, whatever the pressure.", least=least))
        self.require(
            column("pressure_class") >= _HEAVY_CLASS * PN_SHARE,
            msg("Its {class_words} is below the {least} that this fluid takes.", least=least),
        )

    @explained(
        "style.cavity",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A liquid that expands, decomposes or sets when it is shut in takes no valve with a closed cavity."),
    )
    @Rule(Precaution(Care.NO_CAVITY), Fluid(liquid=True))
    def liquid_must_not_be_shut_in(self) -> None:
        self.flag(
            column("style").is_in(Style.BALL, Style.PLUG),
            Severity.CAUTION,
            msg("Liquid shut in its cavity can burst it: the cavity must be vented."),
        )

    @explained(
        "material.no_copper",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "Ammonia, amines, acetylene, cyanides and reactive monomers allow no copper, even in the tubing and the accessories."
        ),
    )
    @Rule(Precaution(Care.NO_COPPER))
    def copper_is_kept_away(self) -> None:
        self._order(Requirement.NO_COPPER, msg("With this fluid, no part may be of copper or its alloys."))

    @explained("material.no_graphite", Topic.MATERIAL, sources.PRACTICE, msg("A strong oxidizer burns graphite away."))
    @Rule(Precaution(Care.NO_GRAPHITE), PackingKind(Seal.GRAPHITE))
    def oxidizer_burns_graphite(self) -> None:
        self.query(msg("What can replace the graphite packing, gaskets and rings? This fluid oxidizes graphite."))

    @explained(
        "style.polymer",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A reactive monomer polymerizes where it stands still, as it does behind a cage."),
    )
    @Rule(Precaution(Care.POLYMERIZES))
    def monomer_needs_a_swept_body(self) -> None:
        self.declare(Welcome(Feature.LARGE_PASSAGE))
        self.flag(flag("cage"), Severity.CAUTION, msg("Polymer would form behind its cage, and seize the plug."))

    @explained(
        "style.fouling",
        Topic.STYLE,
        sources.PRACTICE,
        msg("Dirty water and heavy oil block a drilled trim."),
    )
    @Rule(Precaution(Care.FOULS))
    def deposits_block_small_holes(self) -> None:
        self.declare(Welcome(Feature.LARGE_PASSAGE))
        self.flag(
            flag("drilled"),
            Severity.CAUTION,
            msg("Deposits from this fluid block a drilled trim: it needs a strainer."),
        )

    @explained(
        "material.pyrophoric",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fluid that ignites in air needs a bellows seal."),
    )
    @Rule(Precaution(Care.PYROPHORIC))
    def pyrophoric_fluid_needs_bellows(self) -> None:
        self._order(
            Requirement.BELLOWS, msg("A leak would ignite by itself: order a bellows seal, with packing behind it.")
        )

    @explained(
        "material.sulfidation",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("The sulfur in a hot crude or a sour hydrocarbon corrodes steel with less than 5 % of chromium."),
    )
    @Rule(Precaution(Care.SULFUR), NOT(Hydrogen()), *HOT_FOR_SULFUR)
    def hot_sulfur_takes_chromium(self, most: float) -> None:
        why = msg("The sulfur in this fluid corrodes it above {limit}.", limit=Show.TEMPERATURE(most))
        unfit = grades_of(*IRONS, *CARBON_STEELS, Alloy.CHROME_MOLY)
        self._exclude(unfit, why, severity=Severity.QUERY)
        self._challenge_pipe(unfit, why)

    @explained(
        "material.sulfur_unknown",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Whether a hot distillate still holds its sulfur is a question, unless the pipe's material answers it."),
    )
    @Rule(
        Precaution(Care.MAYBE_SULFUR),
        NOT(Has(Trait.SOUR)),
        NOT(PipeAlloy()),
        NOT(Specified(material=W())),
        *HOT_FOR_SULFUR,
    )
    def hot_distillate_may_hold_sulfur(self, most: float) -> None:
        message = msg(
            "Does the fluid hold sulfur? None is allowed for; above {limit} it would call for 5Cr steel or better. State the pipe material."
        )
        self.ask("pipe.material", message.filled(limit=Show.TEMPERATURE(most)), plausible=(Alloy.CHROME_5,))

    @explained(
        "material.acetylene",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Acetylene under pressure can decompose explosively, without any air."),
    )
    @Rule(Holds(Medium.ACETYLENE), Envelope(p1=MATCH.p1 & P(lambda p1: p1 > _ACETYLENE_STABLE_BELOW)))
    def acetylene_may_decompose(self, p1: float) -> None:
        self.query(
            msg(
                "Has decomposition been assessed? Above about {limit}, acetylene can explode without air, at many times its pressure; the service reaches {p1}. The class given does not allow for that.",
                limit=Show.GAUGE(_ACETYLENE_STABLE_BELOW),
                p1=Show.GAUGE(p1),
            )
        )
