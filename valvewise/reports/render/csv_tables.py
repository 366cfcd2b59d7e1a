"""Rows as CSV, the way a spreadsheet program in the reader's language expects them."""

import codecs
import csv
import io
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from valvewise.domain.messages import Language, Locale
from valvewise.domain.pressure_classes import Pn
from valvewise.reports.render.headings import Heading


def as_csv(headings: Collection[Heading], rows: Iterable[Sequence[Any]], locale: Locale) -> bytes:
    return header_line(headings, locale) + b"".join(row_line(headings, values, locale) for values in rows)


def header_line(headings: Iterable[Heading], locale: Locale) -> bytes:
    """The byte-order mark makes Excel read UTF-8."""
    return codecs.BOM_UTF8 + _line([heading.text(locale) for heading in headings], locale)


def row_line(headings: Iterable[Heading], values: Sequence[Any], locale: Locale) -> bytes:
    return _line([_field(value, heading, locale) for heading, value in zip(headings, values, strict=True)], locale)


def _line(fields: Sequence[str], locale: Locale) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, delimiter=";" if locale.language is Language.ES else ",").writerow(fields)
    return stream.getvalue().encode(errors="replace")


def _field(value: Any, heading: Heading, locale: Locale) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, Pn):
        number = locale.convert(heading.show(value)) if heading.show else value
        return locale.number(number, 6).replace("\u00a0", "")
    text = locale.text(value)
    # CSV has no types: only an apostrophe keeps a spreadsheet from running such text as a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
