"""What a form's label asks for."""

import re
from functools import cache
from typing import NamedTuple

from valvewise.domain.messages import Language, Locale
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import find_unit, plain
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.layout.headings import Heading, case_qualifier
from valvewise.reports.selection.form_values import NAMES

USUAL_CASES = ("min", "normal", "max")
_UNIT_IN_LABEL = re.compile(r"(.+?)\s*(?:[(\[]((?:[^()\[\]]|\(\w+\))+)[)\]]|,\s*([^,]+)|\s(\S+))\s*:?\s*$")
_SECTIONS = {
    "body": "body cuerpo valve valvula", "trim": "trim internos", "actuator": "actuator actuador",
    "positioner": "positioner posicionador", "line": "line linea pipe piping pipeline tuberia",
    "other": "solenoid solenoide switches airset air filtro finales",
}  # fmt: skip
# Words that mean one thing or another by the section that they stand in.
_BY_SECTION = {
    word: names
    for words, names in {
        "type tipo style": {"body": "style", "trim": "trim", "actuator": "actuator", "positioner": "positioner"},
        "material": {"body": "body_material", "trim": "trim_material", "line": "pipe_material"},
        "size tamano": {"": "size", "body": "size", "trim": "port", "line": "pipe_inlet"},
        "model modelo modelno": {"": "model", "body": "model"},
        "manufacturer fabricante maker mfr marca": {"": "maker", "body": "maker"},
        "manufacturermodel mfrmodel makerandmodel fabricanteymodelo": {
            "": "maker_and_model",
            "body": "maker_and_model",
        },
    }.items()
    for word in words.split()
}
_OF_A_LIST = {"design_material": "body_material", "design_pressure_class": "pressure_class", "design_trim_material": "trim_material"}  # fmt: skip
_BESIDE_A_CASE = re.compile(r"\b(flow|flujo|caudal|cases?|caso|cond\w*|operating|oper|at|a|de|no)\b\.?|[@#]")


class Meaning(NamedTuple):
    """`names` has several for a box that they share, as "Size / Rating" does, and none for a label that is not known."""

    names: tuple[str, ...] = ()
    unit: str = ""
    cases: tuple[str, ...] = ()


def key_of(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", plain(text))


@cache
def _known() -> dict[str, str]:
    return {
        key_of(text): name
        for name, (label, others) in NAMES.items()
        for text in (*(Locale(language).text(label) for language in Language), *others.split(","))
        if text
    }


def is_unit(text: str) -> bool:
    return bool(find_unit(text.strip("()[] ")) or find_unit(text))


def case_in(text: str) -> str | None:
    """The case that a heading names, such as "Max. flow"; for "Case 2", its number."""
    bare = _BESIDE_A_CASE.sub(" ", plain(text)).strip(" :")
    name = usual_case_name(bare)
    return name if name in USUAL_CASES or (name.isdigit() and re.match("cas[eo]|cond", plain(text))) else None


def section_of(text: str) -> str:
    first = next(iter(re.findall(r"[a-z]{2,}", plain(text))), "")
    return next((name for name, own in _SECTIONS.items() if first in own.split()), "")


def meaning(label: str, section: str) -> Meaning:
    words, unit = re.sub(r"^\d+[.)]?\s+|[\s:*]+$", "", label), ""
    found = _UNIT_IN_LABEL.match(words)
    if key_of(words) not in _known() and found and is_unit(last := found[found.lastindex or 0]):
        words, unit = found[1], last
    if key_of(words) in _BY_SECTION:
        return Meaning(tuple(filter(None, [_BY_SECTION[key_of(words)].get(section)])), unit)
    if name := _known().get(key_of(words)):
        return Meaning((name,), unit)
    heading = SERVICE_COLUMNS.match(label)
    if heading and (names := [_name_of(each) for each in heading.parts or [heading]]) and all(names):
        cases = tuple(each.qualifier for each in heading.parts or [heading] if each.qualifier)
        if set(cases) <= set(USUAL_CASES):
            return Meaning(tuple(dict.fromkeys(names)), unit or _unit_of(heading), cases)
    if (qualified := case_qualifier(plain(words))) and (name := _known().get(key_of(qualified[1]))):
        return Meaning((name,), unit, (qualified[0],))
    pieces = [meaning(each, section).names for each in words.split("/")] if "/" in words else [()]
    return Meaning(tuple(name for each in pieces for name in each) if all(pieces) else (), unit)


def _name_of(heading: Heading) -> str:
    name = _OF_A_LIST.get(heading.column.name, heading.column.name)
    return name if name in NAMES else ""


def _unit_of(heading: Heading) -> str:
    whole = f"{heading.unit}({heading.basis})"
    return whole if heading.basis and is_unit(whole) else heading.unit
