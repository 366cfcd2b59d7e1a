from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.library import library
from valvewise.domain.tables import data_rows
from valvewise.domain.vocabulary import Trait
from valvewise.kb.tables.precautions import Care


def test_every_word_of_the_table_is_a_known_one():
    rows = data_rows("valvewise.kb", "precautions.csv")
    assert {row["precaution"] for row in rows} == set(Care)
    for column, known in (("media", Medium), ("fluids", library()), ("trait", Trait)):
        assert {word for row in rows for word in row[column].split()} - set(known) == set()
