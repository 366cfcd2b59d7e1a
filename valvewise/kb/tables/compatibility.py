"""What a fluid does to a material: our table, by medium, and a company's own entries before it."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, Field

from valvewise.domain.errors import FieldError
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.materials import Alloy, Grade, Polymer, TrimStock
from valvewise.domain.messages import Message, msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import Flag, Percent, Temperature, Text, Typed, read_text
from valvewise.domain.tables import data_rows
from valvewise.domain.units import ZERO_CELSIUS
from valvewise.domain.vocabulary import Seal, Term
from valvewise.kb.tables.materials import MATERIALS, PIPES, POLYMERS, ROUNDING, STOCKS

GRAPHITE = "graphite"
# Media in which carbon steel is ordinary. A data sheet that calls one corrosive knows of something that we do not.
MILD_MEDIA = frozenset(
    {Medium.WATER, Medium.FEEDWATER, Medium.INERT, Medium.FLUE_GAS, Medium.HYDROGEN, Medium.SYNTHESIS_GAS,
     Medium.HYDROCARBON, Medium.HEAVY_OIL, Medium.THERMAL_OIL, Medium.SOLVENT, Medium.CHLORINATED_SOLVENT,
     Medium.GLYCOL, Medium.MINERAL_SLURRY}
)  # fmt: skip


class Wetted(Term):
    PIPE = "pipe", msg("pipe"), "tuberia"
    BODY = "body", msg("body"), "cuerpo"
    TRIM = "trim", msg("trim"), "internos"
    SOFT = "soft", msg("seat, seals and packing"), "seat, seal, packing, asiento, junta, empaquetadura"


class Attack(Term):
    CORROSION = "corrosion", msg("corrosion")
    EROSION_CORROSION = "erosion_corrosion", msg("corrosion at a valve's velocities")
    PITTING = "pitting", msg("pitting and crevice corrosion")
    STRESS_CRACKING = "stress_cracking", msg("stress corrosion cracking")
    EMBRITTLEMENT = "embrittlement", msg("embrittlement")
    SULFIDATION = "sulfidation", msg("sulfidation")
    IGNITION = "ignition", msg("ignition")
    EXPLOSIVE = "explosive", msg("explosive compounds")
    DECOMPOSITION = "decomposition", msg("decomposition of the fluid")
    CONTAMINATION = "contamination", msg("contamination of the fluid")
    SWELLING = "swelling", msg("swelling")


class Exposure(NamedTuple):
    """A fluid as materials meet it. `names` are its media's values and its own names, as a company's entry may give them."""

    media: tuple[Medium, ...]
    names: frozenset[str]
    concentration: float | None
    temperature: float


class Ruling(NamedTuple):
    """With no `attack`, the material suits. With no `source`, the ruling is common practice."""

    attack: Attack | None
    fluid: Medium | str
    source: str = ""


def _family(value: object) -> str:
    text = read_text(value)
    if polymer := Polymer.meant_by(text):
        return POLYMERS[polymer].family
    if grade := Grade.meant_by(text):
        return MATERIALS[grade].family
    if stock := TrimStock.meant_by(text):
        return STOCKS[stock].family
    if alloy := Alloy.meant_by(text):
        return PIPES[alloy].family
    if Seal.meant_by(text) is Seal.GRAPHITE:
        return GRAPHITE
    raise FieldError(msg('"{text}" is not a known material. Write its ASTM grade or its usual name.', text=text[:60]))


def _known_material(value: object) -> str:
    _family(value)
    return read_text(value)


def _one_or_more(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


class OwnEntry(Model):
    """A company's experience of some materials in one fluid. It holds for each material's whole family."""

    fluid: Text
    materials: Annotated[
        tuple[Annotated[str, Typed(_known_material, example="316")], ...], BeforeValidator(_one_or_more)
    ] = Field(min_length=1)
    suits: Flag
    source: Text
    parts: Annotated[tuple[Wetted, ...], BeforeValidator(_one_or_more)] = ()
    min_concentration: Percent | None = None
    max_concentration: Percent | None = None
    min_temperature: Temperature | None = None
    max_temperature: Temperature | None = None


class _Row(NamedTuple):
    families: frozenset[str]
    parts: Sequence[str]
    concentrations: tuple[float | None, float | None]
    temperatures: tuple[float | None, float | None]
    ruling: Ruling

    def fits(self, family: str, part: Wetted, exposure: Exposure) -> bool:
        return (
            family in self.families
            and (not self.parts or part in self.parts)
            and _within(exposure.concentration, *self.concentrations)
            and _within(exposure.temperature, *self.temperatures)
        )


def _within(value: float | None, least: float | None, most: float | None) -> bool:
    if value is None:
        return least is None and most is None
    return (least or 0.0) - ROUNDING <= value <= (math.inf if most is None else most) + ROUNDING


@cache
def _table() -> dict[Medium, list[_Row]]:
    groups: dict[str, frozenset[str]] = {}
    table: dict[Medium, list[_Row]] = {}
    for row in data_rows("valvewise.kb", "compatibility.csv"):
        families = frozenset(each for word in row["families"].split() for each in groups.get(word, (word,)))
        if row["medium"] == "GROUP":
            groups[row["verdict"]] = families
            continue
        medium, attack = Medium(row["medium"]), None if row["verdict"] == "suits" else Attack(row["verdict"])
        low, high = (float(row[key]) / 100 if row[key] else None for key in ("from_pct", "to_pct"))
        cold, hot = (float(row[key]) + ZERO_CELSIUS if row[key] else None for key in ("from_c", "to_c"))
        ruling = Ruling(attack, medium, row["source"])
        table.setdefault(medium, []).append(_Row(families, row["parts"].split(), (low, high), (cold, hot), ruling))
    return table


def _own_row(entry: OwnEntry) -> _Row:
    return _Row(
        frozenset(map(_family, entry.materials)),
        entry.parts,
        (entry.min_concentration, entry.max_concentration),
        (entry.min_temperature, entry.max_temperature),
        Ruling(None if entry.suits else Attack.CORROSION, entry.fluid, entry.source),
    )


class Compatibility:
    """The rulings on one fluid. `own` are the company's entries that are about it."""

    def __init__(self, exposure: Exposure, own: Iterable[OwnEntry] = ()) -> None:
        self.exposure, self._own = exposure, [_own_row(entry) for entry in own]
        self._rulings: dict[tuple[str, Wetted], Ruling | None] = {}

    @property
    def knows_the_fluid(self) -> bool:
        return bool(self.exposure.media or self._own)

    def ruling(self, family: str, part: Wetted) -> Ruling | None:
        """None where nothing vouches for the pair. In a mixture, a material must suit every medium."""
        if (family, part) not in self._rulings:
            self._rulings[family, part] = self._first(self._own, family, part) or self._ours(family, part)
        return self._rulings[family, part]

    def suits(self, family: str, part: Wetted) -> bool:
        return (ruling := self.ruling(family, part)) is not None and ruling.attack is None

    def attacks(self, family: str, part: Wetted) -> bool:
        return (ruling := self.ruling(family, part)) is not None and ruling.attack is not None

    def is_own(self, family: str, part: Wetted) -> bool:
        """Whether the ruling is the company's."""
        return self._first(self._own, family, part) is not None

    def _first(self, rows: Iterable[_Row], family: str, part: Wetted) -> Ruling | None:
        return next((row.ruling for row in rows if row.fits(family, part, self.exposure)), None)

    def _ours(self, family: str, part: Wetted) -> Ruling | None:
        rulings = [self._first(_table().get(medium, ()), family, part) for medium in self.exposure.media]
        attacked = next((ruling for ruling in rulings if ruling and ruling.attack), None)
        return attacked or (rulings[0] if rulings and all(rulings) else None)


def cited(ruling: Ruling) -> Message:
    return msg("{source}", source=ruling.source) if ruling.source else msg("common practice")
