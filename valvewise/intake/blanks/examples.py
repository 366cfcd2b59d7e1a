"""The packaged examples and templates. To add one, put a file in valvewise/examples/ whose first line describes it.

A comment `# es: ...` below that line is the description in Spanish. NAME.es.EXT is the Spanish version of NAME.EXT.
A file that takes no comments is described in index.txt.
"""

import difflib
from importlib import resources
from pathlib import PurePath
from typing import NamedTuple

from valvewise.domain.errors import InputError
from valvewise.domain.messages import ENGLISH, Language, Locale, msg
from valvewise.intake.blanks.templates import TEMPLATES, workbook_template
from valvewise.intake.files.sheets import csv_bytes


class Example(NamedTuple):
    name: str
    file_name: str
    description: str
    text: str | None  # None for a template that is only a workbook

    @property
    def has_workbook(self) -> bool:
        return self.name in TEMPLATES

    @property
    def suffixes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys([PurePath(self.file_name).suffix, *([".xlsx"] if self.has_workbook else [])]))

    def content(self, suffix: str = "", locale: Locale = ENGLISH) -> bytes:
        """The bytes to save under a name with that extension; by default, that of `file_name`."""
        own = PurePath(self.file_name).suffix
        suffix = suffix.lower().replace(".yml", ".yaml") or own
        if suffix == ".xlsx" and self.has_workbook:
            return workbook_template(self.name, locale)
        if self.text is None or suffix not in (own, ".txt"):
            raise InputError.of(
                msg("Save {name} under a name that ends in: {suffixes}.", name=self.name, suffixes=self.suffixes)
            )
        return csv_bytes(self.text) if own == ".csv" else self.text.encode()


def list_examples(locale: Locale = ENGLISH) -> tuple[Example, ...]:
    files = {file.name: file for file in resources.files("valvewise").joinpath("examples").iterdir() if file.is_file()}
    lines = files["index.txt"].read_text(encoding="utf-8").splitlines()
    index = {name: dict(zip(Language, texts, strict=False)) for name, *texts in (line.split(" | ") for line in lines)}
    examples = {}
    for file_name in files:
        path = PurePath(file_name)
        if path.suffix in (".yaml", ".csv", ".json", ".py") and "." not in path.stem and path.stem != "__init__":
            text = files.get(f"{path.stem}.{locale.language}{path.suffix}", files[file_name]).read_text("utf-8-sig")
            description = index.get(file_name, {}).get(locale.language) or _description(text, locale.language)
            examples[path.stem] = Example(path.stem, file_name, description, text)
    for name, (about, _) in TEMPLATES.items():
        examples.setdefault(name, Example(name, f"{name}.xlsx", locale.text(about), None))
    return tuple(sorted(examples.values(), key=lambda example: (example.has_workbook, example.name)))


def get_example(name: str, locale: Locale = ENGLISH) -> Example:
    """By its name, with or without the file's extension."""
    examples = list_examples(locale)
    for example in examples:
        if name.casefold() in (example.name, example.file_name, f"{example.name}.xlsx"):
            return example
    names = tuple(example.name for example in examples)
    if close := difflib.get_close_matches(name.casefold(), names, 1):
        message = msg('No example is called "{name}". Did you mean "{guess}"?', guess=close[0])
    else:
        message = msg('No example is called "{name}". The examples are: {names}.', names=names)
    raise InputError.of(message.filled(name=name[:60]))


def _description(text: str, language: Language) -> str:
    lines = [line.strip('#" ') for line in text.splitlines()[:3] or [""]]
    return next((line[3:].strip() for line in lines if line.startswith(f"{language}:")), lines[0])
