"""Writing: results to standard output, everything else to standard error, and files whole or not at all."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from valvewise.domain.errors import InputError, Problem, by_cause, cause_of
from valvewise.domain.messages import Locale, Message, msg

_T = TypeVar("_T")


def say(locale: Locale, message: Message) -> None:
    print(locale.text(message))


def tell(problems: Iterable[Problem], locale: Locale, *, warning: bool = False) -> None:
    label = locale.text(msg("warning") if warning else msg("error"))
    for problem in by_cause(problems):
        print(f"{label}: {problem.text(locale)}", file=sys.stderr)


def print_bytes(content: bytes) -> None:
    """UTF-8 whatever the console's code page, so that the same input gives the same bytes."""
    sys.stdout.flush()
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()


def print_json(**content: object) -> None:
    """For a command that has no result model."""
    import json

    from valvewise.domain.results import SCHEMA_VERSION

    print_bytes(
        json.dumps({"schema_version": SCHEMA_VERSION, **content}, indent=2, ensure_ascii=False).encode() + b"\n"
    )


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file only once it is complete: a failure leaves the earlier file whole."""
    target = Path(os.path.realpath(path))
    # A device or a pipe. Path.exists would raise for a name that is too long.
    in_place = os.path.exists(path) and not (path.is_file() or path.is_dir())  # noqa: PTH110
    # A name may have 255 bytes, and a letter takes up to four.
    scratch = path if in_place else target.with_name(f".{target.name[:50]}.{os.getpid()}.part")
    try:
        with scratch.open("wb") as stream:
            yield stream
            stream.flush()
            if not in_place:
                os.fsync(stream.fileno())
        if not in_place:
            with suppress(FileNotFoundError):
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        message = msg(
            "The file cannot be written ({detail}). Check that its folder exists and has room, and close it in other programs.",
            detail=cause_of(error),
        )
        raise InputError.of(message, file=str(path)) from None
    finally:
        if not in_place:
            with suppress(OSError):
                scratch.unlink()


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as stream:
        stream.write(content)


def check_writable(path: Path) -> None:
    import tempfile

    try:
        if path.is_dir():
            raise InputError.of(msg("This is a folder. Name a file."), file=str(path))
        if not path.parent.is_dir():
            raise InputError.of(msg("Its folder does not exist. Create it, or choose another name."), file=str(path))
        if not path.exists():
            tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        message = msg("This name cannot be written ({detail}). Choose another.", detail=cause_of(error))
        raise InputError.of(message, file=str(path)) from None


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    # Path.exists raises for a name that is too long, which whoever opens the file will report.
    sources = list(filter(os.path.exists, inputs))
    for path in filter(os.path.exists, outputs):
        if any(path.samefile(source) for source in sources):
            raise InputError.of(
                msg("This is an input file, and writing would destroy it. Choose another name."), file=str(path)
            )
        if path.is_file() and not os.access(path, os.W_OK):  # `replacing` needs only the folder's permission
            raise InputError.of(msg("This file is read-only. Choose another name, or allow writing."), file=str(path))


def with_progress(results: Iterable[_T], total: int, locale: Locale) -> Iterable[_T]:
    if total < 2 or not sys.stderr.isatty():
        return results
    from rich.console import Console
    from rich.progress import Progress

    def tracked() -> Iterator[_T]:
        with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
            yield from progress.track(results, total, description=locale.text(msg("Working the list")))

    return tracked()


def warner(locale: Locale) -> Callable[[Problem], None]:
    return lambda problem: tell([problem], locale, warning=True)
