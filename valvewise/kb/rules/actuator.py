"""The load on the actuator, term by term, and the smallest actuator that carries it."""

import math

from valvewise.catalogs.records import Actuator
from valvewise.domain.messages import Show, msg
from valvewise.domain.units import BAR, INCH
from valvewise.domain.vocabulary import (
    FLEXIBLE,
    ActuatorType,
    LeakageClass,
    Plug,
    Seal,
    Seat,
    Severity,
    Style,
    Topic,
    Trait,
)
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    AirSupply,
    Candidate,
    Construction,
    Drive,
    Envelope,
    Fail,
    FlowDirection,
    Has,
    Leader,
    Load,
    NoPtfe,
    PackingKind,
    Rival,
    SeatKind,
    ShutoffDrop,
    Sought,
    Task,
    Thresholds,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, Rule
from valvewise.kb.language.rulebook import DECIDE, SETTLE, RuleSet, explained
from valvewise.kb.rules.patterns import ANY_BALANCED
from valvewise.kb.tables import loads
from valvewise.kb.tables.actuators import POINT_NAMES, Stroke, smallest

_OURS = Task(L(Job.SELECT) | L(Job.SIZE))
FOR_THE_WORST_PLUG = msg("{finding} That is with an unbalanced, full-size plug: state the plug and the port.")
_TERM, _AT_POINT = msg("{name} {force}"), msg("{point} {output} for {load}")


def shown(load: float, rotary: bool) -> object:
    return Show.TORQUE(load) if rotary else Show.FORCE(load)


def shaft_limit(valve: Candidate) -> float:
    return float(valve.get("max_torque") or loads.torque_factors(valve["style"], valve["size"]).shaft_limit)


def is_large(actuator: Actuator, largest_area: float) -> bool:
    """Whether a linear pneumatic actuator is a piston, or a diaphragm beyond the usual sizes."""
    return actuator.type is ActuatorType.PISTON or (actuator.output_per_pressure or 0) > largest_area * (1 + 1e-9)


class ActuatorRules(RuleSet):
    def _seat_load(self, seat: Seat, leakage: LeakageClass, port: float, shutoff: float) -> float:
        policy = self.work.policy
        if seat is Seat.SOFT:
            return policy.soft_seat_load
        lapped = policy.class_v_seat_load + policy.class_v_seat_load_per_bar * shutoff / BAR
        if leakage is LeakageClass.V:
            return lapped
        return max(loads.metal_seat_load(leakage, port), lapped if leakage is LeakageClass.VI else 0.0)

    def _declare_load(self, needs: Stroke, factor: float, **fields: object) -> Stroke:
        points = Stroke(*(factor * each for each in needs))
        self.declare(Load(points=points, seated=max(points[:2]), open_end=max(points[2:]), **fields))
        return points

    @explained(
        "actuator.thrust",
        Topic.ACTUATOR,
        sources.HANDBOOK,
        msg(
            "Thrust is the unbalanced area times the shut-off drop, plus seat load and friction, times a safety factor."
        ),
    )
    @Rule(
        AS.valve << Candidate(rotary=False),
        Construction(MATCH.leakage),
        SeatKind(MATCH.seat),
        FlowDirection(closes=MATCH.closes),
        PackingKind(MATCH.packing),
        ShutoffDrop(MATCH.shutoff),
        Envelope(drop=MATCH.flowing, p1=MATCH.p1),
        Thresholds(actuator_safety_factor=MATCH.factor),
    )
    def thrust_is_the_sum_of_its_terms(
        self,
        valve: Candidate,
        leakage: LeakageClass,
        seat: Seat,
        closes: bool,
        packing: Seal,
        shutoff: float,
        flowing: float,
        p1: float,
        factor: float,
    ) -> None:
        policy, port, plug, shutoff = self.work.policy, valve["port"], valve.get("plug"), max(shutoff, flowing)
        stem, stroke = loads.stem_and_stroke(valve["size"], valve["pressure_class"])
        share = {Plug.BALANCED: policy.balanced_area, Plug.PILOT: policy.pilot_area}.get(plug, 1.0)
        area = max(math.pi / 4 * port**2 * share, math.pi / 4 * (stem * INCH) ** 2)
        packing = valve.get("packing", packing)
        friction = [(msg("packing friction"), loads.packing_friction(stem, packing, valve["pressure_class"]))]
        if share < 1:
            friction.append((msg("seal friction"), math.pi * port * policy.seal_friction))
        if valve["style"] is Style.PINCH:
            stroke, friction = loads.PINCH_STROKE * port, [(msg("stiffness of the sleeve"), loads.SLEEVE_LOAD * port)]
        if valve["style"] in FLEXIBLE:
            # The line's own pressure, not just the drop, pushes on a sleeve or a diaphragm.
            shutoff, flowing = max(shutoff, p1), max(flowing, p1)
        terms = (
            (msg("unbalance"), area * shutoff),
            (msg("seat load"), math.pi * port * self._seat_load(seat, leakage, port, shutoff)),
            *friction,
        )
        sliding, seating = sum(force for _, force in friction), sum(force for _, force in terms)
        if valve["style"] is Style.THREE_WAY:
            # The plug seats at both ends, and one path or the other holds it there.
            needs = Stroke(seating, sliding + area * shutoff, seating, sliding + area * shutoff)
        else:
            # What a balanced plug leaves unbalanced may act either way. No help from the flow is ever counted on.
            held_shut = area if closes or share < 1 else 0.0
            held_open = area if not closes or share < 1 else 0.0
            needs = Stroke(
                seating, sliding + held_shut * shutoff, sliding + held_shut * flowing, sliding + held_open * flowing
            )
        seated = self._declare_load(
            needs, factor, terms=terms, friction=sliding, stroke=valve.get("stroke", stroke), rotary=False
        ).seating
        self.note(
            msg(
                "Thrust to seat the {port} port against {drop}: {terms}; times {factor}, {load}.",
                port=Show.LENGTH(port),
                drop=Show.DROP(shutoff),
                factor=factor,
                load=Show.FORCE(seated),
                terms=tuple(_TERM.filled(name=name, force=Show.FORCE(force)) for name, force in terms),
            )
        )

    @explained(
        "actuator.torque",
        Topic.ACTUATOR,
        sources.HANDBOOK,
        msg(
            "A rotary valve needs its breakout torque at the seat and its dynamic torque when open, times a safety factor."
        ),
    )
    @Rule(
        AS.valve << Candidate(rotary=True),
        SeatKind(MATCH.seat),
        ShutoffDrop(MATCH.shutoff),
        Envelope(drop=MATCH.largest, drop_at_largest=MATCH.flowing),
        Thresholds(actuator_safety_factor=MATCH.factor),
    )
    def torque_is_breakout_or_dynamic(
        self, valve: Candidate, seat: Seat, shutoff: float, largest: float, flowing: float, factor: float
    ) -> None:
        table, shutoff = loads.torque_factors(valve["style"], valve["size"]), max(shutoff, largest)
        basis = (
            msg("The factors are typical of the style.")
            if table.tabulated
            else msg("The factors are scaled from another size or style.")
        )
        multiple = loads.DAMPER_TORQUE if valve["damper"] else loads.METAL_SEAT_TORQUE if seat is Seat.METAL else 1.0
        if multiple > 1:
            metal = msg("A metal seat is taken to need {multiple} times a soft one's breakout.", multiple=multiple)
            basis = msg("{first} {second}", first=basis, second=metal)
        pressure, friction = multiple * table.per_shutoff_drop * shutoff, multiple * table.friction
        dynamic = table.per_flowing_drop * max(flowing, valve["turning_drop"])
        running = loads.RUNNING_FRICTION * min(friction, table.friction)
        terms = (
            (msg("breakout, from the drop"), pressure),
            (msg("breakout, from friction"), friction),
            (msg("dynamic"), dynamic),
        )
        # The flow turns a disc or ball towards its seat.
        points = self._declare_load(
            Stroke(pressure + friction, pressure + friction, max(dynamic, running), running),
            factor,
            terms=terms,
            friction=running,
            working=max(pressure + friction, table.per_flowing_drop * valve["turning_drop"]),
            stroke=0.0,
            rotary=True,
        )
        self.note(
            msg(
                "Torque, times {factor}: {seated} to break out against {shutoff}, and {open_end} when open at {flowing}. {basis}",
                factor=factor,
                seated=Show.TORQUE(points.unseating),
                shutoff=Show.DROP(shutoff),
                open_end=Show.TORQUE(points.reaching_open),
                flowing=Show.DROP(flowing),
                basis=basis,
            )
        )

    @explained(
        "actuator.shaft",
        Topic.ACTUATOR,
        sources.both(sources.CATALOG, sources.HANDBOOK),
        msg("A rotary valve's shaft stands the torque that turns it."),
    )
    @Rule(
        AS.valve << Candidate(rotary=True),
        Load(working=MATCH.torque),
        TEST(lambda valve, torque: torque > shaft_limit(valve)),
    )
    def shaft_is_overloaded(self, valve: Candidate, torque: float) -> None:
        figures = {"torque": Show.TORQUE(torque), "limit": Show.TORQUE(shaft_limit(valve))}
        if "max_torque" in valve:
            message = msg("It takes {torque} to turn, and its shaft stands {limit}.", **figures)
            self.report(Severity.DEVIATION, message, margin=torque / valve["max_torque"] - 1)
        else:
            self.caution(
                msg(
                    "It takes {torque} to turn, and a usual shaft of its size stands about {limit}: it needs a stronger one.",
                    **figures,
                )
            )

    @explained(
        "actuator.overpowers_shaft",
        Topic.ACTUATOR,
        sources.PRACTICE,
        msg("An actuator that could twist the shaft of a jammed valve needs its output limited."),
    )
    @Rule(
        AS.valve << Candidate(rotary=True),
        Drive(points=MATCH.gives),
        TEST(lambda valve, gives: max(gives) > shaft_limit(valve)),
    )
    def actuator_could_twist_the_shaft(self, valve: Candidate, gives: Stroke) -> None:
        self.note(
            msg(
                "The actuator can give {torque}, more than the {limit} taken for the shaft. Have the maker match the two, and set the travel stops in the actuator.",
                torque=Show.TORQUE(max(gives)),
                limit=Show.TORQUE(shaft_limit(valve)),
            )
        )

    @explained(
        "actuator.smallest",
        Topic.ACTUATOR,
        sources.both(sources.campo_lopez("9.3"), sources.PRACTICE),
        msg(
            "Take the smallest actuator that seats the valve, lifts it, and reaches and leaves full travel at the lowest air supply: spring-diaphragm first, then piston."
        ),
    )
    @Rule(
        _OURS,
        AS.load << Load(),
        Candidate(motorised=MATCH.motorised),
        AirSupply(MATCH.supply),
        Thresholds(tank_pressure=MATCH.tank),
        salience=DECIDE,
    )
    def smallest_actuator_serves(self, load: Load, motorised: bool, supply: float, tank: float) -> None:
        fail, rotary = self._value(Fail), load["rotary"]
        outputs = self.work.actuators.outputs(rotary, None if motorised else supply or None, fail, tank)
        if found := smallest(outputs, load["points"], load["stroke"]):
            actuator, gives = found.actuator, found.gives
            self.declare(Drive(type=actuator.type, points=gives, actuator=actuator, cost=found.cost, fail=fail))
            self.note(
                msg(
                    "The smallest that serves is a {kind} ({id}). What it gives, and the load: {points}.",
                    kind=actuator.type,
                    id=actuator.id,
                    points=tuple(
                        _AT_POINT.filled(point=name, output=shown(has, rotary), load=shown(needs, rotary))
                        for name, has, needs in zip(POINT_NAMES, gives, load["points"], strict=True)
                    ),
                )
            )

    @explained(
        "actuator.none",
        Topic.ACTUATOR,
        sources.campo_lopez("9.3"),
        msg("A valve that no actuator can drive is rejected."),
    )
    @Rule(
        _OURS, AS.load << Load(), Candidate(stated=MATCH.stated), AirSupply(MATCH.supply), NOT(Drive()), salience=SETTLE
    )
    def no_actuator_serves(self, load: Load, stated: bool, supply: float) -> None:
        needed = shown(max(load["seated"], load["open_end"]), load["rotary"])
        message = msg(
            "No actuator in the catalogs gives {load} with an air supply of {supply}.",
            load=needed,
            supply=Show.GAUGE(supply),
        )
        if stated:
            self.reject(message)
        else:
            self.query(FOR_THE_WORST_PLUG.filled(finding=message))

    @explained(
        "actuator.large",
        Topic.ACTUATOR,
        sources.campo_lopez("9.3"),
        msg("A large or special actuator is the reason to go to a balanced plug."),
    )
    @Rule(
        Candidate(plug=Plug.UNBALANCED, stated=True, large_passage=MATCH.dirty, style=L(Style.GLOBE) | L(Style.ANGLE)),
        Drive(actuator=MATCH.actuator),
        Load(seated=MATCH.load),
        Thresholds(large_actuator_area=MATCH.area),
        TEST(lambda actuator, area: is_large(actuator, area)),
    )
    def unbalanced_plug_needs_much(self, load: float, dirty: bool) -> None:
        message = msg(
            "Its unbalanced plug needs {load}, and so a large or special actuator. A balanced plug would need much less."
        )
        if self._knows(Has, Trait.SLURRY, Trait.COKING):
            message = msg(
                "Its unbalanced plug needs {load}, and so a large or special actuator: solids would seize a balanced one."
            )
        elif dirty and self.all(NoPtfe):
            message = msg(
                "Its unbalanced plug needs {load}: a large piston or a hydraulic actuator. That is usual in a hot, dirty letdown, where a balanced plug's rings would leak and a pilot would clog."
            )
        self.caution(message.filled(load=Show.FORCE(load)))

    @explained(
        "actuator.unbalanced_rival",
        Topic.ACTUATOR,
        sources.campo_lopez("9.2.2"),
        msg("A balanced or pilot plug is compared with the unbalanced one that would have led but for its actuator."),
    )
    @Rule(Leader(plug=ANY_BALANCED))
    def the_simpler_plug_is_a_rival(self) -> None:
        self.declare(Sought(Topic.ACTUATOR, among=column("plug") == Plug.UNBALANCED, ahead=True))

    @explained(
        "actuator.balanced_wins",
        Topic.ACTUATOR,
        sources.campo_lopez("9.2.2"),
        msg("Say so when the actuator is why a balanced or pilot plug leads."),
    )
    @Rule(
        Leader(plug=MATCH.plug, load=MATCH.load),
        AS.other << Rival(Topic.ACTUATOR, load=MATCH.rival),
        Thresholds(large_actuator_area=MATCH.area),
        TEST(lambda load, rival: rival > load),
    )
    def balanced_plug_wins(self, plug: Plug, load: float, rival: float, other: Rival, area: float) -> None:
        large = "actuator" not in other or is_large(other["actuator"], area)
        self.note(
            msg(
                "A {plug} leads: it needs {load}, where an unbalanced plug would need {rival} and {actuator}.",
                plug=plug,
                load=Show.FORCE(load),
                rival=Show.FORCE(rival),
                actuator=msg("a large or special actuator") if large else msg("a dearer actuator"),
            )
        )
