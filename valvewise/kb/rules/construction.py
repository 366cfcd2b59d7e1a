"""The rest of the valve: trim material, packing, bonnet and ends."""

from valvewise.domain.materials import Alloy
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.vocabulary import Ends, Phase, Seal, Style, Topic, Trait, Trim
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Body,
    Bonnet,
    Candidate,
    DesignTemperature,
    EndsKind,
    Envelope,
    Fluid,
    HardTrim,
    Has,
    MinTemperature,
    NoPtfe,
    PackingKind,
    Rating,
    Specified,
    Thresholds,
    TrimMaterial,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, L, Rule, W
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained


class ConstructionRules(RuleSet):
    def _harden(self, why: Message) -> None:
        self.declare(HardTrim())
        self.note(msg("The trim must be hardened: {why}.", why=why))

    @explained(
        "material.hard_for_drop",
        Topic.MATERIAL,
        sources.campo_lopez("9.2.3"),
        msg("A high drop needs a hardened trim."),
    )
    @Rule(
        Envelope(drop=MATCH.drop),
        Thresholds(hard_trim_drop=MATCH.most),
        TEST(lambda drop, most: drop > most * (1 + 1e-9)),
    )
    def high_drop_wears_the_trim(self, drop: float, most: float) -> None:
        self._harden(msg("the drop reaches {drop}, above {limit}", drop=Show.DROP(drop), limit=Show.DROP(most)))

    @explained(
        "material.hard_for_steam", Topic.MATERIAL, sources.campo_lopez("9.2.3"), msg("Steam needs a hardened trim.")
    )
    @Rule(Fluid(phase=Phase.STEAM))
    def steam_wears_the_trim(self) -> None:
        self._harden(msg("steam cuts soft metal"))

    @explained(
        "material.hard_for_heat",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Hot stainless parts gall unless they are hardened."),
    )
    @Rule(
        Envelope(hottest=MATCH.hottest),
        Thresholds(hard_trim_temperature=MATCH.most),
        TEST(lambda hottest, most: hottest > most),
    )
    def heat_galls_the_trim(self, hottest: float) -> None:
        self._harden(msg("plain stainless steel galls at {temperature}", temperature=Show.TEMPERATURE(hottest)))

    @explained(
        "material.hard_for_droplets",
        Topic.MATERIAL,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("Flashing and two-phase flow need a hardened trim."),
    )
    @Rule(Fluid(mixture=True))
    def droplets_wear_the_trim(self) -> None:
        self._harden(msg("fast droplets erode it"))

    @explained("material.hard_for_solids", Topic.MATERIAL, sources.PRACTICE, msg("Solids need a hardened trim."))
    @Rule(Has(Trait.SLURRY))
    def solids_wear_the_trim(self) -> None:
        self._harden(msg("the fluid carries solids"))

    @explained(
        "material.hard_for_cavitation",
        Topic.MATERIAL,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("A trim that cavitates, or is made to control cavitation, is hardened."),
    )
    @Rule(
        Candidate(cavitating=MATCH.cavitating, trim=MATCH.trim),
        TEST(lambda cavitating, trim: cavitating or trim is Trim.ANTI_CAVITATION),
    )
    def cavitation_wears_the_trim(self) -> None:
        self._harden(msg("cavitation pits soft metal"))

    @explained(
        "material.trim_hard",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A hardened trim is stainless steel faced with a cobalt alloy, which also suits sour service."),
    )
    @Rule(Candidate(style=~L(Style.DIAPHRAGM)), HardTrim(), Body(alloy=MATCH.alloy))
    def trim_is_hard_faced(self, alloy: Alloy) -> None:
        self.declare(
            TrimMaterial(msg("{metal}, hardened with Alloy 6 facing", metal=_trim_metal(alloy)), hardened=True)
        )

    @explained(
        "material.trim_plain",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Otherwise the trim is plain stainless steel, or a diaphragm valve's elastomer."),
    )
    @Rule(Candidate(style=MATCH.style), NOT(TrimMaterial()), Body(alloy=MATCH.alloy), salience=DECIDE)
    def trim_is_plain(self, style: Style, alloy: Alloy) -> None:
        material = msg("elastomer diaphragm, to suit the fluid") if style is Style.DIAPHRAGM else _trim_metal(alloy)
        self.declare(TrimMaterial(material, hardened=False))

    @explained(
        "material.graphite_packing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Outside PTFE's range, the packing is graphite."),
    )
    @Rule(NoPtfe())
    def packing_is_graphite(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))

    @explained(
        "material.fire_safe",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A fire-safe valve has graphite packing and gaskets."),
    )
    @Rule(Specified(fire_safe=True))
    def fire_safe_needs_graphite(self) -> None:
        self.declare(PackingKind(Seal.GRAPHITE))
        self.note(
            msg(
                "Fire-safe: graphite packing and gaskets, a metal back-up to any soft seat, and a fire test certificate."
            )
        )
        self.require(column("packing") != Seal.PTFE, msg("Its PTFE packing is not fire-safe."))

    @explained(
        "material.flammable", Topic.MATERIAL, sources.PRACTICE, msg("A flammable fluid may call for a fire-safe valve.")
    )
    @Rule(Has(Trait.FLAMMABLE), NOT(Specified(fire_safe=W())))
    def flammable_may_need_fire_safe(self) -> None:
        self.note(
            msg(
                "The fluid is flammable: if the valve stands in a fire zone, set design.fire_safe. Emission rules may call for low-emission packing."
            )
        )

    @explained(
        "material.ptfe_packing",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Within its range, PTFE packing has the least friction."),
    )
    @Rule(DesignTemperature(), NOT(PackingKind()), salience=DECIDE)
    def packing_is_ptfe(self) -> None:
        self.declare(PackingKind(Seal.PTFE))

    @explained(
        "material.low_emission",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("A toxic fluid needs low-emission packing or a bellows."),
    )
    @Rule(Has(Trait.TOXIC))
    def toxic_fluid_must_not_escape(self) -> None:
        self.note(msg("The fluid is toxic: order live-loaded low-emission packing, or a bellows seal."))

    @explained(
        "material.extension_bonnet",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("An extension bonnet keeps the packing away from great heat or cold."),
    )
    @Rule(
        Envelope(hottest=MATCH.hottest),
        MinTemperature(MATCH.coldest),
        Thresholds(
            extension_bonnet_above=MATCH.most, extension_bonnet_below=MATCH.least, cryogenic_below=MATCH.cryogenic
        ),
        TEST(lambda hottest, coldest, most, least: hottest > most or coldest < least),
    )
    def bonnet_is_extended(self, hottest: float, coldest: float, least: float, cryogenic: float) -> None:
        bonnet = msg("cryogenic extension bonnet") if coldest < cryogenic else msg("extension bonnet")
        self.declare(Bonnet(bonnet))
        self.note(
            msg(
                "To keep the packing away from {temperature}: {bonnet}.",
                temperature=Show.TEMPERATURE(coldest if coldest < least else hottest),
                bonnet=bonnet,
            )
        )

    @explained(
        "material.plain_bonnet", Topic.MATERIAL, sources.PRACTICE, msg("Otherwise the bonnet is the standard one.")
    )
    @Rule(DesignTemperature(), NOT(Bonnet()), salience=DECIDE)
    def bonnet_is_standard(self) -> None:
        self.declare(Bonnet(msg("standard bonnet")))

    @explained(
        "material.ends",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg(
            "Unless specified, ends are flanged, with ring joints in the high classes, or clamped in hygienic service."
        ),
    )
    @Rule(
        Rating(MATCH.pressure_class),
        NOT(Specified(ends=W())),
        Thresholds(ring_joint_from_class=MATCH.ring_joint),
        salience=DECIDE,
    )
    def ends_are_flanged(self, pressure_class: int, ring_joint: int) -> None:
        clamped = any(fact[0] is Trait.HYGIENIC for fact in self.all(Has)) and pressure_class == PRESSURE_CLASSES[0]
        facing = msg("ring-joint flanges") if pressure_class >= ring_joint else msg("raised-face flanges")
        self.declare(EndsKind(Ends.CLAMP if clamped else Ends.FLANGED))
        self.assume(
            "design.ends", Ends.CLAMP if clamped else facing, msg("Not given: usual for this class and service.")
        )


def _trim_metal(body: Alloy) -> Message:
    return Alloy.DUPLEX.label if body is Alloy.DUPLEX else msg("316 stainless steel")
