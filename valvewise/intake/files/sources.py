"""A user's file as bytes: where it comes from, what kind it is, and its text in whatever encoding."""

import codecs
import hashlib
import os
import re
import string
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from functools import cached_property
from itertools import islice
from pathlib import Path, PurePath
from typing import NamedTuple

from valvewise.domain.errors import InputError, Problem, cause_of
from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import PressureBasis
from valvewise.intake.files.caps import MAX_FILE_BYTES, MEGABYTE


class Upload(NamedTuple):
    """A file that is not on disk."""

    name: str
    content: bytes


Source = str | os.PathLike[str] | Upload


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


class Seen(NamedTuple):
    """What a heading was taken for, and its first value. With no `column`, it was not understood."""

    sample: str
    column: str = ""
    unit: str = ""
    cases: tuple[str, ...] = ()
    is_guess: bool = False
    is_note: bool = False


@dataclass(frozen=True)
class ReadOptions:
    """What the user says about a file. `column_map` goes from a header to its field, as in `{"Q1": "flow [m3/h]"}`,
    or from a field's text to its meaning, as in `{"style: RV-2": "ball"}`. Reading fills `seen`, by heading.
    """

    pressure_basis: PressureBasis | str | None = None
    column_map: Mapping[str, str] = field(default_factory=dict)
    decimal: DecimalMark | str | None = None
    sheet: str | None = None
    seen: dict[str, Seen] | None = field(default=None, compare=False)


NO_OPTIONS = ReadOptions()


class Kind(Enum):
    YAML = auto()
    JSON = auto()
    DELIMITED = auto()
    WORKBOOK = auto()
    PDF = auto()


_KINDS = {".yaml": Kind.YAML, ".yml": Kind.YAML, ".json": Kind.JSON, ".csv": Kind.DELIMITED, ".tsv": Kind.DELIMITED}
ZIP_MAGIC, OLE_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What English and Spanish data sheets hold beyond ASCII. It tells Windows, Macintosh and DOS code pages apart.
_EXPECTED = re.compile(
    r"(?<=[A-Za-z])[áéíóúüñçãõâêôäöëèà]|[áéíóú](?=[a-z])|(?<![a-z])[ÁÉÍÓÚÑ](?=[A-Za-z]|\b)(?<!\d.)|[°ºª²³¼½¾µ·Ø€£¿’\u00a0]"
    r"|(?<![A-Za-z])[–—“”‘]|[–—“”](?![A-Za-z])"
)
# As East Asian keyboards type them. Their commas, colons and quotes stay, so that none becomes a file's separator.
_FULL_WIDTH = {ord(plain) + 0xFEE0: plain for plain in f"{string.ascii_letters}{string.digits}()./%+-"}
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")


class File:
    def __init__(self, source: Source) -> None:
        self.name = source.name if isinstance(source, Upload) else os.fspath(source)
        self.content = source.content if isinstance(source, Upload) else self._read()
        self.warnings: list[Problem] = []
        if len(self.content) > MAX_FILE_BYTES:
            raise self.too_large(MAX_FILE_BYTES)
        if not self.content.strip(b" \t\r\n\x00"):  # a crash may leave a file of zeros
            raise self.error(msg("The file is empty. Check that it was saved."))

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @property
    def stem(self) -> str:
        return PurePath(self.name.replace("\\", "/")).stem

    @cached_property
    def kind(self) -> Kind:
        """By its content first: programs give workbooks' names to text files, and the reverse."""
        if self.content.startswith((ZIP_MAGIC, OLE_MAGIC)):
            return Kind.WORKBOOK
        if b"%PDF-" in self.content[:64]:
            return Kind.PDF
        start = re.sub(r"(?m)^#.*\n", "", self.text[:5000]).lstrip()
        if re.match(r"(?i)<(\?xml|html|!doctype|table)", start):
            raise self._not_readable()
        if kind := _KINDS.get(PurePath(self.name).suffix.lower()):
            return kind
        if re.match(r'\{\s*"|\[\s*\{\s*"', start):
            return Kind.JSON
        return Kind.YAML if re.match(r"---|\{|(- +)?\w+:(\s*\n| [^;\t]*\n\s*\w+:)", start) else Kind.DELIMITED

    @cached_property
    def text(self) -> str:
        """With plain line ends and spaces, and no invisible marks."""
        text = self._decode().rstrip("\x00\x1a")
        if "\x00" in text:
            raise self._not_readable()
        return tidy(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))

    def error(self, message: Message, place: Message | None = None) -> InputError:
        return InputError.of(message, file=self.name, place=place)

    def too_large(self, limit: int) -> InputError:
        return self.error(msg("The file is larger than the limit of {limit} MB. Split it.", limit=limit // MEGABYTE))

    def _not_readable(self) -> InputError:
        return self.error(msg("This kind of file cannot be read. Save it as XLSX, XLS, ODS, CSV, YAML or JSON."))

    def _read(self) -> bytes:
        path = Path(self.name)
        try:
            if path.is_dir():
                raise self.error(msg("This is a folder. Name the files in it."))
            with path.open("rb") as stream:
                return stream.read(MAX_FILE_BYTES + 1)
        except (FileNotFoundError, ValueError):
            raise self.error(msg("There is no such file. Check its name and folder.")) from None
        except OSError as error:
            message = msg(
                "The file cannot be opened ({detail}). Check its permissions, and close it in other programs.",
                detail=cause_of(error),
            )
            raise self.error(message) from None

    def _decode(self) -> str:
        content = self.content
        encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
        if encoding is None:
            even, odd = content[:200:2], content[1:200:2]
            if odd.count(0) > len(odd) / 2:
                encoding = "utf-16-le"
            elif even.count(0) > len(even) / 2:
                encoding = "utf-16-be"
        try:
            return content.decode(encoding or "utf-8")
        except UnicodeDecodeError:
            if encoding or b"\x00" in content:
                raise self._not_readable() from None
        # Text pasted from one program into another's file leaves some of it in UTF-8 and some in a code page.
        text = content.decode("utf-8", "surrogateescape")
        if len(re.findall("[\xa0-\xff]", text)) > len(re.findall("[\u0100-\ud7ff\ue000-\U0010ffff]", text)):
            return re.sub("[\udc80-\udcff]+", lambda run: _raw(run[0]).decode("cp1252", "replace"), text)
        page, is_sure = _code_page(content)
        if not is_sure:
            message = msg(
                "The file does not say its encoding, and was read as {encoding}. If names look wrong, save it as UTF-8."
            )
            self.warnings.append(Problem("", message.filled(encoding=page), self.name))
        return content.decode(page, "replace")


def tidy(text: str) -> str:
    if text.isascii():
        return text
    text = re.sub("[\u00a0\u2007\u2009\u202f]", " ", re.sub("[\ufeff\u200b\u200e\u200f\u2060\u00ad]", "", text))
    return unicodedata.normalize("NFC", text.translate(_FULL_WIDTH))


def one_line(text: str) -> str:
    """Line breaks and control characters become spaces: they would steer a terminal when a message quotes them."""
    return (text if text.isprintable() else re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", text)).strip()


def _raw(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _code_page(content: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether the text bears it out."""
    sample = b"\n".join(islice((line for line in content.splitlines() if not line.isascii()), 2000))[:200_000]
    # Western words do not run to four such bytes; those of other scripts do.
    if re.search(rb"[\x80-\xff]{4}|([\x80-\x9f].){4}", sample):
        from charset_normalizer import from_bytes

        guess = from_bytes(sample).best()
        return guess.encoding if guess else _CODE_PAGES[0], False
    scores = {page: len(_EXPECTED.findall(sample.decode(page, "replace"))) for page in _CODE_PAGES}
    best = max(scores, key=scores.__getitem__)
    return best, scores[best] >= 0.7 * sum(byte > 127 for byte in sample)
