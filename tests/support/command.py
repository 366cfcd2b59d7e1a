from typing import NamedTuple

import pytest

from valvewise.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def run(capsys, *arguments):
    """A command in this process, as a user would type it."""
    with pytest.raises(SystemExit) as stopped:
        main([str(each) for each in arguments])
    return Ran(stopped.value.code or 0, *capsys.readouterr())
