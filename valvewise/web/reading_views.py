"""The panel that shows how files were read, with a drop-down for each doubt."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from valvewise.domain.messages import Locale, msg
from valvewise.domain.pressure_classes import class_name, written
from valvewise.engine.advisor import Advisor
from valvewise.intake.blanks.workbook import FIELDS
from valvewise.intake.fields.trade import TERMS
from valvewise.intake.files.sources import ReadOptions, Seen, Upload
from valvewise.intake.layout.headings import NOTES
from valvewise.jobs.previews import VOCABULARIES, DoubtfulValue, Preview, Role, preview_of
from valvewise.reports.wording.labels import FIELDS as LABELS
from valvewise.web.rendering import render

_MOST_DOUBTS, _MOST_PROBLEMS = 60, 12
_BY_CASE = ("flow", "p1", "p2", "pressure_drop", "temperature", "claimed_cv", "claimed_travel", "claimed_noise")
_CASES = ("min", "normal", "max")
_LABELS = {
    "pressure_drop": msg("Pressure drop"), "gas_flow": msg("Gas flow"), "shutoff_p1": msg("Inlet pressure at shut-off"),
    "area_class": msg("Area classification"), "stroke_time": msg("Longest stroke time"),
    "application": msg("Application"), "design_pressure_class": msg("Class specified"),
    "design_material": msg("Material specified"), "design_trim_material": msg("Trim material specified"),
    "concentration": msg("Concentration, by mass"), "composition": msg("Composition"),
    "inlet_schedule": msg("Inlet pipe schedule"), "flow_direction": msg("Flow direction"),
}  # fmt: skip
Choices = Sequence[tuple[str, object]]
_OPTIONS: dict[str, tuple[object, Choices]] = {
    "decimal": (msg("Decimal mark"), [("point", "1.5"), ("comma", "1,5")]),
    "pressure_basis": (msg("Unmarked pressures are"), [("gauge", msg("gauge")), ("absolute", msg("absolute"))]),
}


class Doubt(NamedTuple):
    """`key` is what a choice is remembered by: a heading, `column: text`, or `@` and an option's name."""

    key: str
    title: object
    sample: str
    unchosen: object
    choices: Choices
    stops: bool = True


def readings(
    advisor: Advisor, uploads: Mapping[Role, Sequence[Upload]], options: ReadOptions, locale: Locale
) -> dict[str, Any]:
    """The panel's HTML, and for each file what tells files of its layout, and its doubts."""
    files = [
        (preview, list(_doubts(preview, options, locale))[:_MOST_DOUBTS])
        for role, own in uploads.items()
        for preview in (preview_of(upload, role, options) for upload in own)
    ]
    shown = [
        {
            "preview": preview,
            "doubts": doubts,
            "problems": [problem._replace(file="").text(locale) for problem in preview.problems[:_MOST_PROBLEMS]],
            "read": [
                (text, seen.sample, _meaning(seen, preview.role, locale))
                for text, seen in preview.headings.items()
                if seen.column
            ],
        }
        for preview, doubts in files
    ]
    return {
        "html": render("reading", locale, files=shown),
        "files": [
            {"layout": _layout(each), "doubts": [doubt.key for doubt in doubts if doubt.stops]}
            for each, doubts in files
        ],
    }


def _layout(preview: Preview) -> str:
    """A file with no headings, such as YAML, is like no other."""
    texts = sorted(text.casefold() for text in preview.headings) or [preview.name]
    return hashlib.sha256("\n".join([preview.role, *texts]).encode(errors="replace")).hexdigest()[:16]


def _label(name: str, role: Role, locale: Locale) -> str:
    column = VOCABULARIES[role].columns.get(name)
    label = (
        FIELDS[name].name(locale) if name in FIELDS else _LABELS.get(name) or LABELS.get(column.path if column else "")
    )
    return locale.text(label) if label else ""


def _meaning(seen: Seen, role: Role, locale: Locale) -> str:
    if seen.is_note:
        return locale.text(msg("a note"))
    label = _label(seen.column, role, locale) or seen.column.replace("_", " ")
    return ", ".join(filter(None, (label, *seen.cases, seen.unit)))


def _fields(role: Role, locale: Locale) -> Choices:
    named = {
        name: label
        for name, column in VOCABULARIES[role].columns.items()
        if column.path not in (NOTES, "") and (label := _label(name, role, locale))
    }
    by_case = {
        f"{name} {case}": f"{label}, {case}" for name, label in named.items() if name in _BY_CASE for case in _CASES
    }
    carried: Choices = [] if role == "catalog" else [(NOTES, msg("Only a note"))]
    return [
        *carried,
        ("ignore", msg("Leave it out")),
        *sorted((named | by_case).items(), key=lambda each: each[1].casefold()),
    ]


def _doubts(preview: Preview, options: ReadOptions, locale: Locale) -> Iterator[Doubt]:
    """What was chosen already stays in the list, so that it can be changed."""
    role, chosen = preview.role, options.column_map
    for name, (title, choices) in _OPTIONS.items():
        if name in preview.options or (getattr(options, name) and (name == "decimal" or role == "services")):
            yield Doubt(f"@{name}", title, "", "–", choices, name in preview.options)
    fields = _fields(role, locale)
    for text, seen in preview.headings.items():
        if not seen.column or seen.is_guess or text in chosen:
            unchosen = _meaning(seen, role, locale) if seen.column and text not in chosen else msg("Not understood")
            yield Doubt(text, text, seen.sample, unchosen, fields, not seen.column)
    settled = (
        DoubtfulValue(
            column, text, tuple(TERMS.get(VOCABULARIES[role].columns[column].path.rpartition(".")[2], [target]))
        )
        for key, target in chosen.items()
        for column, _, text in [key.partition(": ")]
        if text and any(seen.column == column for seen in preview.headings.values())
    )
    for column, text, words in dict.fromkeys((*preview.values, *settled)):
        kind = TERMS.get(VOCABULARIES[role].columns[column].path.rpartition(".")[2])
        choices = [
            (str(written(word)), class_name(word))
            if isinstance(word, int)
            else (str(word), kind.read(word) if kind else word)
            for word in words
        ]
        yield Doubt(f"{column}: {text}", _label(column, role, locale) or column, text, msg("Not understood"), choices)
