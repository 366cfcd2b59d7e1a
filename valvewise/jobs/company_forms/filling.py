"""Copying a company's form for each tag, with its look, and writing the values in."""

import copy
import io
import re
import warnings
import zipfile
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Figure, Message, Show, msg
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.results import ServiceResult
from valvewise.domain.units import ATMOSPHERE
from valvewise.jobs.company_forms.figures import in_unit
from valvewise.jobs.company_forms.places import PLACEHOLDER, Box, Place, is_unit, key_of, places_in
from valvewise.reports.documents import for_people
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.render.workbook import sheet_name
from valvewise.reports.selection.data_sheets import own_options
from valvewise.reports.selection.form_values import NAMES, Value, form_values
from valvewise.reports.wording.labels import NONE
from valvewise.reports.wording.shared_lines import tags_text

_LARGEST_UNPACKED, _MOST_ROWS, _MOST_COLUMNS = 50_000_000, 2000, 300
_LEAST_LABELS = 4  # fewer are a cover's or a list's, not a form's
_SHAPES = re.compile(rb"<(\w+:)?(sp|grpSp|graphicFrame)[ >]|<v:shape [^>]*type=\"#_x0000_t(201|75)\"|\.[ew]mf\"")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class CompanyForm:
    """Making one reads and checks the form, so that a fault is told before any service is worked."""

    def __init__(self, path: Path) -> None:
        self.file = str(path)
        try:
            self.content = path.read_bytes()
        except OSError as error:
            raise self._fault(
                msg("The form cannot be read ({detail}). Check its name.", detail=error.strerror)
            ) from None
        self.places: dict[str, list[Place]] = {}
        for sheet in self._book().worksheets:
            if sheet.sheet_state != "visible" or sheet.max_row > _MOST_ROWS or sheet.max_column > _MOST_COLUMNS:
                continue
            asked = [text for cell in _with_placeholders(sheet) for text in PLACEHOLDER.findall(cell.value)]
            if unknown := tuple(
                dict.fromkeys(text for text in asked if _parsed(text)[0] not in NAMES and not text.startswith("note:"))
            ):
                message = msg(
                    "These placeholders are not known: {unknown}. Use: {names}.", unknown=unknown, names=tuple(NAMES)
                )
                raise self._fault(message)
            places = places_in(sheet)
            if asked or len({place.name for place in places} - {None}) >= _LEAST_LABELS:
                self.places[sheet.title] = places
        if not self.places:
            text = msg(
                "No place to fill was found. Leave an empty cell beside each label, or write placeholders such as {example}."
            )
            raise self._fault(text.filled(example="{{tag}}"))

    def _fault(self, message: Message) -> InputError:
        return InputError.of(message, file=self.file, field="--form")

    def _book(self) -> Any:
        import openpyxl  # type: ignore[import-untyped]

        try:
            with zipfile.ZipFile(io.BytesIO(self.content)) as archive, warnings.catch_warnings(action="ignore"):
                if sum(each.file_size for each in archive.infolist()) > _LARGEST_UNPACKED:
                    raise ValueError
                drawings = (name for name in archive.namelist() if name.startswith("xl/drawings/"))
                self.has_shapes = any(_SHAPES.search(archive.read(name)) for name in drawings)
                book = openpyxl.load_workbook(io.BytesIO(self.content), rich_text=True)
        except Exception:  # a damaged workbook can raise anything
            raise self._fault(
                msg("The form is not a workbook that can be filled. Save a blank one as .xlsx.")
            ) from None
        book.template = False
        return book

    def filled(self, results: Sequence[ServiceResult], options: ReportOptions) -> tuple[bytes, list[Problem]]:
        """The workbook, and warnings of what found no place."""
        book, options = self._book(), for_people(options)
        blanks = [(book[title], _pictures(book[title])) for title in self.places]
        taken, unplaced = {name.casefold() for name in book.sheetnames}, defaultdict[str, list[str]](list)
        for result in results:
            filler = _Filler(result, own_options(result, options))
            for blank, pictures in blanks:
                sheet = _copied(book, blank, pictures)
                sheet.title = sheet_name(result.tag, taken)
                filler.fill(sheet, self.places[blank.title])
            for label in filler.unplaced():
                unplaced[label].append(result.tag)
        for blank, _ in blanks:
            book.remove(blank)
        book.active = len(book.sheetnames) - len(results) * len(blanks)
        for sheet in book.worksheets:
            sheet.sheet_view.tabSelected = sheet is book.active
        book.save(stream := io.BytesIO())
        return stream.getvalue(), self._warnings(unplaced, [result.tag for result in results])

    def _warnings(self, unplaced: dict[str, list[str]], everyone: Sequence[str]) -> list[Problem]:
        by_tags = defaultdict[tuple[str, ...], list[str]](list)
        for label, tags in unplaced.items():
            by_tags[tuple(tags)].append(label)
        text = msg("The form has no place for these, of {tags}: {labels}.")
        told = [
            text.filled(tags=tags_text(tags, everyone), labels="; ".join(labels)) for tags, labels in by_tags.items()
        ]
        if self.has_shapes:
            told.append(
                msg(
                    "Drawn shapes, tick boxes, charts and pictures other than PNG or JPEG in cells are not copied. Check the sheets."
                )
            )
        return [Problem("", each, self.file) for each in told]


def _with_placeholders(sheet: Any) -> list[Any]:
    found = [
        cell
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type != "f" and PLACEHOLDER.search(str(cell.value))
    ]
    for cell in found:
        cell.value = str(cell.value)
    return found


def _parsed(placeholder: str) -> tuple[str, str | None, str]:
    """`p1.max barg` is a name, a case and a unit."""
    if placeholder.startswith("note:"):
        return f"note:{placeholder[5:].strip()}", None, ""
    head, _, unit = placeholder.partition(" ")
    name, _, case = head.partition(".")
    return name.lower(), case or None, unit.strip()


def _pictures(sheet: Any) -> list[tuple[bytes, Any]]:
    return [(picture._data(), picture.anchor) for picture in sheet._images]


def _copied(book: Any, blank: Any, pictures: Sequence[tuple[bytes, Any]]) -> Any:
    """openpyxl's own copy has only the cells, their sizes and the page's set-up."""
    from openpyxl.drawing.image import Image  # type: ignore[import-untyped]

    sheet = book.copy_worksheet(blank)
    for name in (
        "views",
        "HeaderFooter",
        "data_validations",
        "conditional_formatting",
        "row_breaks",
        "col_breaks",
        "protection",
    ):
        setattr(sheet, name, copy.deepcopy(getattr(blank, name)))
    sheet.print_title_rows, sheet.print_title_cols = blank.print_title_rows, blank.print_title_cols
    if blank.print_area:
        sheet.print_area = re.findall(r"!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)", blank.print_area)
    for content, anchor in pictures:
        sheet.add_image(Image(io.BytesIO(content)), copy.deepcopy(anchor))
    return sheet


class _Filler:
    """One tag's values, and which of them have been written."""

    def __init__(self, result: ServiceResult, options: ReportOptions) -> None:
        self.process, self.locale = result.process, options.locale
        self.values = form_values(result, options)
        self.notes = {key_of(name[5:]): name for name in self.values if name.startswith("note:")}
        self.written = defaultdict[str, set[int]](set)

    def fill(self, sheet: Any, places: Sequence[Place]) -> None:
        for cell in _with_placeholders(sheet):
            if whole := PLACEHOLDER.fullmatch(cell.value.strip()):
                self._write(cell, self._shown(*_parsed(whole[1])))
            else:
                self._write(
                    cell, PLACEHOLDER.sub(lambda found: self._as_text(self._shown(*_parsed(found[1]))), cell.value)
                )
        for place in places:
            name = place.name if place.name in self.values else self.notes.get(key_of(place.label))
            if name is None:
                continue
            unit, first = place.unit, self.values[name].values[0]
            if not unit and place.unit_box and isinstance(first, Figure):
                unit = self.locale.unit(first.show)
                self._write(_cell(sheet, place.unit_box), unit or None)
            self._write(_cell(sheet, place.box), self._shown(name, place.case, unit))

    def _shown(self, name: str, case: str | None, unit: str) -> str | float | None:
        """A number, if the form's own unit can hold it. Otherwise a text, with our unit."""
        if (value := self.values.get(name)) is None:
            return None
        cases = [usual_case_name(each).casefold() for each in value.cases or self._case_names()]
        wanted = self._wanted(value, cases, case)
        if not wanted:
            return None
        self.written[name].update(wanted)
        shown = [self._one(value.values[place if value.cases else 0], unit, place) for place in wanted]
        return shown[0] if len(set(shown)) == 1 else " / ".join(map(self._as_text, shown))

    def _case_names(self) -> list[str]:
        return [case.name for case in self.process.cases] if self.process else [""]

    def _wanted(self, value: Value, cases: list[str], case: str | None) -> list[int]:
        """A box for no case in particular takes them all. A value for all cases goes only under those that exist."""
        if case is None:
            return list(range(len(cases))) if value.cases else [0]
        if case.isdigit():
            return [int(case) - 1] if 0 < int(case) <= len(cases) else []
        name = usual_case_name(case).casefold()
        if len(cases) == 1 and cases[0] not in ("min", "normal", "max"):
            return [0] if name == "normal" else []
        return [cases.index(name)] if name in cases else []

    def _one(self, item: Any, unit: str, place: int) -> str | float | None:
        if item is None or item == NONE:
            return None
        if isinstance(item, Figure):
            process = self.process
            case, air = (process.cases[place], process.atmospheric_pressure_pa) if process else (None, ATMOSPHERE)
            number = in_unit(item, unit if is_unit(unit) else "", case, air, process.phase if process else None)
            if number is not None:
                is_result = item.show in (Show.PERCENT, Show.NOISE, Show.VELOCITY, Show.NUMBER)
                return float(f"{number:.{3 if is_result else 5 if item.show.dimension else 4}g}")
        return item if isinstance(item, int) and not isinstance(item, Pn) else self.locale.text(item)

    def _as_text(self, shown: str | float | None) -> str:
        return "" if shown is None else shown if isinstance(shown, str) else self.locale.number(shown, 5)

    def _write(self, cell: Any, shown: str | float | None) -> None:
        if not isinstance(shown, str):
            cell.value = (
                shown / 100 if shown and "%" in cell.number_format and '"%"' not in cell.number_format else shown
            )
            return
        cell.value = _CONTROL.sub(" ", shown)
        cell.data_type = "s"  # never a formula
        if not cell.alignment.wrap_text:
            alignment = copy.copy(cell.alignment)
            alignment.shrink_to_fit = len(shown) < 60
            alignment.wrap_text = not alignment.shrink_to_fit
            cell.alignment = alignment

    def unplaced(self) -> list[str]:
        labels = []
        for name, value in self.values.items():
            label, written = self.locale.text(value.label), self.written[name]
            if value.matters and not written and not (name == "maker_and_model" and self.written["model"]):
                labels.append(label)
            elif value.matters and (left := [case for place, case in enumerate(value.cases) if place not in written]):
                labels.append(f"{label} ({', '.join(left)})")
        return list(dict.fromkeys(labels))


def _cell(sheet: Any, box: Box) -> Any:
    return sheet.cell(box.row, box.column)
