"""What a quotation says in running text: a valve's description, the vendor's name, what its dollars are."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import islice
from typing import Any

from valvewise.domain.materials import Grade, trim_meant_by
from valvewise.domain.units import plain
from valvewise.intake.fields.trade import meant_by
from valvewise.intake.files.sheets import Sheet

_NUMBER = r" ?(?:of |de |[=:] ?)?(\d+(?:[.,]\d{1,2})?|0[.,]\d+)(?![\d.,]*\d)"
_FIGURES = {
    "valve.rated_cv": rf"(?<!calc )(?<!calculated )(?<!required )(?<!req )\bcv(?: rated| nominal)?{_NUMBER}",
    "valve.rated_kv": rf"\bkvs{_NUMBER}",
    "valve.fl": r"\bfl ?[=:]? ?(0[.,]\d+)",
    "valve.xt": r"\bxt ?[=:]? ?(0[.,]\d+)",
}
# The words that a clause must have to be about each field.
_ABOUT = {
    "valve.style": "",
    "valve.size": r"^(?!.*\b(port|trim|seat|travel|stroke|stem|actuator|line|pipe|orificio|carrera|tuberia)\b)"
    r""".*(["″”]|\b(dn|nps) ?\d|\d ?(in|inch|pulg\w*)\b)""",
    "valve.pressure_class": "",
    "valve.characteristic": r"^(?!.*actua)",
    "valve.leakage_class": r"leak|shut|fuga|cierre|\bcl(ass|ase)? ?[iv]+\b",
    "valve.trim": r"noise|cavit|ruido|standard trim",
    "valve.plug": r"balanc|equilibr",
    "valve.seat": r"(metal|soft|ptfe) seat|asiento",
    "valve.packing": r"packing|empaquetadura",
    "actuator.type": r"actua[dt]or",
    "actuator.fail": r"\b(fail\w*|fall[ao]|f[co]|air to|ato|atc|aire)\b",
}
_MATERIALS: dict[str, tuple[str, Callable[[str], object]]] = {
    "valve.body_material": ("body|cuerpo", Grade.meant_by),
    "valve.trim_material": ("trim|internos", trim_meant_by),
}
_CAST_GRADE = re.compile(r"\b(?:(?:ASTM )?A\d{3} (?:Gr\.? )?)?(?:WC[BC69]|LC[BC]|CF[38]M?)\b")
_DOCUMENT = re.compile(
    r"\b(quot\w+|offer|proposal|oferta|cotizacion|propuesta|presupuesto|specification|sheet|hoja|tabulation|page|rev|"
    r"project|proyecto|client\w*|customer|to|attn|price|list|schedule|summary|technical|commercial|data)\b|^(control )?valves?$|^valvulas? de control$"
)
_COMPANY = re.compile(
    r"^(bidder|vendor|supplier|oferente|proveedor|licitante) \w|\b(inc|ltd|llc|gmbh|corp|co|ag|bv|plc|limited|ltda|"
    r"s\.?a\.?[sc]?|s\.?r\.?l|s\.?l|s\.?p\.?a|c\.?v|valves|controls|valvulas|controles)\.?$|^valvulas (?!de control)\w"
)
_CURRENCY_WORDS = {"EUR": "euro|€", "USD": r"us ?\$|^us dollar|estadounidense"}
_DOLLARS = re.compile(r"\b(USD|CAD|AUD|NZD|SGD|MXN|COP|CLP|ARS|UYU)\b|US ?\$|U\$[SD]|(?i:\bpesos\b|\bUS dollars\b)")


def described(text: str) -> dict[str, tuple[Any, str]]:
    """The fields in `3" globe, CL300 RF, WCC, EQ%, Cv 110, FC`, each with its clause. None, unless it is a valve."""
    clauses = [clause.strip() for clause in re.split(r"[;|]|,(?!\d)|\.\s| - ", text[:2000])]
    found: dict[str, dict[Any, str]] = defaultdict(dict)
    for clause in clauses:
        words = plain(clause)
        for field, about in _ABOUT.items():
            if re.search(about, words) and "" in (meant := meant_by(field, clause)):
                found[field][meant[""]] = clause
        for field, pattern in _FIGURES.items():
            found[field].update(dict.fromkeys(re.findall(pattern, words), clause))
        for field, (word, read) in _MATERIALS.items():
            named = re.fullmatch(rf"(?i)(?:{word})(?: material| de)?:? (.+)|(.+) (?:{word})", clause)
            if named and read(material := named[1] or named[2]):
                found[field][material] = clause
    if not found.get("valve.body_material"):
        found["valve.body_material"] = {grade: grade for grade in _CAST_GRADE.findall(text)}
    fields = {field: min(values.items()) for field, values in found.items() if len(values) == 1}
    is_a_valve = fields.keys() & {"valve.rated_cv", "valve.rated_kv"} or {"valve.size", "valve.style"} <= fields.keys()
    return fields if is_a_valve else {}


def vendor_in(rows: Iterable[list[str]]) -> str:
    """The company that heads a quotation, if one plainly does."""
    for row in islice(filter(any, rows), 3):
        title = next(filter(None, row))
        for part in re.split(r" [-–—|] |: ", title):
            if len(part) < 60 and _COMPANY.search(words := plain(part).strip()) and not _DOCUMENT.search(words):
                return part.strip()
    return ""


def dollars_of(sheets: Iterable[Sheet], heading: str) -> str:
    """What `$` stands for: the one such currency that the file names, or else US dollars, unless it is in Spanish."""
    text = " ".join(cell for sheet in sheets for row in sheet.rows[:2000] for cell in row if len(cell) > 2)
    named = {found[1] or ("$" if found[0].lower() == "pesos" else "USD") for found in _DOLLARS.finditer(text)}
    if len(named) > 1 and "USD" not in named:
        named.discard("$")  # the code says which peso
    is_spanish = re.search(r"precio|importe|cost[oe]|valor", plain(heading))
    return named.pop() if len(named) == 1 else "$" if named or is_spanish else "USD"


def currency_in(text: str) -> str:
    """The code in `EUR`, `Euros` or `US Dollars (USD)`; any other text as it is."""
    codes: set[str] = set(re.findall(r"\b[A-Z]{3}\b", text if len(text) > 3 else text.upper()))
    codes.update(code for code, words in _CURRENCY_WORDS.items() if re.search(words, plain(text)))
    return codes.pop() if len(codes) == 1 else text
