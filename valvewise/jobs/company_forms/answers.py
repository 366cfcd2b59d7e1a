"""What one tag writes into a form, and what it finds no place for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from valvewise.domain.messages import Figure, Show
from valvewise.domain.pressure_classes import Pn
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.results import ServiceResult
from valvewise.domain.special import Requirement, grants
from valvewise.domain.units import ATMOSPHERE
from valvewise.jobs.company_forms.figures import in_unit
from valvewise.jobs.company_forms.grid import Box, Grid
from valvewise.jobs.company_forms.labels import USUAL_CASES, Meaning, is_unit, key_of, meaning, note_key
from valvewise.jobs.company_forms.places import BLANK_LINE, PLACEHOLDER, Place
from valvewise.jobs.company_forms.stencil import Address, Look, Written
from valvewise.jobs.company_forms.ticks import YES, Option, Question, chosen
from valvewise.reports.render.cell_text import LEADING, TALLEST_ROW, lines_taken
from valvewise.reports.render.options import ReportOptions
from valvewise.reports.selection.form_values import form_values
from valvewise.reports.selection.valve_panels import REQUIRED
from valvewise.reports.wording.labels import NONE

Shown = str | float | None
_LEAST_SHRUNK = 0.75
# A line such as "Specific gravity / molar mass" wants the one that suits the fluid.
_ONE_OR_ANOTHER = frozenset({"density", "specific_gravity", "molar_mass", "viscosity", "specific_heat_ratio"})


def placeholder(text: str) -> Meaning:
    """`p1.max barg` is a name, a case and a unit."""
    if text.startswith("note:"):
        return Meaning((f"note:{text[5:].strip()}",))
    head, _, unit = text.partition(" ")
    name, _, case = head.partition(".")
    return Meaning((name.lower(),), unit.strip(), (case,) if case else ())


class Answers:
    """One tag's values, and which of them have been written."""

    def __init__(self, result: ServiceResult, options: ReportOptions) -> None:
        self.process, self.locale = result.process, options.locale
        self.values = form_values(result, options)
        self.notes = {note_key(name[5:]): name for name in self.values if name.startswith("note:")}
        self.written = defaultdict[str, set[int]](set)

    def named(self, label: str, asked: Meaning) -> Meaning:
        """A label that asks for nothing that we have may be a note's, or a special requirement's."""
        if asked.names == ("remarks",) and (note := self.notes.get(note_key("Remarks"))):
            return Meaning(tuple(name for name in (note, "remarks") if name in self.values))
        if known := tuple(name for name in asked.names if name in self.values):
            return asked._replace(names=known[-1:]) if _ONE_OR_ANOTHER.issuperset(asked.names) else asked
        kinds = (f"special:{kind}" for kind in Requirement if f"special:{kind}" in self.values and grants(label, kind))
        return asked._replace(names=tuple(filter(None, [self.notes.get(note_key(label)) or next(kinds, None)])))

    def shown(self, asked: Meaning) -> Shown:
        """A number, if the form's own unit can hold it. Otherwise a text, with our unit."""
        each = [(name, self._of(name, case, asked.unit)) for name in asked.names for case in asked.cases or [None]]
        if len(each) == 1 or all(one is None for _, one in each):
            return each[0][1] if each else None
        marks = {name: self.mark(Meaning((name,))) if asked.names[1:] else "" for name in asked.names}
        return " / ".join(NONE if one is None else self.as_text(one) + marks[name] for name, one in each)

    def mark(self, asked: Meaning) -> str:
        """The word that follows a value that was assumed, or is only typical. In a shared box, each has its own."""
        value = self.values.get(asked.names[0]) if len(asked.names) == 1 else None
        return self.locale.text(value.mark.filled(label="")) if value and value.mark else ""

    def in_words(self, asked: Meaning) -> str:
        text = self.as_text(self.shown(asked))
        return text and text + self.mark(asked)

    def as_text(self, shown: Shown) -> str:
        return "" if shown is None else shown if isinstance(shown, str) else self.locale.number(shown, 5)

    def _of(self, name: str, case: str | None, unit: str) -> Shown:
        if (value := self.values.get(name)) is None:
            return None
        cases = value.cases or ([each.name for each in self.process.cases] if self.process else [""])
        if case is None:  # such a box takes them all
            wanted = list(range(len(value.cases) or 1))
        else:
            wanted = _place_of(case, [usual_case_name(each).casefold() for each in cases])
        self.written[name].update(wanted)
        shown = [self._one(value.values[place if value.cases else 0], unit, place) for place in wanted]
        return " / ".join(map(self.as_text, shown)) if len(set(shown)) > 1 else next(iter(shown), None)

    def _one(self, item: Any, unit: str, place: int) -> Shown:
        if item is None or item == NONE:
            return None
        if isinstance(item, Figure):
            process = self.process
            case, air = (process.cases[place], process.atmospheric_pressure_pa) if process else (None, ATMOSPHERE)
            number = in_unit(item, unit if is_unit(unit) else "", case, air, process.phase if process else None)
            if number is not None:
                is_result = item.show in (Show.PERCENT, Show.NOISE, Show.VELOCITY, Show.NUMBER)
                rounded = float(f"{number:.{3 if is_result else 4}g}") if abs(number) < 1e4 else float(f"{number:.5g}")
                return round(rounded, 2) if item.show is Show.TEMPERATURE else rounded
        return item if isinstance(item, int) and not isinstance(item, Pn) else self.locale.text(item)

    def ticks(self, question: Question) -> Iterator[Option]:
        """The option that says the value; or, where each option is an item of its own, those that are required."""
        for name in self.named(question.label, Meaning(question.names)).names:
            value = self.values.get(name)
            if value and len(set(value.values)) == 1 and (option := chosen(value.values[0], question.options)):
                self.written[name].update(range(len(value.values)))
                yield option
        for option in question.options:
            for name in self.named(option.text, meaning(option.text, "")).names:
                value = self.values.get(name)
                if value and (value.values[0] == REQUIRED or key_of(str(value.values[0])) in YES):
                    self.written[name].add(0)
                    yield option

    def unplaced(self) -> list[str]:
        labels = []
        for name, value in self.values.items():
            label, written = self.locale.text(value.label), self.written[name]
            if value.matters and not written and not (name == "maker_and_model" and self.written["model"]):
                labels.append(label)
            elif value.matters and (left := [case for place, case in enumerate(value.cases) if place not in written]):
                labels.append(f"{label} ({', '.join(left)})")
        return list(dict.fromkeys(labels))


def _place_of(case: str, cases: Sequence[str]) -> list[int]:
    """A lone case with a name of its own goes under "normal"."""
    if case.isdigit():
        return [int(case) - 1] if 0 < int(case) <= len(cases) else []
    name = usual_case_name(case).casefold()
    if len(cases) == 1 and cases[0] not in USUAL_CASES:
        return [0] if name in ("normal", cases[0]) else []
    return [cases.index(name)] if name in cases else []


class Page:
    """The cells of one copy, and the rows that must grow to show them whole."""

    def __init__(self, grid: Grid, answers: Answers) -> None:
        self._grid, self._answers = grid, answers
        self.cells, self.heights = dict[Address, Written](), dict[int, float]()

    def fill_placeholders(self, box: Box) -> None:
        answers = self._answers
        if whole := PLACEHOLDER.fullmatch(box.text):
            self.write(box, answers.shown(asked := placeholder(whole[1])), answers.mark(asked))
        else:
            self.write(box, PLACEHOLDER.sub(lambda found: answers.in_words(placeholder(found[1])), box.text))

    def fill(self, place: Place) -> None:
        answers, box = self._answers, place.box
        asked = answers.named(place.label, place.meaning)
        first = answers.values[asked.names[0]].values[0] if len(asked.names) == 1 else None
        if not asked.unit and place.unit_box and isinstance(first, Figure):
            asked = asked._replace(unit=answers.locale.unit(first.show))
            self.write(place.unit_box, asked.unit or None)
        if (shown := answers.shown(asked)) is None:
            return
        if not key_of(box.text):
            self.write(box, shown, answers.mark(asked))
        else:
            before, *after = BLANK_LINE.split(box.text, 1)
            unit = after if not isinstance(shown, str) or not is_unit("".join(after)) else []
            self.write(
                box, " ".join(map(str.strip, (before, answers.as_text(shown), *unit))).strip(), answers.mark(asked)
            )

    def write(self, box: Box, shown: Shown, mark: str = "") -> None:
        """A mark is part of the cell's format, so that a figure stays a number."""
        own = str(self._grid.cell(box).number_format).partition(";")[0].replace("@", "General")
        if shown and not isinstance(shown, str) and "%" in re.sub(r'"[^"]*"|\\.', "", own):
            shown /= 100
        code = f'{own}"{mark}";-{own}"{mark}";{own}"{mark}";@"{mark}"' if mark and shown is not None else ""
        fit = self._fit(box, self._answers.as_text(shown) + mark, may_wrap=isinstance(shown, str))
        self.cells[box.row, box.column] = Written(shown, Look(fit, code))

    def _fit(self, box: Box, text: str, *, may_wrap: bool) -> str:
        """A text that is a little too long is shrunk. A longer one wraps, and its row grows if it must."""
        grid, cell = self._grid, self._grid.cell(box)
        widths, size = list(map(grid.width, range(box.column, box.last_column + 1))), float(cell.font.sz or 11)
        lines = lines_taken(text, widths, size, bold=box.is_bold) if sum(widths) > 1 else 1
        beside = grid.at(box.row, box.last_column + 1)
        if lines == 1 or (
            may_wrap and not box.is_ruled and beside and not beside.text and not cell.alignment.wrap_text
        ):
            return ""
        is_near = lines_taken(text, widths, size * _LEAST_SHRUNK, bold=box.is_bold) == 1
        if not may_wrap or (is_near and not cell.alignment.wrap_text):
            return "shrinkToFit"
        lacking = lines * size * LEADING - sum(map(grid.height, range(box.row, box.last_row + 1)))
        if lacking > 0:
            self.heights[box.row] = min(TALLEST_ROW, max(self.heights.get(box.row, 0), grid.height(box.row) + lacking))
        return "wrapText"
