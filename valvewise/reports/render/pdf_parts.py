"""Laying the parts of a long PDF onto its frame.

The template marks pages with unseen links: in a part, where each chapter starts; in the frame, each page to be filled.
"""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, Fit, IndirectObject, NameObject

from valvewise.reports.render.blocks import Chapter

_MARK = "valvewise:"


class Leaf(NamedTuple):
    """A page of a part: the chapters that start on it, and whether it is a data sheet."""

    starting: list[Chapter]
    is_sheet: bool


class _Bookmark(NamedTuple):
    page: int
    top: float
    depth: int
    title: str


def leaves_of(file: Path, chapters: Sequence[Chapter]) -> list[Leaf]:
    by_anchor, leaves, current = {chapter.anchor: chapter for chapter in chapters}, [], chapters[0]
    with PdfReader(file) as part:
        marks = list(map(_marks, part.pages))
    for on_page in marks:
        starting = [by_anchor.pop(mark) for mark in on_page if mark in by_anchor]
        current = starting[-1] if starting else current
        leaves.append(Leaf(starting, current.is_sheet))
    return leaves


def _mark(annotation: Any) -> str:
    address = str(annotation.get_object().get("/A", DictionaryObject()).get_object().get("/URI", ""))
    return address.removeprefix(_MARK) if address.startswith(_MARK) else ""


def _marks(page: PageObject) -> list[str]:
    return list(filter(None, map(_mark, page.annotations or ())))


def joined(frame: Path, parts: Sequence[Path]) -> bytes:
    """Each reader is closed and forgotten as soon as it is copied, or all would stay in memory."""
    with PdfReader(frame) as source:
        whole = PdfWriter(clone_from=source)
        whole.pdf_header, pages = source.pdf_header, list(whole.pages)
        bookmarks = list(_bookmarks(source, range(len(pages))))
        whole.reset_translation(source)
    blanks = iter([place for place, page in enumerate(pages) if _marks(page)])
    around = _stream(whole, b"q\n"), _stream(whole, b"\nQ /Part Do\n")
    for file in parts:
        with PdfReader(file) as part:
            places = [next(blanks) for _ in part.pages]
            for place, page in zip(places, part.pages, strict=True):
                _lay(page, pages[place], whole, around)
            bookmarks += _bookmarks(part, places)
            whole.reset_translation(part)
    _set_bookmarks(whole, pages, sorted(bookmarks, key=lambda each: each.page))
    stream = io.BytesIO()
    whole.write(stream)
    return stream.getvalue()


def _stream(whole: PdfWriter, content: bytes) -> IndirectObject:
    stream = DecodedStreamObject()
    stream.set_data(content)
    return whole._add_object(stream)


def _named(**entries: Any) -> dict[NameObject, Any]:
    return {NameObject(f"/{name}"): value for name, value in entries.items()}


def _lay(page: Any, blank: Any, whole: PdfWriter, around: tuple[IndirectObject, IndirectObject]) -> None:
    """The page's content becomes a form that the blank draws. Unlike `merge_page`, that leaves it packed."""
    form = page["/Contents"]
    form.update(_named(Subtype=NameObject("/Form"), BBox=page.mediabox, Resources=page.raw_get("/Resources")))
    resources = DictionaryObject(blank["/Resources"])
    forms = DictionaryObject(resources.get("/XObject", DictionaryObject()).get_object())
    forms.update(_named(Part=form.clone(whole).indirect_reference))
    resources.update(_named(XObject=forms))
    blank.update(_named(Resources=resources, Contents=ArrayObject([around[0], blank.raw_get("/Contents"), around[1]])))
    blank["/Annots"][:] = [each for each in blank["/Annots"] if not _mark(each)]


def _bookmarks(reader: PdfReader, places: Sequence[int]) -> Iterator[_Bookmark]:
    """`places` are those of its pages in the whole."""

    def walk(items: Any, depth: int) -> Iterator[_Bookmark]:
        for item in items:
            if isinstance(item, list):
                yield from walk(item, depth + 1)
            elif (page := reader.get_destination_page_number(item)) is not None:
                yield _Bookmark(places[page], float(item.top), depth, item.title)

    return walk(reader.outline, 0)


def _set_bookmarks(whole: PdfWriter, pages: Sequence[Any], bookmarks: Sequence[_Bookmark]) -> None:
    whole.root_object.pop("/Outlines", None)
    parents: list[IndirectObject] = []
    for page, top, depth, title in bookmarks:
        del parents[depth:]
        parent, target = parents[-1] if parents else None, pages[page].indirect_reference
        parents.append(
            whole.add_outline_item(title=title, page_number=target, parent=parent, fit=Fit.xyz(0, top), is_open=False)
        )
