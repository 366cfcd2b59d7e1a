"""Reading a company's form, and copying it for each tag with the values written in."""

import io
import re
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.service import Service
from valvewise.intake.files.sources import File, Source, Upload
from valvewise.intake.services import read_services
from valvewise.jobs.company_forms.answers import Answers, Page, placeholder
from valvewise.jobs.company_forms.grid import Box, Grid
from valvewise.jobs.company_forms.package import Package, parsed, within
from valvewise.jobs.company_forms.places import PLACEHOLDER, Places
from valvewise.jobs.company_forms.stencil import Address, Stencil, Styles, Written, xml_text
from valvewise.jobs.company_forms.ticks import controls_in, ticked, with_controls_ticked
from valvewise.reports.documents import for_people
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection.data_sheets import own_options
from valvewise.reports.selection.form_values import NAMES
from valvewise.reports.wording.shared_lines import tags_text

_LEAST_LABELS = 4  # fewer are a cover's or a list's, not a form's
_TITLE_BLOCK = {"project", "client", "document_number", "revision", "date", "prepared_by", "checked_by", "approved_by"}


class _Blank:
    """One sheet of the form."""

    def __init__(self, package: Package, sheet: Any) -> None:
        from openpyxl.utils import coordinate_to_tuple  # type: ignore[import-untyped]

        self.title, self.part, self.grid = sheet.title, package.part_of(sheet.title), Grid(sheet)
        self.drawings = {part: package.parts[part] for part in package.linked(self.part, "vmlDrawing")}
        controls = [
            each
            for drawing in self.drawings.values()
            for each in controls_in(drawing.decode(errors="replace"), self.grid)
        ]
        self.found = Places(self.grid, controls)
        self.links: dict[str, Address] = {each.shape: coordinate_to_tuple(each.link) for each in controls if each.link}
        boxes = {box: None for row in self.grid.rows.values() for box in row}
        self.placeholders = [box for box in boxes if PLACEHOLDER.search(box.text) and box.text[0] != "="]
        names = {name for each in self.found.places for name in each.meaning.names}
        self.is_form = bool(self.placeholders) or (len(names) >= _LEAST_LABELS and len(names - _TITLE_BLOCK) > 1)
        if self.is_form:
            content = package.parts[self.part]
            self.stencil = Stencil(content, {*((box.row, box.column) for box in self._written()), *self.links.values()})
            # Excel keeps each control's state a second time, in a part of its own.
            parts = {link: part for part, link in package.linked(self.part, "ctrlProp").items()}
            listed = within(parsed(content), "control")
            self.names_of = {
                parts.get(each.getAttribute("r:id")): {each.getAttribute("shapeId"), f"#{place}"}
                for place, each in enumerate(listed)
            }

    def _written(self) -> list[Box]:
        beside = [box for each in self.found.places for box in (each.box, each.unit_box) if box]
        marks = [each.boxes[0] for question in self.found.questions for each in question.options if not each.control]
        return [*self.placeholders, *beside, *marks]

    def page(self, answers: Answers) -> tuple[Page, list[str]]:
        """The cells, and the controls to tick."""
        page, starts, shapes = Page(self.grid, answers), defaultdict[Box, list[int]](list), []
        for box in self.placeholders:
            page.fill_placeholders(box)
        for place in self.found.places:
            page.fill(place)
        for option in (each for question in self.found.questions for each in answers.ticks(question)):
            if option.control:
                shapes.append(option.control.shape)
            else:
                starts[option.boxes[0]].append(option.start)
        page.cells |= {(box.row, box.column): Written(ticked(box.text, own)) for box, own in starts.items()}
        page.cells |= {self.links[shape]: Written(True) for shape in shapes if shape in self.links}
        return page, shapes

    def add_copy(self, package: Package, styles: Styles, answers: Answers, titles: Mapping[str, str]) -> None:
        def words(text: str, ampersand: str = "&") -> str:
            return PLACEHOLDER.sub(
                lambda found: xml_text(answers.in_words(placeholder(found[1])).replace("&", ampersand)), text
            )

        def edit(part: str, content: bytes) -> bytes:
            if part == self.part:  # in a page's header, one ampersand starts a code
                return self.stencil.filled(page.cells, page.heights, titles, styles, lambda text: words(text, "&&"))
            if part in self.drawings:
                return with_controls_ticked(content.decode("latin-1"), shapes).encode("latin-1")
            if self.names_of.get(part, set()).intersection(shapes):
                return re.sub(
                    rb"(<\S*formControlPr)", rb'\1 checked="Checked"', re.sub(rb' checked="\w+"', b"", content)
                )
            return words(content.decode()).encode() if "/drawings/" in part and b"{{" in content else content

        page, shapes = self.page(answers)
        package.add_copy(self.title, self.part, titles, edit)


def _holds_a_service(form: Upload) -> bool:
    try:
        return any(isinstance(each, Service) for each in read_services(form).items)
    except InputError:
        return False


class CompanyForm:
    """Making one reads and checks the form, so that a fault is told before any service is worked."""

    def __init__(self, source: Source) -> None:
        import openpyxl  # type: ignore[import-untyped]

        self._file = File(source)
        try:
            package = Package(self._file.content)
            with warnings.catch_warnings(action="ignore"):
                sheets = openpyxl.load_workbook(io.BytesIO(self._file.content)).worksheets
            blanks = [_Blank(package, sheet) for sheet in sheets if sheet.sheet_state == "visible"]
        except Exception:  # a damaged workbook can raise anything
            raise self._fault(
                msg("The form is not a workbook that can be filled. Save a blank one as .xlsx.")
            ) from None
        if _holds_a_service(Upload(self._file.name, self._file.content)):
            raise self._fault(msg("The form is already filled in, and its figures would stay. Save a blank one."))
        self._blanks = [each for each in blanks if each.is_form]
        asked = (text for each in self._blanks for box in each.placeholders for text in PLACEHOLDER.findall(box.text))
        if unknown := tuple(
            dict.fromkeys(text for text in asked if placeholder(text).names[0] not in NAMES and text[:5] != "note:")
        ):
            message = msg("These placeholders are not known: {unknown}. Use: {names}.")
            raise self._fault(message.filled(unknown=unknown, names=tuple(NAMES)))
        if not self._blanks:
            text = msg(
                "No place to fill was found. Leave an empty cell beside each label, or write placeholders such as {example}."
            )
            raise self._fault(text.filled(example="{{tag}}"))

    def _fault(self, message: Message) -> InputError:
        return InputError.of(message, file=self._file.name, field="--form")

    def filled(self, results: Sequence[ServiceResult], options: ReportOptions) -> tuple[bytes, list[Problem]]:
        """The workbook, and warnings of what found no place."""
        package, options = Package(self._file.content), for_people(options)
        styles, unplaced = Styles(package.parts[package.styles]), defaultdict[str, list[str]](list)
        for result in results:
            answers = Answers(result, own_options(result, options))
            titles = {blank.title: package.free_title(result.tag) for blank in self._blanks}
            for blank in self._blanks:
                blank.add_copy(package, styles, answers, titles)
            for label in answers.unplaced():
                unplaced[label].append(result.tag)
        package.parts[package.styles] = styles.content()
        return package.content(), self._warnings(unplaced, [result.tag for result in results])

    def _warnings(self, unplaced: dict[str, list[str]], everyone: Sequence[str]) -> list[Problem]:
        by_tags = defaultdict[tuple[str, ...], list[str]](list)
        for label, tags in unplaced.items():
            by_tags[tuple(tags)].append(label)
        text = msg("The form has no place for these, of {tags}: {labels}.")
        return [
            Problem("", text.filled(tags=tags_text(tags, everyone), labels="; ".join(labels)), self._file.name)
            for tags, labels in by_tags.items()
        ]
