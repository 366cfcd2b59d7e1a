"""The options that say how a file is to be read."""

from collections.abc import Sequence

from valvewise.domain.errors import InputError
from valvewise.domain.messages import msg
from valvewise.intake.services import ReadOptions


def read_options(
    basis: str | None, column_map: Sequence[str] | None, decimal: str | None, sheet: str | None
) -> ReadOptions:
    pairs = [text.rpartition("=") for text in column_map or ()]
    if any(not (header.strip() and field.strip()) for header, _, field in pairs):
        raise InputError.of(msg('Write it as HEADER=FIELD, such as --map "Q max=flow max [m3/h]".'), field="--map")
    return ReadOptions(
        basis and str(basis),
        {header.strip(): field.strip() for header, _, field in pairs},
        decimal and str(decimal),
        sheet,
    )
