"""A run of `explain`."""

from functools import partial
from pathlib import Path

from valvewise.cli.errand import Errand, status_of
from valvewise.cli.job_options import JobOptions
from valvewise.cli.options import Format
from valvewise.cli.output import print_bytes, tell
from valvewise.domain.explanations import Explanations
from valvewise.jobs.working import explain_item


def run_explain(file: Path, candidate: str | None, given: JobOptions) -> int:
    errand = Errand(given, [file])
    items, locale = errand.read([file]).items, errand.locale
    task = partial(explain_item, candidate=candidate and candidate.strip(), top=given.top)
    found = Explanations(explanations=tuple(errand.work(items, task)))
    tell([error.as_problem() for each in found.explanations for error in each.result.errors], locale)
    errand.write(found)
    if given.format is Format.JSON:
        print_bytes(found.to_json(locale.language))
    else:
        from valvewise.reports.terminal import print_explanation

        for each in found.explanations:
            if not each.result.errors:
                print_explanation(each, locale)
    return max(status_of(each.result) for each in found.explanations)
