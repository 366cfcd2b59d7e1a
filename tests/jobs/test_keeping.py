import pickle

import pytest

from tests.reports.reading import workbook_text
from tests.support.services import example
from valvewise.domain.results import Selections
from valvewise.jobs.keeping import as_printed, compacted
from valvewise.reports.documents import ReportOptions, render


@pytest.fixture(scope="module")
def results(advisor):
    return [advisor.select(example(tag)) for tag in ("FV-201", "PV-001", "FV-104")]


def test_a_compacted_result_is_the_same_and_its_copies_are_their_own(results):
    one, other = (compacted(pickle.loads(pickle.dumps(results[0]))) for _ in range(2))
    assert (one, one.to_json()) == (results[0], results[0].to_json())
    assert one.candidates[0].model_fields_set is other.candidates[0].model_fields_set
    assert "errors" in one.model_copy(update={"errors": ()}).model_fields_set - other.model_fields_set


@pytest.mark.parametrize(
    "options", [ReportOptions(detail="full"), ReportOptions(), ReportOptions(document="data-sheets")]
)
def test_no_document_misses_what_is_left_out(results, options):
    whole, kept = Selections(services=results), Selections(services=[as_printed(each) for each in results])
    assert len(kept.to_json()) < len(whole.to_json())
    assert render(kept, "html", options) == render(whole, "html", options)
    assert workbook_text(render(kept, "xlsx", options)) == workbook_text(render(whole, "xlsx", options))
