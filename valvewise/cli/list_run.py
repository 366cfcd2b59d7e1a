"""A run of `select` or `size` over a list, with its output and its exit status."""

from collections.abc import Sequence
from functools import partial

from valvewise.cli.batch import result_for, work
from valvewise.cli.options import BAD_INPUT, DONE, NOTHING_ACCEPTABLE
from valvewise.cli.output import print_bytes, tell
from valvewise.cli.setup import Item, Knowledge
from valvewise.domain.messages import Locale
from valvewise.domain.results import Selections


def run_list(items: Sequence[Item], top: int | None, knowledge: Knowledge, jobs: int, locale: Locale) -> int:
    results = tuple(work(items, partial(result_for, top=top), knowledge, jobs, locale))
    tell([error.as_problem() for result in results for error in result.errors], locale)
    print_bytes(Selections(services=results).to_json(locale.language))
    return max(BAD_INPUT if result.errors else DONE if result.acceptable else NOTHING_ACCEPTABLE for result in results)
