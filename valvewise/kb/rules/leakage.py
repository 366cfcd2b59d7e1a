"""Seat leakage: which seats, plugs and seals reach the class at the service's temperatures."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.vocabulary import LeakageClass, Plug, Seal, Seat, Severity, Style, Topic
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, unstated
from valvewise.kb.language.facts import (
    Candidate,
    Construction,
    HardTrim,
    Leakage,
    NoPtfe,
    NoSoftSeat,
    SealKind,
    SeatKind,
    Task,
)
from valvewise.kb.language.pyknow import AS, MATCH, L, Rule
from valvewise.kb.language.rulebook import RuleSet, explained
from valvewise.kb.rules.materials.polymer_limits import ALWAYS_SOFT
from valvewise.kb.rules.patterns import ANY_BALANCED, NOT_FLEXIBLE

_TIGHT = L(LeakageClass.V) | L(LeakageClass.VI)
# Styles whose metal seats are lapped for class V.
_LAPPED = (Style.GLOBE, Style.ANGLE)
_UNLAPPED_METAL = (column("seat") == Seat.METAL) & ~column("style").is_in(*_LAPPED)


def _needs_soft_seat(style: Style, leakage: LeakageClass, in_metal: LeakageClass | None) -> bool:
    if in_metal:
        return leakage.tightness > in_metal.tightness
    return style in ALWAYS_SOFT or leakage is LeakageClass.VI or (leakage is LeakageClass.V and style not in _LAPPED)


class LeakageRules(RuleSet):
    @explained(
        "leakage.class",
        Topic.LEAKAGE,
        sources.LEAKAGE,
        msg("A valve's leakage class is at least as tight as the one required."),
    )
    @Rule(Leakage(MATCH.required))
    def valve_is_tight_enough(self, required: LeakageClass) -> None:
        self.require(
            column("tightness") >= required.tightness,
            msg("It reaches leakage class {leakage_class}; class {required} is required.", required=required),
        )

    @explained(
        "leakage.soft_seat",
        Topic.LEAKAGE,
        sources.PRACTICE,
        msg(
            "Class VI needs a soft seat or, in a globe or angle valve, a specially lapped metal one; and no pilot plug."
        ),
    )
    @Rule(Leakage(LeakageClass.VI))
    def class_vi_needs_a_soft_seat(self) -> None:
        self.flag(
            _UNLAPPED_METAL & unstated("leakage_class"),
            Severity.DEVIATION,
            msg("In this style a metal seat does not reach class VI."),
            "leakage_class",
        )
        self.require(column("plug") != Plug.PILOT, msg("A pilot plug does not reach class VI."))

    @explained(
        "leakage.conflict",
        Topic.LEAKAGE,
        sources.both(sources.HANDBOOK, sources.PRACTICE),
        msg("Where no soft seat stands the temperature, class VI takes a metal seat with a much higher seat load."),
    )
    @Rule(Leakage(LeakageClass.VI), NoSoftSeat(MATCH.temperature))
    def class_vi_takes_a_metal_seat(self, temperature: float) -> None:
        self.note(
            msg(
                "No soft seat stands {temperature}, so class VI takes a specially lapped metal seat, with its higher seat load.",
                temperature=Show.TEMPERATURE(temperature),
            )
        )

    @explained(
        "leakage.metal_vi",
        Topic.LEAKAGE,
        sources.PRACTICE,
        msg("A metal seat can be ordered to class VI, but few makers offer it and it does not stay that tight."),
    )
    @Rule(Construction(LeakageClass.VI), SeatKind(Seat.METAL), Leakage(LeakageClass.VI))
    def metal_class_vi_is_special(self) -> None:
        self.query(
            msg(
                "Class VI on a metal seat is a special order, and wear soon loosens it. Have the maker confirm it with a test record; or would class V, or an isolation valve, do?"
            )
        )

    @explained(
        "leakage.metal_on_offer",
        Topic.LEAKAGE,
        sources.CATALOG,
        msg("Where no soft seat can be used, a product reaches only the class that its maker offers in metal."),
    )
    @Rule(Leakage(MATCH.required), NoSoftSeat(MATCH.temperature))
    def metal_seat_is_tight_enough(self, required: LeakageClass, temperature: float) -> None:
        self.require(
            column("metal_tightness") >= required.tightness,
            msg(
                "With a metal seat it reaches class {metal_leakage_class}, and no soft seat stands {temperature}; class {required} is required.",
                temperature=Show.TEMPERATURE(temperature),
                required=required,
            ),
        )

    @explained(
        "leakage.metal_rotary",
        Topic.LEAKAGE,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("With a metal seat, only globe and angle valves are taken to reach class V."),
    )
    @Rule(Leakage(LeakageClass.V))
    def metal_rotary_seats_stop_at_iv(self) -> None:
        self.flag(
            _UNLAPPED_METAL & unstated("leakage_class"),
            Severity.DEVIATION,
            msg("In this style a metal seat does not reach class V."),
            "leakage_class",
        )
        self.flag(
            _UNLAPPED_METAL & (column("tightness") >= LeakageClass.V.tightness),
            Severity.QUERY,
            msg("Class V with a metal seat is unusual in this style. Ask for the test record."),
        )

    @explained(
        "leakage.no_soft_rotary",
        Topic.LEAKAGE,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("Where no soft seat stands the temperature, classes V and VI exclude rotary and three-way valves."),
    )
    @Rule(Leakage(MATCH.required & _TIGHT), NoSoftSeat(MATCH.temperature))
    def hot_class_v_needs_a_globe(self, required: LeakageClass, temperature: float) -> None:
        self.flag(
            ~column("style").is_in(*_LAPPED) & unstated("seat") & unstated("leakage_class"),
            Severity.DEVIATION,
            msg(
                "This style needs a soft seat for class {required}, and none stands {temperature}.",
                required=required,
                temperature=Show.TEMPERATURE(temperature),
            ),
            "seat",
        )

    @explained(
        "leakage.graphite_seal",
        Topic.LEAKAGE,
        sources.campo_lopez("9.2.3"),
        msg("A balanced plug leaks past its seal, and graphite rings do not reach class V."),
    )
    @Rule(Leakage(MATCH.required & _TIGHT))
    def graphite_rings_stop_at_iv(self, required: LeakageClass) -> None:
        rings = (column("seal") == Seal.GRAPHITE) & (column("plug") == Plug.BALANCED)
        self.flag(
            rings,
            Severity.DEVIATION,
            msg("A balanced plug with graphite rings does not reach class {required}.", required=required),
        )

    @explained(
        "leakage.pilot_plug",
        Topic.LEAKAGE,
        sources.campo_lopez("9.2.3"),
        msg("Without PTFE, a balanced valve reaches class V through a pilot plug or a metal seal."),
    )
    @Rule(Leakage(MATCH.required & _TIGHT), NoPtfe(MATCH.temperature))
    def hot_class_v_needs_a_pilot(self, required: LeakageClass, temperature: float) -> None:
        at = Show.TEMPERATURE(temperature)
        if required is LeakageClass.V:
            self.note(
                msg(
                    "Class V at {temperature} needs an unbalanced plug, a pilot plug or a metal seal: graphite rings leak more.",
                    temperature=at,
                )
            )
        self.flag(
            (column("plug") == Plug.BALANCED) & unstated("seal"),
            Severity.DEVIATION,
            msg(
                "At {temperature} its balanced plug would have graphite rings, which do not reach class V.",
                temperature=at,
            ),
            "seal",
        )

    @explained(
        "leakage.as_built",
        Topic.LEAKAGE,
        sources.LEAKAGE,
        msg("A valve is ordered in the class required; one that is offered keeps its own."),
    )
    @Rule(AS.valve << Candidate(), Leakage(MATCH.required), Task(MATCH.job))
    def candidate_takes_a_class(self, valve: Candidate, required: LeakageClass, job: Job) -> None:
        own = valve.get("leakage_class", required)
        # A maker's range is ordered no tighter than is asked.
        chosen = job is Job.SELECT or ("metal_leakage_class" in valve and own.tightness > required.tightness)
        self.declare(Construction(required if chosen else own))

    @explained(
        "leakage.seat",
        Topic.LEAKAGE,
        sources.PRACTICE,
        msg("The seat is of metal, unless the class or the style needs a soft one."),
    )
    @Rule(AS.valve << Candidate(style=MATCH.style), Construction(MATCH.leakage))
    def seat_suits_the_class(self, valve: Candidate, style: Style, leakage: LeakageClass) -> None:
        soft = _needs_soft_seat(style, leakage, valve.get("metal_leakage_class")) and not self.all(NoSoftSeat)
        self.declare(SeatKind(valve.get("seat", Seat.SOFT if soft else Seat.METAL)))

    @explained(
        "leakage.soft_seat_wear",
        Topic.LEAKAGE,
        sources.PRACTICE,
        msg("A soft seat wears quickly where the trim needs hardening."),
    )
    @Rule(SeatKind(Seat.SOFT), HardTrim(), Candidate(style=NOT_FLEXIBLE))
    def soft_seat_wears(self) -> None:
        self.caution(msg("A soft seat wears quickly in this service: ask for one that is shielded from the flow."))

    @explained(
        "leakage.seal",
        Topic.LEAKAGE,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg(
            "A balanced plug's seal is of PTFE within its range, and otherwise of graphite; a pilot plug's is of metal."
        ),
    )
    @Rule(AS.valve << Candidate(plug=MATCH.plug & ANY_BALANCED))
    def plug_seal_suits_the_temperature(self, valve: Candidate, plug: Plug) -> None:
        usual = Seal.METAL if plug is Plug.PILOT else Seal.GRAPHITE if self.all(NoPtfe) else Seal.PTFE
        self.declare(SealKind(valve.get("seal", usual)))
