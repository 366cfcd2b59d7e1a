"""A quotation's stated total is set against its lines."""

import pytest

from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import Upload

HEAD = "Tag,Qty,Style,Size,Rated Cv,Unit price EUR\nFV-1,1,globe,2 in,48,5000\nFV-2,2,globe,3 in,110,7000\n"
EXTENDED = (
    "Tag,Qty,Style,Size,Rated Cv,Unit price EUR,Total price\n"
    "FV-1,1,globe,2 in,48,5000,5000\nFV-2,2,globe,3 in,110,7000,14000\n"
)


def read(text):
    return read_proposals(Upload("quote.csv", text.encode()))


@pytest.mark.parametrize(
    ("text", "stated", "lines"),
    [
        (HEAD + "TOTAL,,,,,25000\n", 25000, 19000),
        (HEAD + ",,,,Freight,800\n,,,,Grand total,21000\n", 21000, 19800),
        (HEAD + ",,,,Subtotal,18000\n,,,,VAT,3780\n,,,,Total,21780\n", 18000, 19000),
        (EXTENDED + "Total,,,,,,20000\n", 20000, 19000),
    ],
)
def test_a_wrong_total_is_told_and_kept(text, stated, lines):
    file = read(text)
    wrong = file.proposals[0].wrong_total
    assert (wrong.stated, wrong.lines) == ((stated, "EUR"), (lines, "EUR"))
    assert any(f"the lines add up to {lines} EUR" in each.text() for each in file.warnings)


@pytest.mark.parametrize(
    "text",
    [
        HEAD,
        HEAD + "TOTAL,,,,,19000\n",
        HEAD + ",,,,Freight,800\n,,,,Discount,-300\n,,,,Total,19500\n",
        HEAD + ",,,,Discount,300\n,,,,Total,18700\n",
        HEAD + ",,,,Subtotal,19000\n,,,,VAT,3990\n,,,,Total,22990\n",
        HEAD + ",,,,Discount,5 %\n,,,,Total,18050\n",
        HEAD + ",,,,Total with VAT,22990\n",
        HEAD + ",,,,Total,20520 USD\n",
        EXTENDED + "Total,,,,,,19000\n",
    ],
)
def test_a_total_that_is_right_or_cannot_be_checked_passes(text):
    assert [each.wrong_total for each in read(text).proposals] == [None, None]


@pytest.mark.parametrize(
    ("written", "quantity", "asked"), [("1", None, 0), ("2 pcs", 2, 0), ("0", None, 1), ("1.5", None, 1)]
)
def test_a_quantity_is_kept_and_an_odd_one_is_asked_about(written, quantity, asked):
    bid = read(HEAD.replace("FV-2,2,", f"FV-2,{written},")).proposals[1]
    assert (bid.quantity, len(bid.unread)) == (quantity, asked)


def test_a_quantity_with_two_readings_is_asked_about():
    bid = read(HEAD.replace("FV-2,2,", 'FV-2,"2,000",') + "TOTAL,,,,,19000\n").proposals
    assert [(each.field, each.text) for each in bid[1].unread] == [("quantity", "2,000")]
    assert bid[0].wrong_total is None


@pytest.mark.parametrize(
    ("written", "price"), [("1", (900, "EUR")), ("1.00", (900, "EUR")), ("01", (900, "EUR")), ("2", None)]
)
def test_the_total_of_one_valve_is_its_price(written, price):
    assert read(f"Tag,Qty,Rated Cv,Total EUR\nFV-1,{written},48,900\n").proposals[0].price == price
