"""What the four jobs do alike: check where the output goes before any work, read the services, write the files."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from valvewise.cli.job_options import JobOptions
from valvewise.cli.options import BAD_INPUT, DONE, NOTHING_ACCEPTABLE
from valvewise.cli.output import check_writable, refuse_overwriting, tell, warner, with_progress, write_file
from valvewise.cli.read_options import read_options
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Explanations
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_text
from valvewise.domain.results import Selections, ServiceResult
from valvewise.domain.reviews import PackageReview, Review
from valvewise.jobs.batch import Task, work_all
from valvewise.jobs.knowledge import Knowledge
from valvewise.jobs.reading import Enquiry, Item, read_enquiry
from valvewise.reports.render.options import KINDS, Issue, Job, Kind, ReportOptions

_T = TypeVar("_T")
_KIND_OF_SUFFIX: dict[str, Kind] = {".htm": "html"} | {f".{kind}": kind for kind in KINDS}  # type: ignore[assignment]


class Errand:
    """One run of a command. Making it checks every output, the logo and the templates."""

    def __init__(self, given: JobOptions, inputs: Sequence[Path], job: Job = "select") -> None:
        self.given, self.locale = given, given.locale
        self.knowledge = Knowledge(given.policy, tuple(given.catalog or ()), given.database, given.neutral)
        self.read_options = read_options(given.pressure_basis, given.column_map, given.decimal, given.sheet)
        self._inputs = [*inputs, *map(Path, given.catalog or ()), *filter(None, (given.policy, given.logo))]
        if given.templates and given.templates.is_dir():
            self._inputs += given.templates.iterdir()
        self.outputs = _kinds_of(given.output or ())
        for path in self.outputs:
            check_writable(path)
        self.refuse_inputs(self.outputs)
        texts = (given.project, given.client, given.revision, given.prepared_by, given.checked_by, given.date)
        project, client, revision, prepared_by, checked_by, date = (text and read_text(text) for text in texts)
        self.report = ReportOptions(
            self.locale, job, project, client, revision, prepared_by, checked_by, date,
            given.paper.value, given.logo, given.templates, detail=given.detail and given.detail.value,
            approved_by=given.approved_by and read_text(given.approved_by),
            document_number=given.document_number and read_text(given.document_number),
            history=tuple(Issue(*map(str.strip, read_text(line).split(";", 3))) for line in given.history or ()),
            jobs=given.jobs,
        )  # fmt: skip
        if given.logo:
            from valvewise.reports.render.logos import read_logo

            read_logo(given.logo)
        if given.templates:
            from valvewise.reports.render.typesetting import check_templates

            check_templates(self.report)

    def refuse_inputs(self, paths: Iterable[Path]) -> None:
        refuse_overwriting(paths, self._inputs)

    def read(self, services: Sequence[Path], proposals: Sequence[Path] = ()) -> Enquiry:
        enquiry = read_enquiry(services, proposals, self.read_options, self.given.tag or ())
        tell(enquiry.warnings, self.locale, warning=True)
        self.report = replace(self.report, inputs=enquiry.inputs)
        for path, kind in self.outputs.items():
            self.report.check_length(kind, len(enquiry.items), str(path))
        return enquiry

    def work(self, items: Sequence[Item], task: Task[_T]) -> Iterator[_T]:
        results = work_all(items, task, self.knowledge, self.given.jobs, warner(self.locale))
        return iter(with_progress(results, len(items), self.locale))

    def paths(self, *kinds: Kind) -> list[Path]:
        return [path for path, kind in self.outputs.items() if kind in kinds]

    def write(self, document: Selections | PackageReview | Explanations, kinds: Iterable[Kind] = KINDS) -> None:
        from valvewise.reports.documents import render

        for kind in kinds:
            if paths := self.paths(kind):
                content = render(document, kind, self.report)
                for path in paths:
                    write_file(path, content)


def _kinds_of(paths: Sequence[Path]) -> dict[Path, Kind]:
    message = msg("The name must end in one of: {suffixes}.", suffixes=tuple(f".{kind}" for kind in KINDS))
    if unknown := [Problem("-o", message, str(path)) for path in paths if path.suffix.lower() not in _KIND_OF_SUFFIX]:
        raise InputError(unknown)
    # Two names of one file would be written at the same time.
    return {
        path: _KIND_OF_SUFFIX[path.suffix.lower()] for path in {os.path.realpath(each): each for each in paths}.values()
    }


def status_of(result: ServiceResult | Review) -> int:
    return BAD_INPUT if result.errors else DONE if result.acceptable else NOTHING_ACCEPTABLE
