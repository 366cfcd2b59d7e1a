"""The base of every fact."""

from typing import Any, ClassVar

from valvewise.kb.language.pyknow import Fact


class Known(Fact):  # type: ignore[misc]
    """`inputs` names the fields of a service from which a fact of this kind comes, when no rule concluded it."""

    inputs: ClassVar[tuple[str, ...]] = ()

    def __init__(self, *values: Any, **fields: Any) -> None:
        # Our values are all hashable, so experta need not freeze each one.
        dict.__init__(self, enumerate(values), **fields)
        for name, value in fields.items():
            if value is None:
                del self[name]
