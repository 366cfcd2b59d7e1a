"""A service that is still being answered: plain data that can be checked before it is whole."""

import copy
from typing import Any

from valvewise.domain.errors import InputError
from valvewise.domain.model import Path, field_path
from valvewise.domain.resolving.checking import check_service

_ANY_PIPE = "4 in"


class Draft:
    def __init__(self) -> None:
        self.data: dict[str, Any] = {"tag": "CV-001", "fluid": {}, "pipe": {}, "cases": []}
        self._answered: set[str] = set()

    def get(self, *path: str | int) -> Any:
        value: Any = self.data
        for step in path:
            value = value[step] if isinstance(step, int) else (value or {}).get(step)
        return value

    def copy(self) -> "Draft":
        return copy.copy(self)

    def changed(self, path: Path, value: Any) -> dict[str, Any]:
        """The data with one field set, unchecked."""
        data = block = copy.deepcopy(self.data)
        for step in path[:-1]:
            block = block[step] if isinstance(step, int) else block.setdefault(step, {})  # type: ignore[index]
        block[path[-1]] = value  # type: ignore[index]
        return data

    def put(self, path: Path, value: Any) -> None:
        """Fill a field, or raise InputError if the value is bad or contradicts an earlier answer."""
        data = self.changed(path, value)
        answered = {*self._answered, field_path(path)}
        begun = [case for case in data["cases"] if "flow" in case] or [{"flow": "1 kg/h"}]
        try:
            check_service({**data, "pipe": {"inlet": _ANY_PIPE, **data["pipe"]}, "cases": begun})
        except InputError as error:
            # Whatever is wrong with a field that has no answer yet is no fault of this one.
            whole = all(map(_is_whole, data["cases"])) and "inlet" in data["pipe"]
            if own := [each for each in error.problems if whole or each.field.removesuffix("[0]") in answered]:
                # A design pressure below every case's is one fault.
                raise InputError({each.message.template: each for each in reversed(own)}.values()) from None
        self.data, self._answered = data, answered

    @property
    def whole_cases(self) -> list[dict[str, Any]]:
        return list(filter(_is_whole, self.data["cases"]))

    def so_far(self) -> dict[str, Any] | None:
        """The service with the cases that are whole, in a stand-in pipe if need be; None before the first case."""
        cases = self.whole_cases
        return {**self.data, "pipe": {"inlet": _ANY_PIPE, **self.data["pipe"]}, "cases": cases} if cases else None


def _is_whole(case: dict[str, Any]) -> bool:
    return "temperature" in case  # the last that is asked
