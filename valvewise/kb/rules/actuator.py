"""The load on the actuator, term by term, and the smallest actuator that carries it."""

import math

from valvewise.catalogs.records import Actuator
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import BAR, INCH
from valvewise.domain.vocabulary import ActuatorType, FailAction, LeakageClass, Plug, Seal, Seat, Style, Topic
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Action,
    AirSupply,
    Candidate,
    Construction,
    Drive,
    Envelope,
    Fail,
    FlowDirection,
    Load,
    PackingKind,
    Rival,
    SeatKind,
    ShutoffDrop,
    Task,
    Thresholds,
)
from valvewise.kb.language.pyknow import AS, MATCH, NOT, TEST, L, P, Rule
from valvewise.kb.language.rulebook import SETTLE, RuleSet, explained
from valvewise.kb.tables import loads
from valvewise.kb.tables.actuators import smallest

_OURS = Task(L(Job.SELECT) | L(Job.SIZE))


def shown(load: float, rotary: bool) -> object:
    return Show.TORQUE(load) if rotary else Show.FORCE(load)


def is_large(actuator: Actuator, largest_area: float) -> bool:
    """Whether a linear pneumatic actuator is a piston, or a diaphragm beyond the usual sizes."""
    return actuator.type is ActuatorType.PISTON or (actuator.output_per_pressure or 0) > largest_area * (1 + 1e-9)


class ActuatorRules(RuleSet):
    def _seat_load(self, seat: Seat, leakage: LeakageClass, port: float, shutoff: float) -> float:
        policy = self.work.policy
        if seat is Seat.SOFT:
            return policy.soft_seat_load
        if leakage is LeakageClass.V:
            return policy.class_v_seat_load + policy.class_v_seat_load_per_bar * shutoff / BAR
        return loads.metal_seat_load(leakage, port)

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
        Envelope(drop=MATCH.flowing),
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
        factor: float,
    ) -> None:
        policy, port, plug, shutoff = self.work.policy, valve["port"], valve.get("plug"), max(shutoff, flowing)
        stem, stroke = loads.stem_and_stroke(valve["size"], valve["pressure_class"])
        share = {Plug.BALANCED: policy.balanced_area, Plug.PILOT: policy.pilot_area}.get(plug, 1.0)
        area = max(math.pi / 4 * port**2 * share, math.pi / 4 * (stem * INCH) ** 2)
        friction = [
            (
                msg("packing friction"),
                loads.packing_friction(stem, valve.get("packing", packing), valve["pressure_class"]),
            )
        ]
        if share < 1:
            friction.append((msg("seal friction"), math.pi * port * policy.seal_friction))
        terms = (
            (msg("unbalance"), area * shutoff),
            (msg("seat load"), math.pi * port * self._seat_load(seat, leakage, port, shutoff)),
            *friction,
        )
        seated = factor * sum(force for _, force in terms)
        # A three-way plug seats at both ends. Otherwise the open end has friction, and any flow that pulls the plug shut.
        open_end = factor * (sum(force for _, force in friction) + (area * flowing if closes else 0.0))
        open_end = seated if valve["style"] is Style.THREE_WAY else open_end
        self.declare(
            Load(seated=seated, open_end=open_end, terms=terms, stroke=valve.get("stroke", stroke), rotary=False)
        )
        self.note(
            msg(
                "Thrust to seat the {port} port against {drop}: {terms}; times {factor}, {load}.",
                port=Show.LENGTH(port),
                drop=Show.DROP(shutoff),
                factor=factor,
                load=Show.FORCE(seated),
                terms=tuple(msg("{name} {force}", name=name, force=Show.FORCE(force)) for name, force in terms),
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
        Candidate(rotary=True, style=MATCH.style, size=MATCH.size),
        ShutoffDrop(MATCH.shutoff),
        Envelope(drop=MATCH.largest, drop_at_largest=MATCH.flowing),
        Thresholds(actuator_safety_factor=MATCH.factor),
    )
    def torque_is_breakout_or_dynamic(
        self, style: Style, size: float, shutoff: float, largest: float, flowing: float, factor: float
    ) -> None:
        table, shutoff = loads.torque_factors(style, size), max(shutoff, largest)
        pressure, dynamic = table.per_shutoff_drop * shutoff, table.per_flowing_drop * flowing
        terms = (
            (msg("breakout, from the drop"), pressure),
            (msg("breakout, from friction"), table.friction),
            (msg("dynamic"), dynamic),
        )
        seated = factor * (pressure + table.friction)
        self.declare(Load(seated=seated, open_end=factor * dynamic, terms=terms, stroke=0.0, rotary=True))
        self.note(
            msg(
                "Torque, times {factor}: {seated} to break out against {shutoff}, and {open_end} when open at {flowing}. {basis}",
                factor=factor,
                seated=Show.TORQUE(seated),
                shutoff=Show.DROP(shutoff),
                open_end=Show.TORQUE(factor * dynamic),
                flowing=Show.DROP(flowing),
                basis=msg("The factors are typical of the style.")
                if table.tabulated
                else msg("The factors are scaled from another size or style."),
            )
        )

    @explained(
        "actuator.smallest",
        Topic.ACTUATOR,
        sources.both(sources.campo_lopez("9.3"), sources.PRACTICE),
        msg(
            "Take the smallest actuator that serves both ends of the stroke at the lowest air supply: spring-diaphragm first, then piston."
        ),
    )
    @Rule(_OURS, AS.load << Load(), AirSupply(MATCH.supply), Thresholds(tank_pressure=MATCH.tank))
    def smallest_actuator_serves(self, load: Load, supply: float, tank: float) -> None:
        fail, rotary = self.work.whole.service.shutoff.fail, load["rotary"]
        outputs = self.work.actuators.outputs(rotary, supply or None, fail, tank)
        if found := smallest(outputs, load["seated"], load["open_end"], load["stroke"]):
            actuator = found.actuator
            self.declare(
                Drive(
                    type=actuator.type,
                    seated=found.seated,
                    open_end=found.open,
                    actuator=actuator,
                    cost=found.cost,
                    fail=fail,
                )
            )
            self.note(
                msg(
                    "The smallest that serves is a {kind} ({id}): {seated} at the seat for a load of {needed}, and {open_end} at the open end for {open_needed}.",
                    kind=actuator.type,
                    id=actuator.id,
                    seated=shown(found.seated, rotary),
                    needed=shown(load["seated"], rotary),
                    open_end=shown(found.open, rotary),
                    open_needed=shown(load["open_end"], rotary),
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
            self.query(
                msg(
                    "{finding} That is with an unbalanced, full-size plug: state the plug and the port.",
                    finding=message,
                )
            )

    @explained(
        "actuator.large",
        Topic.ACTUATOR,
        sources.campo_lopez("9.3"),
        msg("A large or special actuator is the reason to go to a balanced plug."),
    )
    @Rule(
        Candidate(plug=Plug.UNBALANCED, stated=True, style=L(Style.GLOBE) | L(Style.ANGLE)),
        Drive(actuator=MATCH.actuator),
        Load(seated=MATCH.load),
        Thresholds(large_actuator_area=MATCH.area),
        TEST(lambda actuator, area: is_large(actuator, area)),
    )
    def unbalanced_plug_needs_much(self, load: float) -> None:
        self.caution(
            msg(
                "Its unbalanced plug needs {load}, and so a large or special actuator. A balanced plug would need much less.",
                load=Show.FORCE(load),
            )
        )

    @explained(
        "actuator.balanced_wins",
        Topic.ACTUATOR,
        sources.campo_lopez("9.2.2"),
        msg("Say so when the actuator is why a balanced or pilot plug leads."),
    )
    @Rule(
        Rival(plug=MATCH.plug, load=MATCH.load, rival_load=MATCH.rival, large=MATCH.large),
        TEST(lambda load, rival: rival > load),
    )
    def balanced_plug_wins(self, plug: Plug, load: float, rival: float, large: bool) -> None:
        self.note(
            msg(
                "A {plug} leads: it needs {load}, where an unbalanced plug would need {rival} and {actuator}.",
                plug=plug,
                load=Show.FORCE(load),
                rival=Show.FORCE(rival),
                actuator=msg("a large or special actuator") if large else msg("a dearer actuator"),
            )
        )

    @explained(
        "fail_action.missing",
        Topic.FAIL_ACTION,
        sources.PRACTICE,
        msg("The fail action is a safety decision: it is asked for, never guessed."),
    )
    @Rule(Task(), NOT(Fail()))
    def fail_action_is_a_question(self) -> None:
        self.query(
            msg(
                "What must the valve do when air or power fails: open, close or stay? Set shutoff.fail. Until then the actuator is sized for either."
            )
        )

    @explained(
        "fail_action.spring",
        Topic.FAIL_ACTION,
        sources.GOLATO,
        msg("A spring drives the valve to its fail position; the air works against it."),
    )
    @Rule(
        Drive(
            actuator=P(lambda actuator: actuator.spring_start),
            fail=MATCH.fail & (L(FailAction.OPEN) | L(FailAction.CLOSED)),
        )
    )
    def spring_gives_the_fail_position(self, fail: FailAction) -> None:
        action = msg("air to close, spring to open") if fail is FailAction.OPEN else msg("air to open, spring to close")
        self.declare(Action(action, accessories=_pneumatic()))

    @explained(
        "fail_action.trip",
        Topic.FAIL_ACTION,
        sources.PRACTICE,
        msg("A double-acting piston reaches its fail position through a trip valve and an air tank."),
    )
    @Rule(
        Drive(
            actuator=P(lambda actuator: actuator.output_per_pressure and not actuator.spring_start),
            fail=L(FailAction.OPEN) | L(FailAction.CLOSED),
        )
    )
    def tank_gives_the_fail_position(self) -> None:
        self.declare(
            Action(
                msg("double-acting; stored air drives it to the fail position"),
                accessories=(*_pneumatic(), msg("trip valve"), msg("air tank")),
            )
        )

    @explained(
        "fail_action.lock",
        Topic.FAIL_ACTION,
        sources.PRACTICE,
        msg("A pneumatic actuator stays in place through a lock-up valve."),
    )
    @Rule(Drive(actuator=P(lambda actuator: actuator.output_per_pressure), fail=FailAction.LAST))
    def trapped_air_holds_the_position(self) -> None:
        self.declare(
            Action(
                msg("trapped air holds the position, for as long as it does not leak away"),
                accessories=(*_pneumatic(), msg("lock-up valve")),
            )
        )

    @explained(
        "fail_action.electric",
        Topic.FAIL_ACTION,
        sources.PRACTICE,
        msg("An electric actuator stays in place, unless it has a store of energy."),
    )
    @Rule(Drive(type=ActuatorType.ELECTRIC, fail=MATCH.fail))
    def motor_stays_in_place(self, fail: FailAction) -> None:
        if fail is FailAction.LAST:
            self.declare(Action(msg("the motor stays in place"), accessories=(msg("integral positioner"),)))
        else:
            self.declare(
                Action(
                    msg("stored energy drives it to the fail position"),
                    accessories=(msg("integral positioner"), msg("battery or spring-return unit")),
                )
            )
            self.query(
                msg(
                    "An electric actuator stays in place when power fails. Confirm the battery or spring that makes it {fail}.",
                    fail=fail,
                )
            )


def _pneumatic() -> tuple[Message, ...]:
    return msg("positioner"), msg("air set (filter regulator)")
