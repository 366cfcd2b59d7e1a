"""Hearing which fields the rules ask for, which a result does not say."""

from collections.abc import Iterator
from contextlib import contextmanager

from valvewise.engine.advisor import Advisor
from valvewise.engine.run import Context
from valvewise.kb.language.records import Asked


@contextmanager
def listening(advisor: Advisor) -> Iterator[tuple[Context, list[Asked]]]:
    """The engine, and a list that gathers what is asked in every run meanwhile."""
    with advisor.working() as context:
        context.expert.asked = asked = list[Asked]()
        try:
            yield context, asked
        finally:
            context.expert.asked = None
