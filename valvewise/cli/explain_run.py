"""A run of `explain`."""

from functools import partial
from pathlib import Path

from valvewise.cli.batch import work
from valvewise.cli.job import Errand, status_of
from valvewise.cli.job_options import JobOptions
from valvewise.cli.options import Format
from valvewise.cli.output import print_bytes, tell
from valvewise.domain.errors import InputError
from valvewise.domain.explanations import Explanation, Explanations
from valvewise.domain.service import Service
from valvewise.engine.advisor import Advisor
from valvewise.intake.enquiries import Item, result_for


def explain_one(advisor: Advisor, item: Item, candidate: str | None, top: int) -> Explanation:
    """A bad service is `invalid`; a bad question is an error of usage."""
    failure = None
    if isinstance(item.service, Service):
        try:
            return advisor.explain(item.service, candidate, top)
        except InputError as error:
            failure = error
    result = result_for(advisor, item, top)
    if failure and not result.errors:
        raise failure
    return Explanation(tag=result.tag, result=result, supports=(), alternative=None, firmness=None)


def run_explain(file: Path, candidate: str | None, given: JobOptions) -> int:
    errand = Errand(given, [file])
    items, locale = errand.read([file]), errand.locale
    task = partial(explain_one, candidate=candidate and candidate.strip(), top=given.top)
    found = Explanations(explanations=tuple(work(items, task, errand.knowledge, given.jobs, locale)))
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
