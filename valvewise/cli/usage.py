"""What the command line's library says of a mistyped command, in the user's language. It speaks only English."""

import re
from typing import Any

from typer.core import TyperGroup

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg

_NAME = r"'?(?P<name>[^'\s]+(?:' / '[^']+)?)'?"
_VALUE = rf"Invalid value for {_NAME}: (?:Value error, )?"
# Its words differ from version to version.
_FAULTS = {
    rf"No such option:? {_NAME}": msg("There is no option {name}."),
    rf"No such command {_NAME}": msg('There is no command "{name}".'),
    "Missing command": msg("A command is missing."),
    rf"Missing (?:option|argument) {_NAME}": msg("{name} is missing."),
    rf"Option {_NAME} requires": msg("{name} needs a value after it."),
    rf"Option {_NAME} does not take": msg("{name} takes no value."),
    r"Got unexpected extra argument\S* \((?P<text>.*)\)": msg("This is more than the command takes: {text}."),
    rf"{_VALUE}'(?P<text>.*)' is not (?:one of )?(?P<choices>'.*')": msg('{name} cannot be "{text}". Use one of: {choices}.'),
    rf"{_VALUE}(?P<text>\S+) is not in the range (?P<range>\S+)\.": msg("{name} cannot be {text}. Keep to {range}."),
    rf"{_VALUE}Input should be greater than or equal to (?P<limit>\S+)": msg("{name} must be at least {limit}."),
    rf"{_VALUE}Input should be less than or equal to (?P<limit>\S+)": msg("{name} must be at most {limit}."),
    rf"{_VALUE}.* a valid int": msg("{name} takes a whole number."),
    rf"{_VALUE}.* a valid (?:float|number)": msg("{name} takes a number."),
    _VALUE: msg("{name} cannot take this value."),
}  # fmt: skip


def _reworded(error: Any) -> Message:
    words = error.format_message()
    found, fault = next(
        ((found, fault) for pattern, fault in _FAULTS.items() if (found := re.match(pattern, words, re.DOTALL))),
        (None, msg("The command cannot be used as it is written.")),
    )
    said = {key: text.replace("'", "").rstrip(".") for key, text in found.groupdict().items()} if found else {}
    fault = fault.filled(**said)
    if guess := re.search(r"(?:Did you mean(?: one of)?|Possible options):? ([^?)]+)", words):
        fault = msg("{message} Did you mean {guess}?", message=fault, guess=guess[1].replace("'", ""))
    command = error.ctx.command_path if error.ctx else "valvewise"
    return msg("{message} See {command} --help.", message=fault, command=command)


class Commands(TyperGroup):
    """With `obj` true in its context, a mistake in the command is an InputError like any other."""

    def make_context(self, *arguments: Any, **settings: Any) -> Any:
        return _translating(settings.get("obj"), super().make_context, *arguments, **settings)

    def invoke(self, ctx: Any) -> Any:
        return _translating(ctx.obj, super().invoke, ctx)


def _translating(is_wanted: object, run: Any, /, *arguments: Any, **settings: Any) -> Any:
    try:
        return run(*arguments, **settings)
    except Exception as error:
        # By name, since typer has its own copy of these classes from some version on.
        kinds = {kind.__name__ for kind in type(error).__mro__}
        if is_wanted and "UsageError" in kinds and "NoArgsIsHelpError" not in kinds:
            raise InputError.of(_reworded(error)) from None
        raise
