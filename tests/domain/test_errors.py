"""A problem names its field as its reader knows it, and in the reader's language."""

import errno

import pytest

from valvewise.domain.errors import FieldError, Problem, cause_of
from valvewise.domain.field_names import note_label
from valvewise.domain.messages import Language, Locale, msg
from valvewise.domain.vocabulary import Direction, Ends, FailAction, Feature, Style, Trait

SPANISH = Locale(Language.ES)
MISSING = msg("This is missing. Add it.")


@pytest.mark.parametrize(
    ("file", "place", "expected"),
    [
        ("a.yaml", msg("line {line}", line=3), "a.yaml, línea 3, cases[1].p1: "),
        ("a.csv", msg("row {row}", row=3), "a.csv, fila 3, Caso 2, Presión de entrada: "),
        ("a.csv", msg("row {row}", row=3).filled(heading="P. ent."), "a.csv, fila 3, P. ent.: "),
    ],
)
def test_keys_are_shown_only_to_who_wrote_them(file, place, expected):
    assert Problem("cases[1].p1", MISSING, file, place).text(SPANISH).startswith(expected)


def test_the_systems_reasons_are_translated():
    assert SPANISH.text(cause_of(OSError(errno.EACCES, "Permission denied"))) == "permiso denegado"


@pytest.mark.parametrize("kind", [Direction, Ends, FailAction, Feature, Style, Trait])
def test_each_choice_that_is_offered_reads_back(kind):
    with pytest.raises(FieldError) as caught:
        kind.read("zzzz")
    choices = dict(caught.value.message.arguments)["choices"]
    assert "_" not in SPANISH.text(caught.value.message)
    assert [kind.read(SPANISH.text(choice)) for choice in choices] == list(kind)


def test_only_our_own_words_in_a_notes_label_are_translated():
    labels = [SPANISH.text(note_label(label)) for label in ("Note", "Tamaño, offered", "Price")]
    assert labels == ["Nota", "Tamaño, según la oferta", "Price"]
