"""A run of `select` or `size` over a list. JSON and CSV are written as the services come, so a long list stays small."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from valvewise.cli.errand import Errand, status_of
from valvewise.cli.job_options import Detail, JobOptions, Paperwork
from valvewise.cli.options import Format
from valvewise.cli.output import print_bytes, replacing, tell, write_file
from valvewise.domain.errors import InputError, Problem
from valvewise.domain.explanations import Firmness
from valvewise.domain.messages import Locale, msg
from valvewise.domain.results import SCHEMA_VERSION, Selections, ServiceResult
from valvewise.engine.advisor import Advisor
from valvewise.jobs.keeping import as_printed, compacted
from valvewise.jobs.reading import Item
from valvewise.jobs.working import Order, result_for
from valvewise.reports.render.options import Job

if TYPE_CHECKING:
    from valvewise.reports.selection.summary import Summary

# A result takes some 200 kB, and its data sheet as much again.
MOST_DATA_SHEETS = 1000
_JSON_START = f'{{\n  "schema_version": {SCHEMA_VERSION},\n  "services": ['.encode()
_JSON_ITEM, _JSON_END = b"\n    ", b"\n  ]\n}\n"


class Wanted(NamedTuple):
    """What the outputs need of each service."""

    order: Order
    locale: Locale
    json: bool
    summary: bool
    result: bool
    whole: bool  # a user's template may print any of it


class Output(NamedTuple):
    status: int
    problems: list[Problem]
    json: bytes
    summary: "Summary | None"
    result: ServiceResult | None
    firmness: Firmness | None


def work_one(advisor: Advisor, item: Item, wanted: Wanted) -> Output:
    result, firmness = result_for(advisor, item, wanted.order)
    summary = None
    if wanted.summary:
        from valvewise.reports.selection.summary import summary_of

        summary = summary_of(result, wanted.locale)
    json = result.to_json(wanted.locale.language).rstrip().replace(b"\n", _JSON_ITEM) if wanted.json else b""
    problems = [error.as_problem() for error in result.errors]
    kept = compacted(result if wanted.whole else as_printed(result)) if wanted.result else None
    return Output(status_of(result), problems, json, summary, kept, firmness)


def run_list(
    files: Sequence[Path],
    given: JobOptions,
    job: Job,
    document: Paperwork = Paperwork.JUSTIFICATION,
    form: Path | None = None,
) -> int:
    errand, own_form = Errand(given, [*files, *filter(None, [form])], job), None
    errand.report = replace(errand.report, document=document.value)
    if form:
        from valvewise.jobs.company_forms import CompanyForm

        if not errand.paths("xlsx"):
            raise InputError.of(
                msg("A form is filled into a workbook of data sheets. Add -o FILE.xlsx."), field="--form"
            )
        own_form = CompanyForm(form)
    items, locale = errand.read(files).items, errand.locale
    as_table, in_full = given.format is Format.TABLE, errand.report.in_full(len(items))
    each_shown = as_table and in_full
    typeset, workbooks = errand.paths("html", "pdf"), errand.paths("xlsx")
    data_sheets = bool(workbooks) and (bool(form) or given.detail is Detail.FULL or len(items) <= MOST_DATA_SHEETS)
    wanted = Wanted(
        order=Order(job, given.top, with_firmness=bool(typeset) and document is Paperwork.JUSTIFICATION and in_full),
        locale=locale,
        json=not as_table or bool(errand.paths("json")),
        summary=as_table or bool(errand.paths("csv", "xlsx")),
        result=each_shown or bool(typeset) or data_sheets,
        whole=bool(given.templates),
    )
    stream = errand.work(items, partial(work_one, wanted=wanted))
    worked = _streamed(stream, errand, print_json=not as_table)
    results = tuple(each.result for each in worked if each.result)
    summaries = [each.summary for each in worked if each.summary]
    tell([problem for each in worked for problem in each.problems], locale)

    firmness = {each.result.tag: each.firmness for each in worked if each.result and each.firmness}
    errand.report = replace(errand.report, firmness=firmness)
    if typeset:
        errand.write(Selections(services=results), ("html", "pdf"))
    if own_form:
        content, warnings = own_form.filled(results, errand.report)
        tell(warnings, locale, warning=True)
        for path in workbooks:
            write_file(path, content)
    elif data_sheets:
        errand.write(Selections(services=results), ("xlsx",))
    if workbooks and not data_sheets:
        _write_summary_alone(workbooks, summaries, errand)
    if as_table:
        _show(results if each_shown else (), summaries, job, locale)
    return max(each.status for each in worked)


def _streamed(stream: Iterator[Output], errand: Errand, *, print_json: bool) -> list[Output]:
    """Write each service's JSON and CSV, and keep the rest. The JSON's bytes are those of `Selections.to_json`."""
    kept, held = [], list[bytes]()
    with ExitStack() as stack:
        to_json: list[Callable[[bytes], object]] = [
            stack.enter_context(replacing(path)).write for path in errand.paths("json")
        ]
        to_csv = [stack.enter_context(replacing(path)).write for path in errand.paths("csv")]
        if print_json:
            # On a terminal the progress bar has the screen until the end.
            to_json.append(held.append if sys.stdout.isatty() else print_bytes)
        for place, each in enumerate(stream):
            for write in to_json:
                write((b"," if place else _JSON_START) + _JSON_ITEM + each.json)
            for write in to_csv:
                write(_csv_lines(each, errand, with_header=not place))
            kept.append(each._replace(json=b""))
        for write in to_json:
            write(_JSON_END)
    if held:
        print_bytes(b"".join(held))
    return kept


def _csv_lines(worked: Output, errand: Errand, *, with_header: bool) -> bytes:
    from valvewise.reports.render.csv_tables import header_line, row_line
    from valvewise.reports.selection.summary import HEADINGS, values_of

    assert worked.summary
    line = row_line(HEADINGS.values(), values_of(worked.summary, errand.report.job), errand.locale)
    return header_line(HEADINGS.values(), errand.locale) + line if with_header else line


def _write_summary_alone(paths: Sequence[Path], summaries: Sequence["Summary"], errand: Errand) -> None:
    from valvewise.reports.selection.data_sheets import summary_workbook

    content = summary_workbook(summaries, errand.report)
    message = msg(
        "With more than {most} services, it holds only the summary. For data sheets, pick services with --tag, or add --detail full.",
        most=MOST_DATA_SHEETS,
    )
    for path in paths:
        write_file(path, content)
        tell([Problem("", message, str(path))], errand.locale, warning=True)


def _show(results: Sequence[ServiceResult], summaries: Sequence["Summary"], job: Job, locale: Locale) -> None:
    from valvewise.reports.terminal import print_result, print_summary

    for result in results:
        if not result.errors:  # those went to standard error
            print_result(result, locale, job)
    if len(summaries) > 1 or not results:
        print_summary(summaries, locale, job)
