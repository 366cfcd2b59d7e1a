"""How the actuator brings the valve to its fail position."""

from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import ActuatorType, FailAction, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Action, Drive, Fail, Task
from valvewise.kb.language.pyknow import MATCH, NOT, L, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class FailActionRules(RuleSet):
    @explained(
        "fail_action.missing",
        Topic.FAIL_ACTION,
        sources.PRACTICE,
        msg("The fail action is a safety decision: it is asked for, never guessed."),
    )
    @Rule(Task(), NOT(Fail()))
    def fail_action_is_a_question(self) -> None:
        self.ask(
            "shutoff.fail",
            msg(
                "What must the valve do when air or power fails: open, close or stay? Until the fail action is stated, the actuator is sized for either."
            ),
            plausible=(FailAction.OPEN, FailAction.CLOSED),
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
