"""What a reactive, unstable or fouling fluid asks of a valve besides its materials."""

from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.special import Requirement
from valvewise.domain.units import BAR
from valvewise.domain.vocabulary import Feature, Seal, Severity, Style, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import Envelope, Fluid, Holds, LeastClass, PackingKind, Precaution, Welcome
from valvewise.kb.language.pyknow import MATCH, P, Rule
from valvewise.kb.language.rulebook import explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.tables.precautions import Care

_HEAVY_CLASS = 300
_HEAVY_PN_SHARE = 0.8  # PN 40 stands in for class 300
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
            column("pressure_class") >= _HEAVY_CLASS * _HEAVY_PN_SHARE,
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
            "Ammonia, amines, acetylene and reactive monomers allow no copper, even in the tubing and the accessories."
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
        msg("Sea water, waste water and cooling water block a drilled trim."),
    )
    @Rule(Precaution(Care.FOULS))
    def dirty_water_blocks_small_holes(self) -> None:
        self.declare(Welcome(Feature.LARGE_PASSAGE))
        self.flag(
            flag("drilled"),
            Severity.CAUTION,
            msg("Silt, scale and growth in this water block a drilled trim: it needs a strainer."),
        )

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
