"""Laying the parts of a long PDF onto its frame.

The template marks pages with unseen links: in a part, where each chapter starts; in the frame, where each part does.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, Fit, IndirectObject, NameObject

from valvewise.reports.render.blocks import Chapter

_MARK = "valvewise:"


class Leaf(NamedTuple):
    """A page of a part: the anchors of the chapters that start on it, and the chapter that it ends in."""

    starting: list[str]
    chapter: Chapter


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
        starting = [mark for mark in on_page if mark in by_anchor]
        for anchor in starting:
            current = by_anchor.pop(anchor)
        leaves.append(Leaf(starting, current))
    return leaves


def _mark(annotation: Any) -> str:
    address = str(annotation.get_object().get("/A", DictionaryObject()).get_object().get("/URI", ""))
    return address.removeprefix(_MARK) if address.startswith(_MARK) else ""


def _marks(page: PageObject) -> list[str]:
    return list(filter(None, map(_mark, page.annotations or ())))


class Book:
    """The frame, being filled. `starts` are the pages at which its parts begin."""

    def __init__(self, frame: Path) -> None:
        self._whole = PdfWriter(clone_from=frame)
        self._pages: list[Any] = list(self._whole.pages)
        self.starts = [place for place, page in enumerate(self._pages) if _marks(page)]
        for start in self.starts:
            del self._pages[start]["/Annots"]
        with self._reading(frame) as source:
            self._whole.pdf_header = source.pdf_header
            self._bookmarks = list(_bookmarks(source, 0))

    def __len__(self) -> int:
        return len(self._pages)

    @contextmanager
    def _reading(self, file: Path) -> Iterator[PdfReader]:
        with PdfReader(file) as reader:
            yield reader
            self._whole.reset_translation(None)  # or it would keep every file in memory

    def take_borders(self, file: Path, places: Iterable[int]) -> None:
        """`file` has as many pages as the frame."""
        with self._reading(file) as borders:
            for place in places:
                page: Any = borders.pages[place]
                for key in ("/Contents", "/Resources"):
                    self._pages[place][NameObject(key)] = page.raw_get(key).clone(self._whole)

    def filled(self, parts: Sequence[Path]) -> bytes:
        whole = self._whole
        around = _stream(whole, b"q\n"), _stream(whole, b"\nQ /Part Do\n")
        for start, file in zip(self.starts, parts, strict=True):
            with self._reading(file) as part:
                for place, page in enumerate(part.pages, start):
                    _lay(page, self._pages[place], whole, around)
                self._bookmarks += _bookmarks(part, start)
        _set_bookmarks(whole, self._pages, sorted(self._bookmarks, key=lambda each: each.page))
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


def _bookmarks(reader: PdfReader, start: int) -> Iterator[_Bookmark]:
    """`start` is the place of its first page in the whole."""

    def walk(items: Any, depth: int) -> Iterator[_Bookmark]:
        for item in items:
            if isinstance(item, list):
                yield from walk(item, depth + 1)
            elif (page := reader.get_destination_page_number(item)) is not None:
                yield _Bookmark(start + page, float(item.top), depth, item.title)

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
