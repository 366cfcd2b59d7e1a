"""What a form's label asks for."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from valvewise.domain.messages import Language, Locale
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import find_unit, plain
from valvewise.intake.fields.columns import SERVICE_COLUMNS
from valvewise.intake.layout.headings import NOTES, Heading, case_qualifier
from valvewise.reports.selection.form_values import NAMES

USUAL_CASES = ("min", "normal", "max")
_UNIT_IN_LABEL = re.compile(r"(.+?)\s*(?:[(\[]((?:[^()\[\]]|\(\w+\))+)[)\]]|,\s*([^,]+)|\s(\S+))\s*:?\s*$")
_SECTIONS = {
    "body": "body cuerpo valve valvula", "trim": "trim internos", "actuator": "actuator actuador",
    "positioner": "positioner posicionador", "line": "line linea pipe piping pipeline tuberia",
    "design": "design diseno",
    "other": "solenoid solenoide switches airset air filtro finales",
}  # fmt: skip
# Words that mean one thing or another by the section that they stand in.
_BY_SECTION = {
    word: names
    for words, names in {
        "type tipo style": {"body": "style", "trim": "trim", "actuator": "actuator", "positioner": "positioner"},
        "pressure press presion": {"": "p1", "design": "design_pressure"},
        "temperature temp temperatura": {"": "temperature", "design": "design_temperature"},
        "travel stroke lift carrera": {"": "travel"},  # of a trim or an actuator, it is a length
        "material": {"body": "body_material", "trim": "trim_material", "line": "pipe_material"},
        "size tamano": {"": "size", "body": "size", "trim": "port", "line": "pipe_inlet"},
        "model modelo": {"": "model", "body": "model"},
        "manufacturer fabricante maker mfr marca": {"": "maker", "body": "maker"},
        "manufacturermodel mfrmodel makerandmodel fabricanteymodelo fabricantemodelo marcamodelo": {
            "": "maker_and_model",
            "body": "maker_and_model",
        },
    }.items()
    for word in words.split()
}
_OF_A_LIST = {"design_material": "body_material", "design_pressure_class": "pressure_class", "design_trim_material": "trim_material"}  # fmt: skip
_SHARED = {
    **dict.fromkeys(("sizerating", "sizeclass", "sizeansiclass", "tamanoclase"), ("size", "pressure_class")),
    "allowablepredictedspl": ("noise_limit", "noise"), "allowablepredictednoise": ("noise_limit", "noise"),
    "nivelruidopermitidocalculado": ("noise_limit", "noise"), "ruidopermitidocalculado": ("noise_limit", "noise"),
    "pipelinesizeschedule": ("pipe_inlet", "schedule"), "pipesizeschedule": ("pipe_inlet", "schedule"),
    "sizescheduleinlet": ("pipe_inlet", "schedule"), "sizescheduleoutlet": ("pipe_outlet", "schedule"),
    "specwtspecgravmolwt": ("density", "specific_gravity", "molar_mass"), "ratedcvflxt": ("rated_cv", "fl", "xt"),
}  # fmt: skip
_FILLERS = re.compile(r"\b(n[o°]?|nro|num|number|numero|de|del|la|los|of|the)\b")
_BESIDE_A_CASE = re.compile(r"\b(q|flow|flujo|caudal|cases?|caso|cond\w*|operating|oper|at|a|de|no)\b\.?|[@#]")


class Meaning(NamedTuple):
    """`names` has several for a box that they share, as "Size / Rating" does, and none for a label that is not known."""

    names: tuple[str, ...] = ()
    unit: str = ""
    cases: tuple[str, ...] = ()


def key_of(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", plain(text))


def _gist(label: str) -> str:
    """ "Nº de documento" is "Documento", and "Mat. asiento" is "Material del asiento"."""
    return key_of(re.sub(r"\bmat'?l?\b", "material", _FILLERS.sub("", plain(label))))


def note_key(label: str) -> str:
    """The same for two labels of one note, such as "Line No." and "Nº de línea"."""
    heading = SERVICE_COLUMNS.match(label)
    is_named = heading and not heading.parts and heading.column.path == NOTES
    return heading.column.name if heading and is_named else _gist(label)


@cache
def _known() -> dict[str, str]:
    return {
        _gist(text): name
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
    words = re.sub(r"^\d+[.)]?\s+|[\s:*]+$", "", label)
    found = _UNIT_IN_LABEL.match(words)
    unit = "%" if "%" in words else ""
    if _gist(words) not in _known() and found and is_unit(last := found[found.lastindex or 0]):
        words, unit = found[1], last
    gist, pieces = _gist(words), re.split(r"/| (?:&|y|and) ", words)
    if gist in _BY_SECTION:
        return Meaning(tuple(filter(None, [_BY_SECTION[gist].get(section)])), unit)
    if gist in _known() or gist in _SHARED:
        return Meaning(_SHARED.get(gist) or (_known()[gist],), unit)
    is_by_section = any(_gist(each) in _BY_SECTION for each in pieces)
    heading = None if is_by_section or gist in ("line", "linea") else SERVICE_COLUMNS.match(label)
    if heading and (names := [_name_of(each) for each in heading.fields]) and all(names):
        cases = tuple(each.qualifier for each in heading.fields if each.qualifier)
        if set(cases) <= set(USUAL_CASES):
            return Meaning(tuple(dict.fromkeys(names)), unit or _unit_of(heading), cases)
    if (qualified := case_qualifier(plain(words))) and (name := _known().get(_gist(qualified[1]))):
        return Meaning((name,), unit, (qualified[0],))
    each_own = [meaning(each.strip(), section).names for each in pieces] if pieces[1:] else [()]
    return Meaning(tuple(name for each in each_own for name in each) if all(each_own) else (), unit)


def unit_in(texts: Sequence[str]) -> str | None:
    """The unit that these cells make, as "bar" and "(a)" do."""
    return next((each for each in (" ".join(texts), "".join(texts)) if is_unit(each)), None)


def _name_of(heading: Heading) -> str:
    name = _OF_A_LIST.get(heading.column.name, heading.column.name)
    return name if name in NAMES else ""


def _unit_of(heading: Heading) -> str:
    whole = f"{heading.unit}({heading.basis})"
    return whole if heading.basis and is_unit(whole) else heading.unit
