"""An XLSX file as its parts, so that a sheet can be copied with all that hangs on it: pictures, shapes and controls."""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from xml.dom import minidom

from valvewise.reports.render.workbook import sheet_name

_LARGEST_UNPACKED = 50_000_000
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"
# A table's name must be its own in a workbook; the others are of the blank form's cells, or are code.
_LEFT_OUT = ("table", "calcChain", "vbaProject")
_SHARED = ("image", "hdphoto")
_SHEET_NAME = re.compile(r"'((?:[^']|'')+)'!|(?<![\w\]])([\w.]+)!")
_AFTER_CALCULATION = ("oleSize", "customWorkbookViews", "pivotCaches", "webPublishing", "fileRecoveryPr", "extLst")


def parsed(content: bytes) -> Any:
    if b"<!DOCTYPE" in content:
        raise ValueError
    return minidom.parseString(content)


def within(node: Any, name: str) -> list[Any]:
    return list(node.getElementsByTagNameNS("*", name))


def element(beside: Any, name: str, /, **attributes: object) -> Any:
    """A new element, in the namespace of another."""
    made = beside.ownerDocument.createElementNS(
        beside.namespaceURI, f"{beside.prefix}:{name}" if beside.prefix else name
    )
    for key, value in attributes.items():
        made.setAttribute(key, str(value))
    return made


def remove(*nodes: Any) -> None:
    for node in nodes:
        node.parentNode.removeChild(node)


def renamed(formula: str, names: Mapping[str, str]) -> str:
    """With those sheets' new names."""

    def one(found: re.Match[str]) -> str:
        new = names.get(found[2] or found[1].replace("''", "'"))
        return found[0] if new is None else "'{}'!".format(new.replace("'", "''"))

    return _SHEET_NAME.sub(one, formula)


def _links_of(part: str) -> str:
    return posixpath.join(posixpath.dirname(part), "_rels", f"{posixpath.basename(part)}.rels")


def _kind(link: Any) -> str:
    return str(link.getAttribute("Type")).rpartition("/")[2]


class Package:
    """Used once: add the copies, then take the content, which is without the sheets that were copied."""

    def __init__(self, content: bytes) -> None:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(each.file_size for each in archive.infolist()) > _LARGEST_UNPACKED:
                raise ValueError
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        (self._main,) = self.linked("", "officeDocument")
        self._book, self._links = parsed(self.parts[self._main]), parsed(self.parts[_links_of(self._main)])
        self._types = parsed(self.parts["[Content_Types].xml"]).documentElement
        self._type_of = {each.getAttribute("PartName")[1:]: each for each in within(self._types, "Override")}
        self._sheets = {each.getAttribute("name"): each for each in within(self._book, "sheet")}
        self._link_of = {link.getAttribute("Id"): link for link in within(self._links, "Relationship")}
        self._taken = {title.casefold() for title in self._sheets}
        self._last_id = max(int(each.getAttribute("sheetId")) for each in self._sheets.values())
        self._added: list[tuple[Any, str, Mapping[str, str]]] = []
        self._stream = io.BytesIO()
        self._archive = zipfile.ZipFile(self._stream, "w")
        (self.styles,) = self.linked(self._main, "styles")

    def _targets(self, part: str, links: Any) -> Iterator[tuple[Any, str]]:
        for link in within(links, "Relationship"):
            target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.getAttribute("Target")))[1:]
            if link.getAttribute("TargetMode") != "External" and target in self.parts:
                yield link, target

    def linked(self, part: str, kind: str | None = None) -> dict[str, str]:
        """The parts of that kind that a part leads to, each with the id of its link."""
        links = self.parts.get(_links_of(part))
        found = self._targets(part, parsed(links)) if links else ()
        return {target: link.getAttribute("Id") for link, target in found if kind in (None, _kind(link))}

    def part_of(self, title: str) -> str:
        wanted = self._sheets[title].getAttributeNS(_RELATIONS, "id")
        return next(part for part, link in self.linked(self._main).items() if link == wanted)

    def free_title(self, wanted: str) -> str:
        return sheet_name(wanted, self._taken)

    def add_copy(self, title: str, part: str, titles: Mapping[str, str], edit: Callable[[str, bytes], bytes]) -> None:
        """`titles` are the new names of this sheet and of those that are copied with it. `edit` changes each part."""
        self._last_id += 1
        self._add(titles[title], self._copied(part, edit, set()), title, titles)

    def _add(self, title: str, part: str, origin: str, titles: Mapping[str, str]) -> None:
        links, link = self._links.documentElement, f"added{self._last_id}"
        target = posixpath.relpath(part, posixpath.dirname(self._main))
        links.appendChild(element(links, "Relationship", Id=link, Type=f"{_RELATIONS}/worksheet", Target=target))
        sheet = next(iter(self._sheets.values())).cloneNode(False)
        for key, value in (("name", title), ("sheetId", str(self._last_id)), ("state", "visible")):
            sheet.setAttribute(key, value)
        sheet.getAttributeNodeNS(_RELATIONS, "id").value = link
        self._added.append((sheet, origin, titles))

    def _copied(self, part: str, edit: Callable[[str, bytes], bytes], done: set[str]) -> str:
        stem, suffix = posixpath.splitext(part)
        name = f"{stem}-copy{self._last_id}{suffix}"
        if part in done:
            return name
        done.add(part)
        if _links_of(part) in self.parts:
            links = parsed(self.parts[_links_of(part)])
            for link, target in self._targets(part, links):
                if _kind(link) in _LEFT_OUT:
                    remove(link)
                elif _kind(link) not in _SHARED:
                    copy = self._copied(target, edit, done)
                    link.setAttribute("Target", posixpath.relpath(copy, posixpath.dirname(part)))
            self._write(_links_of(name), links.toxml("utf-8"))
        own_type = self._type_of.get(part)
        self._write(name, edit(part, self.parts[part]), own_type.getAttribute("ContentType") if own_type else None)
        return name

    def _write(self, part: str, content: bytes, content_type: str | None = None) -> None:
        """With no date, so that the same input gives the same bytes."""
        self._archive.writestr(zipfile.ZipInfo(part), content, zipfile.ZIP_DEFLATED)
        if content_type:
            self._types.appendChild(element(self._types, "Override", PartName=f"/{part}", ContentType=content_type))

    def content(self) -> bytes:
        # What named a blank sheet now names its first copy.
        first = {origin: titles[origin] for _, origin, titles in reversed(self._added)}
        gone = [self._link_of[self._sheets[title].getAttributeNS(_RELATIONS, "id")] for title in first]
        remove(*gone, *(link for link in self._link_of.values() if _kind(link) in _LEFT_OUT))
        self._list_sheets(first)
        self.parts |= {self._main: self._book.toxml("utf-8"), _links_of(self._main): self._links.toxml("utf-8")}
        for part in self.linked(self._main, "worksheet"):
            self.parts[part] = _unselected(self.parts[part], first)
        kept = [each for part in self._reached() for each in (part, _links_of(part)) if each in self.parts]
        for part in kept:
            self._write(part, self.parts[part])
        remove(*(each for part, each in self._type_of.items() if part not in kept))
        self._type_of[self._main].setAttribute("ContentType", _TYPE.format("sheet.main"))  # no template, no macros
        self._write("[Content_Types].xml", self._types.ownerDocument.toxml("utf-8"))
        self._archive.close()
        return self._stream.getvalue()

    def _reached(self) -> list[str]:
        """Pictures are kept in any case, since the copies share them."""
        found = ["", *(part for part in self.parts if "/media/" in part)]
        for part in found:
            found += [each for each in self.linked(part) if each not in found]
        return found

    def _list_sheets(self, first: Mapping[str, str]) -> None:
        """A name that belongs to one sheet, such as its print area, knows that sheet by its place."""
        (sheets,), titles = within(self._book, "sheets"), list(self._sheets)
        kept = [title for title in titles if title not in first]
        remove(*(self._sheets[title] for title in first))
        order: list[tuple[str, Mapping[str, str]]] = [(title, first) for title in kept]
        for sheet, origin, new in self._added:
            sheets.appendChild(sheet)
            order.append((origin, new))
        for name in within(self._book, "definedName"):
            own, formula = name.getAttribute("localSheetId"), name.firstChild.data if name.firstChild else ""
            copies = [(at, new) for at, (origin, new) in enumerate(order) if own and origin == titles[int(own)]]
            if not own:  # each copy's formulas must read its own cells by that name
                mine = [(at, new) for at, (origin, new) in enumerate(order) if origin in first]
                copies = [(-1, first), *(mine if renamed(formula, first) != formula else ())]
            for at, new in copies:
                copy = name.parentNode.appendChild(name.cloneNode(False))
                copy.appendChild(self._book.createTextNode(renamed(formula, new)))
                if at >= 0:
                    copy.setAttribute("localSheetId", str(at))
            remove(name)
        for view in within(self._book, "workbookView"):
            view.setAttribute("activeTab", str(len(kept)))
            view.setAttribute("firstSheet", "0")
        remove(*within(self._book, "calcPr"), *within(self._book, "customWorkbookViews"))
        root = self._book.documentElement
        following = next((each for each in root.childNodes if each.localName in _AFTER_CALCULATION), None)
        root.insertBefore(element(root, "calcPr", fullCalcOnLoad=1), following)


def _unselected(content: bytes, titles: Mapping[str, str]) -> bytes:
    """A sheet that stays, such as a cover. Were it selected with another, what is typed would go into both."""
    sheet = parsed(content)
    for view in within(sheet, "sheetView"):
        view.setAttribute("tabSelected", "0")
    for formula in (each.firstChild for each in within(sheet, "f") if each.firstChild):
        formula.data = renamed(formula.data, titles)
    return bytes(sheet.toxml("utf-8"))
