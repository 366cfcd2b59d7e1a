"""The commands, and the one place where a failure becomes a line of text and an exit status."""

import atexit
import gc
import io
import os
import sys
from itertools import pairwise
from typing import Annotated

import typer

from valvewise import __version__
from valvewise.cli import catalog, example, explain, fit, interview, knowledge, project, review, selection, serve
from valvewise.cli.options import BAD_INPUT, INTERRUPTED
from valvewise.cli.output import tell
from valvewise.cli.usage import Commands
from valvewise.domain.errors import InputError, Problem, cause_of
from valvewise.domain.fluids.coolprop import load_sparingly
from valvewise.domain.messages import Language, Locale, Message, UnitSystem, msg

_INTERRUPTED = msg("Interrupted. No file was left half written.")

# Plain help needs no rich, which keeps --help quick.
app = typer.Typer(
    cls=Commands,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (
    selection.select, selection.size, review.review, explain.explain, interview.interview, serve.serve,
    knowledge.rules, knowledge.policy, example.example, fit.fit, fit.convert,
):  # fmt: skip
    app.command()(command)
app.add_typer(catalog.app, name="catalog")
app.add_typer(project.app, name="project")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"valvewise {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Select control valves, review vendors' proposals, and justify the choice.

    To work in the browser: valvewise serve

    With files: valvewise example fv-001 -o fv-001.yaml, then valvewise select fv-001.yaml
    """


def _locale(arguments: list[str]) -> Locale:
    """Errors can come before a command has read its options."""
    words = [word.lower() for argument in arguments for word in argument.split("=", 1)]
    given = dict(pairwise(words))
    language = given.get("--lang", os.environ.get("VALVEWISE_LANG", "").lower())
    return Locale(
        Language.ES if language == Language.ES else Language.EN,
        UnitSystem.US if given.get("--units") == UnitSystem.US else UnitSystem.METRIC,
    )


def _came_from_ctrl_c(error: BaseException | None) -> bool:
    """typer turns Ctrl-C into a silent exit. A command that caught it has already said what it must."""
    return error is not None and (isinstance(error, KeyboardInterrupt) or _came_from_ctrl_c(error.__context__))


def _as_own_process() -> None:
    """Savings that would be impolite in another's program."""
    load_sparingly()
    # A start makes some 300 000 objects that last, and the collector would walk them again and again, and at the end.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


def main(arguments: list[str] | None = None) -> None:
    if arguments is None:
        arguments = sys.argv[1:]
        _as_own_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may lack σ or ³

    def stop(message: Message, status: int = BAD_INPUT) -> None:
        tell([Problem("", message)], _locale(arguments))
        sys.exit(status)

    def cannot_write(error: OSError) -> None:
        # Python flushes standard output again as it exits, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        stop(
            msg(
                "The output could not be written ({detail}). Check the disk, or the program that reads it.",
                detail=cause_of(error),
            )
        )

    try:
        try:
            app(arguments, prog_name="valvewise", obj=_locale(arguments).language is not Language.EN)
        finally:
            sys.stdout.flush()
    except SystemExit as done:
        if isinstance(done.__context__, BrokenPipeError):  # typer and rich would exit with 1, which has a meaning here
            cannot_write(done.__context__)
        if done.code == INTERRUPTED and _came_from_ctrl_c(done):
            stop(_INTERRUPTED, INTERRUPTED)
        raise
    except KeyboardInterrupt:
        stop(_INTERRUPTED, INTERRUPTED)
    except InputError as error:
        tell(error.problems, _locale(arguments))
        sys.exit(BAD_INPUT)
    except OSError as error:
        cannot_write(error)
    except Exception as error:
        # Libraries wrap a Ctrl-C that lands in a callback of ours; pydantic's serializer keeps only its name.
        if not (_came_from_ctrl_c(error) or KeyboardInterrupt.__name__ in str(error)):
            raise
        stop(_INTERRUPTED, INTERRUPTED)
