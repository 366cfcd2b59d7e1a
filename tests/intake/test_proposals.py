import pytest

from tests.support.files import delimited, example, grid, ods, upload, xlsx
from valvewise.domain.errors import InputError
from valvewise.intake.proposals import load_proposals, read_proposals

BIDS = read_proposals(example("pv-001-proposals")).proposals
ACROSS = """
Vendor|Bidder A|Bidder B|Bidder C
Tag|PV-001|PV-001|PV-001
Valve type|globe|globe|globe
Trim|low noise|standard|low noise
Stages|2||2
Plug|pilot|balanced|
Size|6|4|6
Port (in)|5|4.375|
Rating|600|300|600
Body material|A216 WCC|A216 WCB|
Rated Cv|170|236|180
Characteristic|linear|linear|linear
FL|0.97|0.82|
xT|0.81|0.69|
Fd||0.28|
Leakage class|V|IV|
Seat|metal|metal|
Seal|metal|PTFE|
Aη|-4.8||
Stp|0.2||
Last stage area (mm2)|7600||
Last stage FL|0.98||
Last stage Fd|0.028||
Actuator|piston|spring diaphragm|
Thrust (kN)|90|20|
Fail action|FC|FO|
Cv normal|106|90|
Travel normal (%)|62|38|
Noise normal (dBA)|80|84|
Cv max|133||
Travel max|78||
Noise max|82 dBA||
Price (USD)|41000|16500|33000
Delivery|22 weeks|12|
"""
DOWN = [list(row) for row in zip(*grid(ACROSS), strict=True)]


def read(source):
    file = read_proposals(source)
    assert [warning.text() for warning in file.warnings] == []
    return file.proposals


def test_the_example_is_read():
    first = BIDS[0]
    assert (first.vendor, first.valve.port, first.claims[1].cv, first.price) == (
        "Bidder A",
        0.127,
        133,
        (41_000, "USD"),
    )


@pytest.mark.parametrize("save", [delimited, xlsx, ods])
@pytest.mark.parametrize("rows", [DOWN, grid(ACROSS)], ids=["down", "across"])
def test_a_row_or_a_column_for_each_vendor(rows, save):
    assert read(save([["Bid tabulation"], [], *rows])) == BIDS


@pytest.mark.parametrize(
    "head", ["Tag|PV-001\n|Bidder A|Bidder B|Bidder C", "Item|Bidder A|Bidder B|Bidder C\nTag|PV-001"]
)
def test_vendors_over_their_columns_and_the_tag_once(head):
    assert read(xlsx(grid(head) + grid(ACROSS)[2:])) == BIDS


def test_a_column_of_requirements_is_not_a_vendor():
    rows = [[row[0], {"Vendor": "Required", "Rating": "900"}.get(row[0], ""), *row[1:]] for row in grid(ACROSS)]
    assert read(xlsx(rows)) == BIDS


def test_a_block_for_each_tag():
    rows = grid(
        "Proveedor|X|Y\nTag|A-1\nTipo de válvula|globo|bola\nCv|10|20\nTag|A-2\nTipo de válvula|globo|No cotiza\nCv|30|"
    )
    assert [(bid.vendor, bid.tag, bid.valve.rated_cv) for bid in read(xlsx(rows))] == [
        ("X", "A-1", 10),
        ("Y", "A-1", 20),
        ("X", "A-2", 30),
    ]


def test_a_row_for_each_case():
    text = (
        "Proveedor;Tag;Caso;Caudal;Tipo de válvula;Cv nominal;Kv;Apertura %;Precio;Moneda\n"
        "X;A-1;Mín.;5 m3/h;globo;100;8,65;10;8.400;eur\n;;arranque;;;;17,3;20;;\nY;;Máx.;;bola;200;;50;9.100,50;USD"
    )
    first, second = read(upload(text))
    assert [(claim.case, round(claim.cv), claim.travel) for claim in first.claims] == [
        ("min", 10, 10),
        ("arranque", 20, 20),
    ]
    assert (first.price, second.tag, second.price) == ((8400, "EUR"), "A-1", (9100.5, "USD"))


def test_cells_shown_as_percent():
    rows = [["tag", "rated cv", "travel min (%)", "travel max (%)"], ["A-1", 10, 0.2, 0.75]]
    assert [claim.travel for claim in read(xlsx(rows))[0].claims] == [20, 75]


def test_a_plate_and_a_second_valve():
    text = "tag,cv,plate cv,arrangement,second valve size,second rated cv\nA-1,10,25,,,\nA-2,10,,parallel,1,2"
    first, second = read(upload(text))
    assert (first.plate.cv, second.second_valve.size, second.second_valve.rated_cv) == (25, 1, 2)


def test_where_the_vendors_name_comes_from():
    rows = [["tag", "rated cv"], ["A-1", 10]]
    assert read(delimited(rows, name="bids/Acme Valves.csv"))[0].vendor == "Acme Valves"
    assert read(upload("proposals: [{tag: A-1}]", "acme.yaml"))[0].vendor == "acme"
    assert read(upload("vendor: X\nproposals: [{tag: A-1}]", "acme.yaml"))[0].vendor == "X"
    assert read(delimited([["Vendor:", "X"], *rows]))[0].vendor == "X"
    assert [bid.vendor for bid in read(xlsx(X=rows, Y=rows))] == ["X", "Y"]


def test_a_claim_with_no_case_is_reported():
    (warning,) = read_proposals(upload("tag,rated cv,Noise\nA-1,10,80")).warnings
    assert '"Noise" names no case' in warning.text()


def test_problems_name_their_place(tmp_path):
    path = tmp_path / "bids.csv"
    path.write_text("vendor,tag,rated cv,fl\nX,A-1,10,1.2\nY,A-1,10,0.9\nY,A-1,12,0.9")
    with pytest.raises(InputError) as raised:
        load_proposals(path)
    first, second = (problem.text() for problem in raised.value.problems)
    assert "row 2, column D, fl: 1.2 is out of range" in first
    assert "row 4, Tag: Y also offers A-1 at row 3" in second


def test_a_price_never_has_three_decimals():
    text = "proposals: [{tag: A-1, valve: {fl: 0.9}, price: 41,000 USD}]"
    assert read(upload(text, "a.yaml"))[0].price == (41_000, "USD")
    doubtful = read_proposals(upload(text.replace("41,", "41."), "a.yaml"))
    assert doubtful.proposals[0].price is None
    assert "may be 41000 or 41" in doubtful.warnings[0].text()


def test_tabs_that_stand_for_two_spaces():
    assert read(upload(example("pv-001-proposals").content.decode().replace("  ", "\t"), "a.yaml")) == BIDS
