"""Every message has its Spanish, with the same placeholders, and no catalog holds a message that is gone."""

import ast
import string
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import valvewise

PACKAGE = Path(valvewise.__file__).parent
METHODS = [("**.html", "jinja2"), ("**.j2", "jinja2")]
KEYWORDS = {"msg": None, "_": None}


def placeholders(template):
    return {name for _, name, _, _ in string.Formatter().parse(template) if name}


def in_python():
    """Babel's own reader misses some messages that stand inside others."""
    for file in PACKAGE.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            match node:
                case ast.Call(func=ast.Name(id=name), args=[ast.Constant(value=str(text)), *_]) if (
                    name in KEYWORDS and text
                ):
                    yield text, f"{file.relative_to(PACKAGE)}:{node.lineno}"


@pytest.fixture(scope="module")
def used():
    found = extract_from_dir(PACKAGE, METHODS, {"**.html": {"silent": "false"}}, KEYWORDS)
    return {message: f"{file}:{line}" for file, line, message, _, _ in found if message} | dict(in_python())


@pytest.fixture(scope="module")
def spanish():
    entries = []
    for file in sorted((PACKAGE / "locale" / "es").glob("*.po")):
        with file.open("rb") as stream:
            entries += [(entry.id, entry.string, file.name) for entry in read_po(stream) if entry.id]
    return entries


def test_every_message_is_translated(used, spanish):
    translated = {english for english, text, _ in spanish if text}
    assert [f"{place}: {message}" for message, place in used.items() if message not in translated] == []


def test_translations_keep_their_placeholders(spanish):
    assert [english for english, text, _ in spanish if placeholders(english) != placeholders(text)] == []


def test_no_translation_is_left_over(used, spanish):
    assert [f"{file}: {english}" for english, _, file in spanish if english not in used] == []


def test_catalogs_agree_on_shared_messages(spanish):
    first = {}
    assert [f"{file}: {english}" for english, text, file in spanish if first.setdefault(english, text) != text] == []
