"""A document as a PDF.

typst holds some 2.5 MB for each page, so a long document is set in parts, each by a process of its own. Then comes a
frame: the whole document with blank pages where the parts go, which gives the contents their page numbers and links.
Last, now that the pages are counted, come the headers and footers of those blanks. All three are laid together.
"""

import importlib.util
import re
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from valvewise.domain.errors import InputError, cause_of
from valvewise.domain.messages import msg
from valvewise.reports.render import typst_run
from valvewise.reports.render.blocks import Chapter, Document, Table, in_groups
from valvewise.reports.render.extents import weight
from valvewise.reports.render.logos import read_logo
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.typesetting import Typesetter

MOST_AT_ONCE, MOST_IN_A_PART = 25_000, 12_000  # by `weight`
MOST_BORDERS = 1500  # pages that get their headers and footers in one run, at 70 kB each
_MOST_PROCESSES = 4


def as_pdf(document: Document, options: ReportOptions, data: object) -> bytes:
    """`data` is the results themselves, for users' templates."""
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
            press = _Press(Path(name), document, options, data)
            is_long = sum(map(weight, document.chapters)) > MOST_AT_ONCE
            parts = list(_parts(document.chapters)) if is_long and options.sets_in_parts else []
            return press.in_parts(parts) if parts else press.whole()
    except OSError as error:
        raise _no_room(cause_of(error)) from None


def _no_room(detail: object) -> InputError:
    return InputError.of(
        msg(
            "The PDF cannot be set ({detail}). Check that the folder for temporary files exists and has room.",
            detail=detail,
        )
    )


def _parts(chapters: Sequence[Chapter]) -> Iterator[list[Chapter]]:
    """Runs of chapters. Those without a title, and those that link to others, stay in the frame."""
    part, load = list[Chapter](), 0
    for chapter in chapters:
        rows = (row for block in chapter.blocks if isinstance(block, Table) for row in block.rows)
        stays = chapter.title is None or any(cell.link for row in rows for cell in row.cells)
        if part and (stays or load + weight(chapter) > MOST_IN_A_PART):
            yield part
            part, load = [], 0
        if not stays:
            part.append(chapter)
            load += weight(chapter)
    if part:
        yield part


class _Press:
    def __init__(self, folder: Path, document: Document, options: ReportOptions, data: object) -> None:
        self.folder, self.chapters, self.jobs = folder, document.chapters, min(options.jobs, _MOST_PROCESSES)
        self.templates, logo = str(options.templates or ""), read_logo(options.logo)
        if logo:
            (folder / f"logo.{logo.suffix}").write_bytes(logo.content)
        self.typesetter = Typesetter("report.typ.j2", document, options, logo and f"logo.{logo.suffix}", data)

    def whole(self) -> bytes:
        source = self._source("report", self.chapters)
        try:
            return typst_run.compiled(source, font_folder())
        except RuntimeError as error:
            raise self._refused(str(error)) from None

    def in_parts(self, parts: Sequence[Sequence[Chapter]]) -> bytes:
        from valvewise.reports.render import pdf_parts

        files = self._set(self._source(f"part-{place}", part, is_part=True) for place, part in enumerate(parts))
        leaves = list(map(pdf_parts.leaves_of, files, parts))
        apart = {chapter.anchor: list[pdf_parts.Leaf]() for part in parts for chapter in part}
        apart |= {part[0].anchor: own for part, own in zip(parts, leaves, strict=True)}
        chapters = [each._replace(front=(), body=()) if each.anchor in apart else each for each in self.chapters]
        (frame,) = self._set([self._source("frame", chapters, apart=apart)])
        book = pdf_parts.Book(frame)
        blanks = [each for own, start in zip(leaves, book.starts, strict=True) for each in enumerate(own, start)]
        runs = [dict(blanks[group]) for group in in_groups(len(blanks), MOST_BORDERS)]
        borders = self._set(
            self._source(f"borders-{place}", (), borders=[run.get(page) for page in range(len(book))])
            for place, run in enumerate(runs)
        )
        for file, run in zip(borders, runs, strict=True):
            book.take_borders(file, run)
        return book.filled(files)

    def _source(self, name: str, chapters: Sequence[Chapter], **run: object) -> Path:
        text = self.typesetter.written(chapters, **{"is_part": False, "apart": (), "borders": ()} | run)
        if package := re.search(r'"(@[\w-]+/[^"]*)"', text):
            message = msg(
                "The template asks for the package {name}, but reports are set without a network. Remove it.",
                name=package[1],
            )
            raise InputError.of(message, file=self.templates)
        file = self.folder / f"{name}.typ"
        file.write_text(text, encoding="utf-8", errors="replace")
        return file

    def _set(self, sources: Iterable[Path]) -> list[Path]:
        """Each source as a PDF beside it."""
        files, running = [], deque[subprocess.Popen[bytes]]()

        def leave_running(most: int) -> None:
            while len(running) > most:
                self._await(running[0])
                running.popleft()

        try:
            for source in sources:
                leave_running(self.jobs - 1)
                command = [sys.executable, "-P", typst_run.__file__, str(source), font_folder()]
                running.append(subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE))
                files.append(source.with_suffix(".pdf"))
            leave_running(0)
        finally:
            for process in running:
                with process:
                    process.kill()
        return files

    def _await(self, process: subprocess.Popen[bytes]) -> None:
        reason = process.communicate()[1].decode(errors="replace")
        if process.returncode == typst_run.REFUSED:
            raise self._refused(reason)
        if process.returncode == typst_run.UNWRITTEN:
            raise _no_room(reason)
        if process.returncode:
            raise InputError.of(
                msg(
                    "The process that sets the PDF died, perhaps for lack of memory. Run again, or pick fewer services."
                )
            )

    def _refused(self, reason: str) -> InputError:
        message = msg(
            "The PDF cannot be set ({detail}). Check the templates and the logo.", detail=reason.strip()[:300]
        )
        return InputError.of(message, file=self.templates)


def font_folder() -> str:
    """matplotlib's DejaVu fonts, found without the cost of importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf")
