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


class Example(NamedTuple):
    name: str
    file_name: str
    description: str
    content: bytes

    @property
    def text(self) -> str:
        return self.content.decode("utf-8-sig")


def list_examples(locale: Locale = ENGLISH) -> tuple[Example, ...]:
    files = {file.name: file for file in resources.files("valvewise").joinpath("examples").iterdir() if file.is_file()}
    lines = files["index.txt"].read_text(encoding="utf-8").splitlines()
    index = {name: dict(zip(Language, texts, strict=False)) for name, *texts in (line.split(" | ") for line in lines)}
    examples = []
    for file_name in sorted(files, key=lambda name: PurePath(name).stem):
        path = PurePath(file_name)
        if path.suffix in (".yaml", ".csv", ".json", ".py") and "." not in path.stem and path.stem != "__init__":
            content = files.get(f"{path.stem}.{locale.language}{path.suffix}", files[file_name]).read_bytes()
            description = index.get(file_name, {}).get(locale.language) or _description(content, locale.language)
            examples.append(Example(path.stem, file_name, description, content))
    return tuple(examples)


def get_example(name: str, locale: Locale = ENGLISH) -> Example:
    """By its name, with or without the file's extension."""
    examples = list_examples(locale)
    for example in examples:
        if name.casefold() in (example.name, example.file_name):
            return example
    names = tuple(example.name for example in examples)
    if close := difflib.get_close_matches(name.casefold(), names, 1):
        message = msg('No example is called "{name}". Did you mean "{guess}"?', guess=close[0])
    else:
        message = msg('No example is called "{name}". The examples are: {names}.', names=names)
    raise InputError.of(message.filled(name=name[:60]))


def _description(content: bytes, language: Language) -> str:
    lines = [line.strip('#" ') for line in content.decode("utf-8-sig").splitlines()[:3]]
    return next((line[3:].strip() for line in lines if line.startswith(f"{language}:")), lines[0])
