"""One kind of file given for another is refused, with what it seems to be."""

import json
from pathlib import Path

import pytest

from tests.support.command import run
from tests.support.files import example, grid, rows_of, upload, xlsx
from tests.support.services import EXAMPLES
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.intake.files.sources import Upload
from valvewise.intake.policies import load_policy
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import read_services

LIST = "Tag,Fluid,Flow (m3/h),P1 (barg),P2 (barg),Line size,{}\nFV-1,water,40,6,4,3,{}\n"
FORM = "Tag|FV-1\nFluid|water\nFlow|40 m3/h\nInlet pressure|6 barg\nOutlet pressure|4 barg\nLine size|3 in"
POLICY = upload("noise_limit: 82 dBA\nmin_travel: 15 %\n", "plant.yaml")
CATALOG = upload(
    "maker: Acme\nvalves:\n  - {id: a-2, style: globe, size: 2 in, rated_cv: 46, price: 900 USD}", "a.yaml"
)
DOCUMENTS = {
    "a file of services": example("pv-001"),
    "a file of bids": example("pv-001-proposals"),
    "a policy": POLICY,
    "a catalog": CATALOG,
    "an unfinished interview": upload("interview: 1\nanswers: {tag: FV-1}\n", "fv-1.yaml"),
}


def refusal(read, source):
    with pytest.raises(InputError) as raised:
        read(source)
    return raised.value


@pytest.mark.parametrize(
    ("source", "found"),
    [
        (example("hard-services"), "a file of services"),
        (upload('[{"tag": "A", "fluid": "water", "valve": {"rated_cv": 9}}]', "a.json"), "a file of services"),
        (example("valve-list"), "a file of services"),
        (example("lista-de-valvulas"), "a file of services"),
        (example("unit-300"), "a file of services"),
        (upload(LIST.format("Valve type,Fail action", "globe,FC")), "a file of services"),
        (xlsx(grid(FORM)), "a file of services"),
        (example("book-catalog"), "a catalog"),
        (xlsx(rows_of(example("book-catalog").content.decode())), "a catalog"),
        (upload("Maker,Model,Valve type,Size,Rated Cv,Price\nAcme,K,globe,2,46,900 USD\n"), "a catalog"),
        (upload("Size,25,50,75,100\n3,11,33,77,137\n"), "a catalog"),
        (upload("- {id: a-2, style: globe, size: 2 in, rated_cv: 46}", "a.yaml"), "a catalog"),
        (upload("noise_limit: 82 dBA", "plant.yaml"), "a policy"),
        (
            Upload("p.json", (Path(__file__).parents[1] / "projects/kept/format-1.json").read_bytes()),
            "an exported project",
        ),
    ],
    ids=lambda each: getattr(each, "name", each),
)
def test_what_is_no_bid(source, found):
    error = refusal(read_proposals, source)
    assert str(error).startswith(f"{source.name}: This seems to be {found}, not a file of bids. Give a file of bids in")
    assert "understood: –" not in str(error)
    assert "Parece un" in error.text(Locale(Language.ES))


@pytest.mark.parametrize(
    ("found", "wanted"),
    [(found, wanted) for found in DOCUMENTS for wanted in list(DOCUMENTS)[:4] if found != wanted],
)
def test_each_document_for_each_other(found, wanted, tmp_path):
    path = tmp_path / "given.yaml"
    path.write_bytes(DOCUMENTS[found].content)
    read = dict(zip(DOCUMENTS, (read_services, read_proposals, load_policy, read_catalog), strict=False))[wanted]
    (problem,) = refusal(read, path).problems
    assert f"given.yaml: This seems to be {found}, not {wanted}." in problem.text()


@pytest.mark.parametrize(
    "source",
    [
        upload(LIST.format("Rated Cv", "46")),
        upload(LIST.format("Valve type,Valve size", "globe,2")),
        upload(LIST.format("Price", "900 USD")),
        upload(LIST.format("Vendor,Valve type", "Acme,globe")),
        upload("Id,Valve type,Size,Rated Cv\nFV-1,globe,2,46\n"),
        upload("Tag,Valve size\nFV-1,2\n"),
        upload("{tag: FV-1, vendor: Acme, fluid: water}", "a.yaml"),
        upload("{tag: FV-1, valve: {size: 2 in}}", "a.yaml"),
    ],
)
def test_a_bid_may_repeat_the_process_data_or_say_little(source):
    assert [bid.tag for bid in read_proposals(source).proposals] == ["FV-1"]


def test_a_bid_with_headings_of_its_own_is_still_told_of_them():
    assert 'Headings not understood: "Our figure"' in str(
        refusal(read_proposals, upload(LIST.format("Our figure", "46")))
    )


def test_a_vendors_table_with_no_tags_is_no_catalog():
    text = str(refusal(read_proposals, upload("Vendor,Valve type,Size,Rated Cv\nAcme,globe,2,46\n")))
    assert "Tag: This is missing" in text
    assert "seems to be" not in text


def test_a_table_whose_headings_are_all_known_lists_none():
    text = str(refusal(read_services, upload("Tag,Fluid,P1 (barg)\nFV-1,water,6\n")))
    assert "row 1: This table has no column for Flow, and was left out.\n" in text


def test_a_review_goes_on_with_the_true_bids(capsys, tmp_path):
    service, results = EXAMPLES / "pv-001.yaml", tmp_path / "results.json"
    status, _, err = run(capsys, "review", service, EXAMPLES / "pv-001-proposals.yaml", service, "-o", results)
    (review,) = json.loads(results.read_bytes())["reviews"]
    assert (status, sorted(each["vendor"] for each in review["proposals"])) == (2, ["Bidder A", "Bidder B", "Bidder C"])
    assert "This seems to be a file of services" in " ".join(err.split())
    assert "This seems to be a file of results" in str(refusal(read_proposals, results))


def test_a_project_takes_no_service_for_a_bid(capsys, tmp_path):
    service, database = EXAMPLES / "pv-001.yaml", ("--database", tmp_path / "own.db")
    assert run(capsys, "project", "create", "P", *database).status == 0
    assert run(capsys, "project", "import", "P", service, *database).status == 0
    status, _, err = run(capsys, "project", "bids", "P", service, *database)
    assert status == 2
    assert "This seems to be a file of services, not a file of bids" in " ".join(err.split())
