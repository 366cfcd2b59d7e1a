"""What a fluid is, from its name, concentration and composition: the library's entry, its hazards and its media."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from valvewise.domain.fluids.chemistry import Chemistry, Medium
from valvewise.domain.fluids.composition import Composition, molar_mass, mole_fractions, typical_composition
from valvewise.domain.fluids.library import Entry, library, rows
from valvewise.domain.fluids.names import PURE_FROM, Name, form_of, read_name
from valvewise.domain.fluids.stated import CompositionBasis, Fluid, Named
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Phase, Trait

# The partial pressure of H₂S from which a gas is sour, in Pa (NACE MR0175 / ISO 15156: 0.05 psi).
SOUR_FROM = 300.0
_ABSORBENTS = frozenset({Medium.AMINE, Medium.GLYCOL, Medium.ALKALINE_SALT, Medium.SOLVENT})
_HOT_AND_DRY = frozenset({Medium.FLUE_GAS, Medium.SYNTHESIS_GAS})  # their water is no liquid
_NEARLY_PURE = 0.95
_ACID_PER_TRIOXIDE = 18.015 / 80.06


class Identity(NamedTuple):
    """With neither an `entry` nor a `composition`, the fluid is not known."""

    entry: Entry | None = None
    composition: Composition = ()  # as stated
    concentration: float | None = None  # as stated
    traits: frozenset[Trait] = frozenset()
    chemistry: Chemistry = Chemistry()
    qualifiers: frozenset[str] = frozenset()
    blended: bool = False  # with something else, so that the entry's properties are not the fluid's

    @property
    def known(self) -> bool:
        return bool(self.entry or self.composition)

    @property
    def has_figures(self) -> bool:
        return bool(self.composition or (self.entry and self.entry.model and not self.blended))

    @property
    def is_exact(self) -> bool:
        """Whether its figures are the fluid's own, and not those of a family or of a typical concentration."""
        if self.composition or not (self.entry and self.has_figures):
            return self.has_figures
        stated = self.concentration is not None or self.entry.concentration is None
        return stated and self.entry.model not in ("typical", "mixture")

    @property
    def is_water(self) -> bool:
        return bool(self.entry and self.entry.is_water and not (self.blended or self.composition))

    @property
    def said_phase(self) -> Phase | None:
        """The phase that the name itself gives."""
        if self.is_water and self.entry:
            return self.entry.phase
        said = {"liquid", "gas"} & self.qualifiers
        return Phase(said.pop()) if len(said) == 1 else None


def identify(fluid: Named | str | None, phase: Phase | None = None, pressure: float = 1e7) -> Identity:
    """`pressure` is the highest that the fluid sees, which tells whether a little H₂S makes it sour."""
    fluid = fluid if isinstance(fluid, Named) else Named(name=fluid)
    name = read_name(fluid.name)
    if name and isinstance(fluid, Fluid) and fluid.concentration:
        name = name._replace(concentration=float(fluid.concentration))
    composition = mole_fractions(fluid.composition or {}, by_mass=fluid.composition_basis is CompositionBasis.MASS)
    if simpler := _as_one_fluid(composition, phase):
        name, composition = simpler._replace(qualifiers=name.qualifiers if name else frozenset()), ()
    named = _named(form_of(name, phase), phase) if name else Identity()
    return _mixed(named, composition, pressure) if composition else named


def _as_one_fluid(composition: Composition, phase: Phase | None) -> Name | None:
    """A composition that is a single chemical, or a liquid's solution in water."""
    shares = dict(composition)
    if len(shares) == 1:
        return Name(library()[composition[0][0]])
    if len(shares) != 2 or "water" not in shares or phase is Phase.GAS:
        return None
    solute = library()[next(key for key in shares if key != "water")]
    by_mass = shares[solute.key] * (solute.molar_mass or 0.0) / molar_mass(composition)
    dissolves = "solution" in dict(solute.forms) and (solute.phase is Phase.LIQUID or shares["water"] > 0.5)
    return Name(solute, concentration=by_mass) if dissolves else None


def _named(name: Name, phase: Phase | None) -> Identity:
    entry, said = name.entry, name.qualifiers
    liquid = Phase.LIQUID if "liquid" in said else phase or entry.phase
    is_liquid = liquid in (Phase.LIQUID, Phase.TWO_PHASE, None)
    others = [
        form_of(Name(each, said & {"wet"} | ({"wet"} if entry.is_water else set()))).entry for each in name.others
    ]
    traits = {*entry.traits, *(Trait(word) for word in said if word in tuple(Trait))}
    traits.update(trait for other in others for trait in other.traits - {Trait.LETHAL})
    media = set(entry.media)
    if media and all(other.media for other in others):
        # H₂S in another fluid is a matter of sourness, and air or nitrogen changes nothing.
        media.update(medium for each in others if "sulfide" not in each.key for medium in each.media - {Medium.INERT})
    else:
        media.clear()
    if "deaerated" in said and Medium.BRINE in media:
        media = media - {Medium.BRINE} | {Medium.DEAERATED_BRINE}
    if "rich" in said and is_liquid and entry.media & _ABSORBENTS:
        traits |= {Trait.OUTGASSING, *([Trait.SOUR] if Medium.AMINE in media else [])}
    gases = [other for other in others if other.phase is Phase.GAS]
    if gases and is_liquid and entry.phase is not Phase.GAS:
        traits.add(Trait.OUTGASSING)
    if entry.phase in (Phase.GAS, Phase.STEAM) or not is_liquid:
        traits.discard(Trait.OUTGASSING)
    if Trait.SOUR in traits:
        traits.add(Trait.TOXIC)
        if entry.is_water and is_liquid:
            media = media - entry.media | {Medium.SOUR_WATER}

    solution = entry.concentration is not None
    stated = name.concentration if solution else None
    if stated and stated < 1 < (entry.concentration or 0):
        stated = 1 + _ACID_PER_TRIOXIDE * stated  # oleum is sold by its free SO₃
    impure = name.concentration is not None and not solution and not others and "slurry" not in said
    impure = impure and (name.concentration or 0) < (_NEARLY_PURE if entry.pure else PURE_FROM)
    slight = (
        said & {"traces", "outgassing"} or all(other.is_water for other in others) or (is_liquid and gases == others)
    )
    diluted = not solution and bool(said & {"solution", "dilute"})
    blended = impure or diluted or bool(others and not slight and (entry.pure or is_liquid))
    blended = blended or ("slurry" in said and Trait.SLURRY not in entry.traits and name.concentration is not None)
    shares = dict(typical_composition(entry)) or {
        "hydrogen" if Medium.HYDROGEN in entry.media else entry.key.removeprefix("wet_"): 1.0
    }
    # How much hydrogen is not said: as much as there could be.
    shares.update({other.key: 1.0 for other in others if other.key == "hydrogen"})
    concentration = stated or (None if "dilute" in said else entry.concentration)
    chemistry = Chemistry(
        _label(name, stated, traits),
        frozenset(each.key for each in (entry, *others)),
        frozenset(media),
        concentration,
        shares.get("hydrogen", 0.0),
        shares.get("hydrogen_sulfide", 0.0),
    )
    return Identity(entry, (), stated, frozenset(traits), chemistry, said, blended or (solution and not concentration))


def _label(name: Name, concentration: float | None, traits: set[Trait]) -> Message:
    label = name.entry.label
    if share := concentration or (None if name.others else name.concentration):
        label = msg("{fluid} at {share}", fluid=label, share=Show.PERCENT(share))
    if name.others:
        label = msg("{fluid} with {others}", fluid=label, others=tuple(other.label for other in name.others))
    if added := sorted(traits - name.entry.traits - {Trait.TOXIC, Trait.FLAMMABLE}):
        label = msg("{fluid} ({traits})", fluid=label, traits=tuple(added))
    return label


def _mixed(named: Identity, composition: Composition, pressure: float) -> Identity:
    """The composition says what the fluid is; its name can only add hazards."""
    shares, least = dict(composition), _least_shares()
    wet = ("water" in shares or "wet" in named.qualifiers) and not named.chemistry.media & _HOT_AND_DRY
    said = frozenset({"wet"} if wet else ())
    parts = [(form_of(Name(library()[key], said)).entry, share) for key, share in composition]

    def present(kind: Medium | Trait, among: Iterable[tuple[Entry, float]]) -> bool:
        total = sum(
            share for entry, share in among if kind in (entry.media if isinstance(kind, Medium) else entry.traits)
        )
        return total >= least.get(kind.value, least["other"])

    traits: set[Trait] = {trait for trait in Trait if trait is not Trait.SOUR and present(trait, parts)}
    if shares.get("hydrogen_sulfide", 0.0) * pressure >= SOUR_FROM:
        traits |= {Trait.SOUR, Trait.TOXIC}
    # Short of an acid gas, H₂S is a matter of sourness alone.
    attacking = [
        (entry, share) for entry, share in parts if Trait.SOUR not in entry.traits or share >= least["acid_gas"]
    ]
    media = {medium for medium in Medium if present(medium, attacking)} or {Medium.INERT}
    if Medium.WATER in media and Trait.SOUR in traits:
        media.add(Medium.SOUR_WATER)
    if named.entry and named.entry.model == "mixture":
        media |= named.chemistry.media & _HOT_AND_DRY
    if any(not entry.media and share >= least["other"] for entry, share in parts):
        media.clear()
    listed = tuple(msg("{fluid} {share}", fluid=library()[key].label, share=Show.PERCENT(x)) for key, x in composition)
    chemistry = Chemistry(
        msg("a mixture of {components}, by mole", components=listed),
        frozenset(shares),
        frozenset(media),
        None,
        shares.get("hydrogen", 0.0),
        shares.get("hydrogen_sulfide", 0.0),
    )
    return Identity(named.entry, composition, None, frozenset(traits | named.traits), chemistry, named.qualifiers)


def together(liquid: Chemistry, gas: Chemistry) -> Chemistry:
    """The chemistry of a two-phase stream. Both phases must be known for anything to be known of it."""
    if not (liquid.recognized_as and gas.recognized_as):
        return Chemistry(None, liquid.keys | gas.keys, frozenset(), None, gas.hydrogen, gas.hydrogen_sulfide)
    return Chemistry(
        msg("{fluid} with {others}", fluid=liquid.recognized_as, others=gas.recognized_as),
        liquid.keys | gas.keys,
        liquid.media | gas.media if liquid.media and gas.media else frozenset(),
        liquid.concentration,
        max(liquid.hydrogen, gas.hydrogen),
        max(liquid.hydrogen_sulfide, gas.hydrogen_sulfide),
    )


@cache
def _least_shares() -> dict[str, float]:
    return {row["name"]: float(row["least"]) / 100 for row in rows("components.csv")}
