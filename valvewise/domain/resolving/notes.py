"""What is refused and what is assumed while a service is worked out."""

from valvewise.domain.errors import Problem
from valvewise.domain.messages import Message
from valvewise.domain.process import Assumed


class CaseError(Exception):
    """A case cannot be worked out further."""

    def __init__(self, field: str, message: Message) -> None:
        self.problem = Problem(field, message)


class Notes:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.assumptions: list[Assumed] = []

    def refuse(self, field: str, message: Message) -> None:
        self.problems.append(Problem(field, message))

    def assume(self, field: str, value: object, reason: Message) -> None:
        self.assumptions.append(Assumed(field, value, reason))
