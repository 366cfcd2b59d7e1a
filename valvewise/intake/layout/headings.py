"""What a column's heading says: its field, its unit, and the case or travel that it is for."""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from valvewise.domain.errors import FieldError
from valvewise.domain.field_names import field_name
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import Dimension, find_unit, plain
from valvewise.intake.layout.wording import meaning, shared_wordings

_LONGEST = 120
_ACCESSORIES = frozenset(
    {"actuator", "positioner", "posicionador", "solenoid", "solenoide", "pump", "bomba", "switches", "airset"}
)
_BESIDE_AN_ACTUATOR = frozenset({"fail", "air_supply", "shutoff_pressure_drop", "leakage_class", "price", "currency", "tag", "vendor",
                                 "delivery_weeks", "thrust", "torque", "effective_area", "spring_start", "spring_end"})  # fmt: skip
_OF_THE_VALVE = frozenset({"valve", "body", "trim", "cv", "kv", "pipe", "fluid", "noise", "actuator"})
_OF_ANY_DEVICE = frozenset(
    {"size", "type", "style", "material", "class", "rating", "stroke", "travel", "pressure", "temperature", "inlet",
     "outlet", "ends", "characteristic", "flow", "diameter", "packing", "seal", "body", "port", "cv", "kv", "model",
     "maker", "function", "id", "bore", "stages", "description"}
)  # fmt: skip
_BASES = {
    **dict.fromkeys(["abs", "absolute", "absoluta"], "a"),
    **dict.fromkeys(["gauge", "gage", "man", "manometrica"], "g"),
}
_MAY_BE_ABSOLUTE = {Dimension.PRESSURE, Dimension.DYNAMIC_VISCOSITY}
_CURRENCY = re.compile(r"[A-Z]{3}|[$€£]|(?i:us\$|usd|eur|gbp|mxn)")
_SIZE_UNIT = re.compile(r'dn|nps|mm|"|in|inch|inches|pu?lg|pulgadas?')
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_FOOTNOTE = re.compile(
    r"(?i)\s*\((?:(?:see |ver )?not[ea]s? ?[\d, ]+|\d\d?)\)|\s*@ ?(?:t|p|oper|flow|cond)[^(\[]*"
    r"| (?:at|a) (?:t(?: and p| y p)?|p(?: and | y | ?[&/,] ?)t|(?:operating|flowing|oper\.?) (?:temp|cond)\w*\.?"
    r"|(?:temp|cond)\w*\.? (?:de )?(?:op|flujo|trabajo)\w*\.?)(?=$|:| *[(\[])"
)
_HARMLESS_NOTE = re.compile(r"(?i)\W*|.*=.*|adim\w*\.?|dimensionless|1|.*\b(ansi|asme|fci|iec|water|agua|air|aire)\b.*")


class Holds(Enum):
    TEXT = auto()
    SIZE = auto()
    SMALL_NUMBER = auto()  # never a thousand
    NUMBER = auto()
    QUANTITY = auto()
    MONEY = auto()


@dataclass(frozen=True, eq=False)
class Column:
    """`words` are its other headings, between commas; one marked `?` counts only if no column has a better one.

    `path` is the field in the model. `varies` lets a heading name a case or a travel. `convert` takes the number
    to the one that the field holds, as Km to FL. A `free` text is a name or a remark, and not one of a few words.
    `also` are words that a heading may have beside its own, to no effect.
    """

    name: str
    path: str
    words: str = ""
    holds: Holds = Holds.TEXT
    dimensions: tuple[Dimension, ...] = ()
    varies: bool = False
    convert: Callable[[float], float] | None = None
    free: bool = False
    also: str = ""

    def takes(self, unit: str) -> bool:
        if self.holds is Holds.SIZE:
            return _SIZE_UNIT.fullmatch(plain(unit).rstrip(".")) is not None
        if self.holds is Holds.MONEY:
            return _CURRENCY.fullmatch(unit) is not None
        return any(dimension in self.dimensions for dimension, _, _ in find_unit(unit))


@dataclass(frozen=True, eq=False)
class Heading:
    column: Column
    unit: str = ""
    basis: str = ""  # "a" or "g", where the heading says so apart from the unit
    qualifier: str = ""
    weak: bool = False
    text: str = ""
    parts: tuple["Heading", ...] = ()  # of a box that several fields share, as in "Size / Rating"
    side: str = ""  # SPECIFIED or OFFERED, where a form has a column for each

    @property
    def fields(self) -> tuple["Heading", ...]:
        """Its parts, or else itself."""
        return self.parts or (self,)


SPECIFIED, OFFERED = "specified", "offered"
NOTES = "notes"  # the path of a column that is carried, and not interpreted
UNKNOWN = Column("unknown", NOTES, free=True)
CARRIED = Column("carried", NOTES, free=True)
SHARED = Column("shared", NOTES, free=True)
IGNORED = Column("ignore", "", "ignorar")
UNIT = Column("unit", "")

Qualifier = Callable[[str], tuple[str, str] | None]


def case_qualifier(text: str) -> tuple[str, str] | None:
    """The case that a heading names, and the rest of the heading."""
    if named := re.fullmatch(r"(?is)(.*?)\b(?:case|caso) +(.+?)\W*", text):
        if named[1].strip():
            return usual_case_name(named[2]), named[1]
        name, _, rest = named[2].partition(" ")
        return usual_case_name(name), rest
    words = meaning(text)
    cases = words & {"min", "normal", "max"}
    return (min(cases), " ".join(words - cases - {"case"})) if len(cases) == 1 else None


class Vocabulary:
    """The columns of one kind of table.

    A table has one of the `anchors`, which name its rows, and one of the `essential` columns. `above` may be given
    once, over the table. `refine` settles headings that depend on their neighbours; None drops one.
    `is_value` tells whether a text is plainly one of a column's values, and so no label.
    `is_read_later` tells whether a heading that is no column's is understood all the same, among the notes.
    `has_forms` allows sheets with the fields down the side and shared boxes, and keeps unknown columns as notes.
    """

    def __init__(
        self,
        columns: Iterable[Column],
        *,
        anchors: Sequence[str],
        essential: Sequence[str],
        above: Sequence[str] = (),
        has_forms: bool = True,
        qualifier: Qualifier = case_qualifier,
        refine: Callable[[Heading, Sequence[Heading]], Heading | None] = lambda heading, _: heading,
        is_value: Callable[[Column, str], bool] = lambda *_: False,
        is_read_later: Callable[[str], bool] = lambda _: False,
    ) -> None:
        self.columns = {column.name: column for column in columns}
        self.names_by_path = {column.path: name for name, column in reversed(self.columns.items())}
        self.anchors, self.essential, self.above = anchors, essential, above
        self.has_forms, self.is_value, self.is_read_later = has_forms, is_value, is_read_later
        self._qualifier, self._refine = qualifier, refine
        self._by_meaning: dict[frozenset[str], list[tuple[Column, bool]]] = {}
        for column in (*self.columns.values(), UNIT):
            for words in (column.name, *filter(None, column.words.split(","))):
                self._by_meaning.setdefault(meaning(words), []).append((column, "?" in words))
        self._loose = [
            (words, words | meaning(column.also), column)
            for words, columns in self._by_meaning.items()
            for column, weak in columns
            if column.also and words and not weak
        ]
        self.match = lru_cache(maxsize=4096)(self._match)

    @property
    def essential_name(self) -> Message | str:
        return field_name(self.essential[0])

    def is_essential(self, names: set[str]) -> bool:
        return not names.isdisjoint(self.essential)

    def is_anchored(self, names: set[str]) -> bool:
        return not names.isdisjoint(self.anchors)

    def refined(self, headings: Sequence[Heading | None]) -> list[Heading | None]:
        known = [part for heading in headings if heading for part in heading.fields]

        def settle(heading: Heading) -> Heading | None:
            if not heading.parts:
                return self._refine(heading, known)
            parts = (self._refine(part, known) or Heading(UNKNOWN, text=part.text) for part in heading.parts)
            return replace(heading, parts=tuple(parts))

        settled = [heading and settle(heading) for heading in headings]
        firm = {
            (part.column.path, part.qualifier)
            for each in filter(None, settled)
            for part in each.fields
            if not part.weak and part.column.path != NOTES
        }
        return [None if each and each.weak and (each.column.path, each.qualifier) in firm else each for each in settled]

    def mapped(self, text: str, target: str) -> Heading:
        """The heading that `--map "text=target"` asks for. The unit may stand on either side."""
        if not target.strip() or meaning(target) in (meaning("ignore"), meaning("ignorar")):
            return Heading(IGNORED, text=text)
        if self.has_forms and target.strip() in (NOTES, "notas"):
            return Heading(Column(NOTES, NOTES, free=True), text=text)
        name = self.names_by_path.get(target.strip(), target.strip())
        heading = Heading(self.columns[name]) if name in self.columns else self.match(name)
        if heading is None:
            close = difflib.get_close_matches(name.lower(), self.columns, 3, 0.5) or list(self.columns)[:12]
            message = msg(
                '--map names "{field}", which is not a field. Try: {fields}.', field=name, fields=tuple(close)
            )
            raise FieldError(message)
        unit = heading.unit or next((unit for unit, _ in _unit_spans(text) if heading.column.takes(unit)), "")
        return replace(heading, unit=unit, weak=False, text=text)

    def _match(self, text: str) -> Heading | None:
        if not text or len(text) > _LONGEST:
            return None
        single = self._single(text)
        if self.has_forms and not (single and "," in text) and (parts := self._parts(text)):
            known = sum(part.column is not UNKNOWN for part in parts)
            if known == len(parts) or (known and not single and "," not in text):
                return Heading(SHARED, parts=parts, text=text)
        return single

    def _parts(self, text: str) -> tuple[Heading, ...]:
        """The fields that share a heading. In `Design pressure / temperature`, both are of the design."""
        wordings, units = shared_wordings(text)
        parts = []
        for place, choices in enumerate(wordings):
            found = [heading for heading in map(self._single, choices) if heading and heading.column is not UNIT]
            part = next((each for each in found if not each.weak), Heading(UNKNOWN, text=choices[-1]))
            own = units[place : place + 1] if len(units) == len(wordings) else units
            if units and not part.unit and part.column.holds is Holds.QUANTITY:
                part = replace(part, unit=own[0])
            parts.append(replace(part, unit=next(filter(part.column.takes, own), part.unit)))
        fields = [(part.column, part.qualifier) for part in parts if part.column is not UNKNOWN]
        return tuple(parts) if len(set(fields)) == len(fields) else ()

    def _single(self, written: str) -> Heading | None:
        text = (self.has_forms and _FOOTNOTE.sub("", written)) or written
        text = f"{text[1:]} %" if text.startswith("% ") else text
        heading = self._with_unit(text) or self._named(text) or self._with_note(text)
        if heading and heading.weak and (whole := self._named(text)) and whole.column is heading.column:
            heading = replace(heading, weak=whole.weak)  # "Pipe DN" says more than "Pipe"
        if heading and heading.column.holds is Holds.SIZE and not heading.unit:
            marks = re.findall(r"(?<![a-z])(dn|nps)(?![a-z])", plain(text))
            heading = replace(heading, unit=marks[0] if len(marks) == 1 else "")
        return heading and replace(heading, text=written)

    def _with_unit(self, text: str) -> Heading | None:
        for unit, rest in _unit_spans(text):
            is_unit = find_unit(unit) or _CURRENCY.fullmatch(unit) or _SIZE_UNIT.fullmatch(unit.lower())
            if is_unit and (heading := self._named(rest, unit)):
                return heading
        return None

    def _named(self, text: str, unit: str = "") -> Heading | None:
        readings = [("", meaning(text))]
        if split := self._qualifier(text):
            # "Inlet pressure at max flow" names a case, and no flow.
            readings += [
                (split[0], words)
                for words in dict.fromkeys([meaning(split[1]), meaning(split[1]) - {"flow"} or meaning(split[1])])
            ]
        for find in (self._by_meaning.get, self._loosely):
            for qualifier, words in readings:
                basis = next((_BASES[word] for word in words if word in _BASES), "")
                for column, weak in find(words.difference(_BASES)) or ():
                    fits = (not unit or column.takes(unit)) and (not basis or _MAY_BE_ABSOLUTE & {*column.dimensions})
                    if fits and (column.varies or not qualifier) and (words or qualifier):
                        return Heading(column, unit, basis, qualifier, weak)
        words = readings[:2][-1][1]
        if "unit" in words and not unit and len(words) > 1:
            # "Flow unit" holds the units of the columns that the other words are part of.
            return Heading(UNIT, qualifier=" ".join(sorted(words - {"unit"})))
        return None

    def _loosely(self, words: frozenset[str]) -> list[tuple[Column, bool]]:
        """The one column whose heading the words hold, with none beside it but those that it allows."""
        found = {column for own, allowed, column in self._loose if own <= words <= allowed}
        return [(found.pop(), False)] if len(found) == 1 else []

    def _with_note(self, text: str) -> Heading | None:
        """A heading with something else in brackets. On a quantity that is taken for a unit, and so reported."""
        notes = list(_BRACKETS.finditer(text))
        for note in reversed(notes if len(notes) < 4 else []):
            rest = text[: note.start()] + text[note.end() :]
            heading = self._with_unit(rest) or self._named(rest)
            if heading is None:
                continue
            is_its_symbol = (symbol := self._named(note[1])) is not None and symbol.column is heading.column
            if (
                is_its_symbol
                or _HARMLESS_NOTE.fullmatch(note[1].strip())
                or (heading.column.holds is Holds.TEXT and "/" in note[1])
            ):
                return heading
            if heading.column.holds is Holds.QUANTITY and not heading.unit:
                return replace(heading, unit=note[1].strip(), weak=True)
        return None


def may_stand_under(group: str, heading: Heading) -> bool:
    """Whether a heading keeps its meaning under a group that is no part of its name."""
    if meaning(group).isdisjoint(_ACCESSORIES) or heading.column.name in _BESIDE_AN_ACTUATOR:
        return True
    words = meaning(heading.text)
    is_plain = not words.isdisjoint(_OF_THE_VALVE) and len(words) > 1
    return heading.column.path in (NOTES, "") or is_plain or words.isdisjoint(_OF_ANY_DEVICE)


def _unit_spans(text: str) -> Iterator[tuple[str, str]]:
    """Each run of a heading's words that could be its unit, the longest first, and the heading without it."""
    pieces = re.sub(r"(?<=[^\W\d])(?=[°º%])|\s/\s(?=\D{3})|[(){}\[\]_,:;]", " ", text).split()[:14]
    for length in range(min(4, len(pieces) - 1), 0, -1):
        for start in range(len(pieces) - length, 0, -1):
            rest = " ".join(pieces[:start] + pieces[start + length :])
            yield " ".join(pieces[start : start + length]), rest
            if length == 2 and "_" in text:
                yield "/".join(pieces[start : start + 2]), rest
