"""A run of `interview`: its file, its conversation, and the selection at the end."""

import itertools
import os
import shlex
import sys
from collections.abc import Sequence
from pathlib import Path

from valvewise.cli import options as o
from valvewise.cli.dialogue import Dialogue
from valvewise.cli.errand import Errand
from valvewise.cli.job_options import JobOptions
from valvewise.cli.list_run import run_list
from valvewise.cli.output import check_writable, tell, warner, write_file
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Locale, msg
from valvewise.engine.interview.files import read_unfinished, service_file, unfinished_file
from valvewise.engine.interview.session import Interview
from valvewise.intake.files.sources import File
from valvewise.reports.render.file_names import safe_file_name


class _Keeper:
    """Saves the answers. Without a path, the first answer, which is the tag, names a file that does not exist yet."""

    def __init__(self, path: Path | None, locale: Locale) -> None:
        self.path, self.locale = path, locale

    def __call__(self, interview: Interview) -> None:
        """A full disk must not end the interview: the next answer tries again."""
        try:
            self.write(interview)
        except InputError as error:
            tell(error.problems, self.locale, warning=True)

    def write(self, interview: Interview) -> None:
        if self.path is None:
            stem = safe_file_name(interview.tag)
            names = (Path(f"{stem}{f'-{number}' if number > 1 else ''}.yaml") for number in itertools.count(1))
            self.path = next(name for name in names if not name.exists())
        as_json = self.path.suffix.lower() == ".json"
        if interview.question:
            write_file(self.path, unfinished_file(interview.answers, self.locale, as_json=as_json))
        else:
            write_file(self.path, service_file(interview.service(), as_json=as_json))


def _check_target(save: Path, resume: Path | None, outputs: Sequence[Path]) -> None:
    """Before the first question, not after the last."""
    check_writable(save)
    if os.path.realpath(save) in map(os.path.realpath, outputs):
        raise InputError.of(
            msg("This is an input file, and writing would destroy it. Choose another name."), file=str(save)
        )
    if save.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".pdf", ".html"):
        raise InputError.of(msg("The answers are saved as .yaml or .json. For a report, use -o."), file=str(save))
    if save.is_file() and save.stat().st_size and not (resume and save.samefile(resume)):
        message = msg("This file exists already. Go on with it by --resume, or choose another name.")
        raise InputError.of(message, file=str(save))


def run_interview(save: Path | None, resume: Path | None, given: JobOptions) -> int:
    locale = given.locale
    errand = Errand(given, [path for path in (save, resume) if path])  # checks the reports' names before any question
    answers = read_unfinished(File(resume).text, str(resume)) if resume else {}
    keeper = _Keeper(save or resume, locale)
    if answers is None:
        print(locale.text(msg("This file is complete: there is nothing left to ask.")), file=sys.stderr)
        keeper.path = resume
    else:
        if save:
            _check_target(save, resume, given.output or [])
        interview = Interview(errand.knowledge.advisor(warner(locale)), answers)
        dialogue = Dialogue(interview, locale, keeper, to_stderr=given.format is o.Format.JSON)
        if (status := _converse(dialogue, keeper)) is not None:
            return status
    assert keeper.path
    return run_list([keeper.path], given, "select")


def _converse(dialogue: Dialogue, keeper: _Keeper) -> int | None:
    """The exit status, if the interview stops before its end."""
    locale, status = keeper.locale, None
    try:
        status = None if dialogue.run() else o.DONE
    except EOFError:
        status = o.BAD_INPUT
    except KeyboardInterrupt:
        status = o.INTERRUPTED
    interview = dialogue.interview.resumed()
    if interview.answers:
        try:
            keeper.write(interview)
        except InputError:
            print(unfinished_file(interview.answers, locale).decode(), file=sys.stderr)
            raise
    if status is None:
        dialogue.console.print()
        dialogue.say(msg("Saved as {file}, an ordinary service file.", file=str(keeper.path)), "bold")
        dialogue.console.print()
        return None
    name = shlex.quote(str(keeper.path)) if sys.platform != "win32" else f'"{keeper.path}"'
    text = msg(
        "Stopped before the end. Your answers are saved; go on with: valvewise interview --resume {file}", file=name
    )
    print("\n" + locale.text(text if interview.answers else msg("Stopped before the first answer.")), file=sys.stderr)
    return status
