"""A YAML or JSON file as plain data, and the line that each field came from."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.messages import Message, msg
from valvewise.domain.units import plain
from valvewise.intake.files.numbers import Numbers, is_ambiguous
from valvewise.intake.files.sources import NO_OPTIONS, DecimalMark, File, Kind, ReadOptions, Source, one_line
from valvewise.intake.files.syntax import Node, at_line, parse

# Their values stay as written: tag 1.10 is not 1.1, nor 007 seven.
_TEXT_KEYS = frozenset(
    {"tag", "name", "description", "vendor", "case", "id", "remarks", "body_material", "material", "fluid", "rules",
     "series", "maker", "model", "source", "pressure_classes", "label", "text", "area_class", "trim_material"}
)  # fmt: skip
# Blocks of the user's own keys, which stay as written; and so do the texts of the first two.
_OWN_TEXTS, _OWN_KEYS = ("notes", "as_written"), ("notes", "as_written", "composition")
# Their values may pass a thousand without a unit. Any other bare number with three decimals is just that.
_LARGE_KEYS = frozenset({"cv", "kv", "cg", "rated_cv", "rated_kv", "price", "rangeability"})
_SYNONYMS = {
    "services": "servicios", "tag": "etiqueta", "description": "descripcion", "fluid": "fluido", "name": "nombre",
    "phase": "fase", "specific_gravity": "densidad_relativa gravedad_especifica", "density": "densidad",
    "vapor_pressure": "vapour_pressure presion_de_vapor", "critical_pressure": "presion_critica",
    "viscosity": "viscosidad", "molar_mass": "masa_molar peso_molecular molecular_weight",
    "compressibility": "compresibilidad", "design": "diseno", "pressure": "presion", "temperature": "temperatura",
    "pipe": "tuberia", "inlet": "entrada", "outlet": "salida", "schedule": "cedula", "shutoff": "cierre shut_off",
    "pressure_drop": "presion_diferencial caida_de_presion", "leakage_class": "clase_de_fuga", "fail": "fallo falla",
    "noise_limit": "limite_de_ruido", "cases": "casos", "case": "caso", "flow": "caudal", "valve": "valvula",
    "proposals": "ofertas", "vendor": "proveedor", "actuator": "actuador", "price": "precio",
    "notes": "notas",
}  # fmt: skip
_KEYS = {word: key for key, words in _SYNONYMS.items() for word in words.split()}
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_INTEGER = re.compile(r"[+-]?\d{1,15}", re.ASCII)
_FLOAT = re.compile(r"[+-]?(\d{1,15}\.\d*|\.\d+|\d{1,15}(?=[eE]))([eE][+-]?\d{1,2})?", re.ASCII)


@dataclass(frozen=True)
class Document:
    """`problems` are faults of single values, such as a repeated key; `read_document` raises them."""

    name: str
    sha256: str
    data: Any
    lines: dict[str, int] = field(repr=False)
    problems: tuple[Problem, ...] = ()

    def locate(self, problems: Iterable[Problem], under: str = "") -> list[Problem]:
        """The problems with this file's name and lines. Their fields are paths below `under`, as in `services[2]`."""
        return [
            problem._replace(file=self.name, place=self.place(joined(under, problem.field))) for problem in problems
        ]

    def place(self, path: str) -> Message:
        """The line of a field, or of the nearest block around it if it is missing."""
        while path not in self.lines:
            path = path[: max(path.rfind("."), path.rfind("["), 0)]
        return at_line(self.lines[path])


def read_document(source: Source, options: ReadOptions = NO_OPTIONS) -> Document:
    """Keys come in lower case, and numbers written so that they have one reading. An empty document is None."""
    file = File(source)
    if file.kind not in (Kind.YAML, Kind.JSON) and not re.match(r"\s*(#|\w+:)", _start(file)):
        raise file.error(msg("This must be a YAML or JSON file. Save it as one."))
    document = document_of(file, options)
    if document.problems:
        raise InputError(document.locate(document.problems))
    return document


def document_of(file: File, options: ReadOptions) -> Document:
    roots = [root for root in parse(file) if root.text != ""] or [Node(1, "")]
    root = roots[0] if len(roots) == 1 else Node(1, items=roots)
    reader = _Reader(root, options, is_json=file.kind is Kind.JSON)
    data = reader.value(root, "", "")
    return Document(file.name, file.sha256, data, reader.lines, tuple(reader.problems))


def joined(under: str, path: str) -> str:
    return f"{under}.{path}" if under and path and not path.startswith("[") else under + path


def _start(file: File) -> str:
    return file.text[:200] if file.kind is Kind.DELIMITED else ""


@lru_cache(maxsize=1024)
def _key(text: str) -> str:
    text = one_line(text)
    # Currency codes and rule ids are data, not names of fields.
    if "." in text or (re.fullmatch("[A-Z]{3}", text) and text not in ("TAG", "GAS", "XFZ", "MIN", "MAX")):
        return text
    key = re.sub(r"[\s-]+", "_", plain(text))
    return _KEYS.get(key, key)


def _pairs(node: Node) -> Iterator[tuple[Node, Node]]:
    return zip(node.items[::2], node.items[1::2], strict=False)


class _Reader:
    def __init__(self, root: Node, options: ReadOptions, *, is_json: bool) -> None:
        self.lines = {"": root.line}
        self.problems: list[Problem] = []
        self.is_json = is_json
        stated = [value.text for key, value in _pairs(root) if root.is_block and _key(key.text or "") == "decimal"]
        word = plain(stated[0] or "") if stated else None
        self.numbers = Numbers({"punto": "point", "coma": "comma"}.get(word or "", word) or options.decimal)
        self.has_json_decimals = False
        self._observe(root, "")

    def _observe(self, node: Node, key: str) -> None:
        if node.is_block:
            for name, value in _pairs(node) if key not in _OWN_TEXTS else ():
                self._observe(value, _key(name.text or ""))
        elif node.text is None:
            for item in node.items:
                self._observe(item, key)
        elif self.is_json and not node.quoted:
            self.has_json_decimals |= "." in node.text
        elif key not in _TEXT_KEYS:
            self.numbers.observe(node.text.strip(), small=_is_small(node.text, key))

    def value(self, node: Node, key: str, path: str) -> Any:
        if node.is_block:
            block = self._block(node, path, key)
            if not path:
                block.pop("decimal", None)
            return block
        if node.text is None:
            self.lines.update((f"{path}[{index}]", item.line) for index, item in enumerate(node.items))
            return [self.value(item, key, f"{path}[{index}]") for index, item in enumerate(node.items)]
        text = one_line(node.text)
        if not node.quoted and text.lower() in _WORDS and not (key in _TEXT_KEYS and _WORDS[text.lower()] is not None):
            return _WORDS[text.lower()]
        if key in _TEXT_KEYS:
            return text
        try:
            text = self._settled(text, key, quoted=node.quoted)
        except FieldError as error:
            self.problems.append(Problem(path, error.message))
        if not node.quoted and _INTEGER.fullmatch(text):
            return int(text)
        return float(text) if not node.quoted and _FLOAT.fullmatch(text) else text

    def _settled(self, text: str, key: str, *, quoted: bool) -> str:
        if not is_ambiguous(text):
            return text
        if not quoted and _FLOAT.fullmatch(text):
            # YAML and JSON define a bare 1.250. Only a round one, or a file of decimal commas, casts doubt on it.
            if self.is_json or not (text.endswith("00") or self.numbers.mark is DecimalMark.COMMA):
                return text
        elif self.has_json_decimals and self.numbers.mark is None and re.match(r"-?\d+\.(?!\d00)\d{3}", text):
            return text
        return self.numbers.settle(text, small=_is_small(text, key))

    def _block(self, node: Node, path: str, under: str) -> dict[str, Any]:
        own: dict[str, tuple[Node, Node]] = {}
        for name, value in _pairs(node):
            key = one_line(name.text or "?") if under in _OWN_KEYS else _key(name.text or "?")
            if key in own and key != "<<":
                message = msg("This key is given twice; it is also on line {line}. Keep one.", line=own[key][0].line)
                self.problems.append(Problem(joined(path, key), message))
            own[key] = name, value
        block: dict[str, Any] = {}
        for key, (name, value) in {**_inherited(node), **own}.items():
            if key != "<<":
                self.lines[joined(path, key)] = name.line
                block[key] = self.value(value, "text" if under in _OWN_TEXTS else key, joined(path, key))
        # A note left empty says nothing.
        return {key: value for key, value in block.items() if value or under not in _OWN_TEXTS}


def _inherited(node: Node) -> dict[str, tuple[Node, Node]]:
    """What `<<: *other` brings in. The first to give a key wins."""
    found: dict[str, tuple[Node, Node]] = {}
    for name, value in _pairs(node):
        if name.text == "<<":
            for base in filter(lambda item: item.is_block, [value] if value.is_block else value.items):
                found = {**_inherited(base), **{_key(pair[0].text or "?"): pair for pair in _pairs(base)}, **found}
    return found


def _is_small(text: str, key: str) -> bool:
    return key not in _LARGE_KEYS and re.fullmatch(r"[+-]?[\d.,]+", text.strip()) is not None
