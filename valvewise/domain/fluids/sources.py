"""Which source of properties serves a fluid."""

from functools import lru_cache

from valvewise.domain.fluids.chemicals import chemical
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.fluids.composition import Composition, molar_mass, normalized, typical_composition
from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.library import Entry
from valvewise.domain.fluids.liquids import liquid
from valvewise.domain.fluids.mixtures import GasMixture, Mixture
from valvewise.domain.fluids.substances import WATER, OutOfRangeError, Substance
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Phase

# What makes a fuel gas lighter or heavier than its family's typical one.
_LIGHTER: tuple[Composition, ...] = ((("methane", 1.0),), (("hydrogen", 1.0),))
_HEAVIER: Composition = (("ethane", 0.5), ("propane", 0.3), ("carbon_dioxide", 0.12), ("butane", 0.08))


def substance_of(fluid: Identity, stated_molar_mass: float | None = None) -> Substance | None:
    """None where the library has no figures for the fluid. A family of gases is fitted to the stated molar mass."""
    if not fluid.has_figures:
        return None
    if fluid.is_water:
        return WATER
    if fluid.composition:
        return _mixture(fluid.composition)
    assert fluid.entry
    fitted = stated_molar_mass if fluid.entry.model == "mixture" and Medium.HYDROCARBON in fluid.entry.media else None
    return _named(fluid.entry, fluid.chemistry.concentration, fitted)


@lru_cache(maxsize=512)
def _mixture(composition: Composition) -> Substance | None:
    try:
        return Mixture(composition)
    except OutOfRangeError:
        return None


@lru_cache(maxsize=512)
def _named(entry: Entry, concentration: float | None, stated_molar_mass: float | None) -> Substance | None:
    try:
        if entry.model in ("coolprop", "correlations"):
            return chemical(entry)
        if entry.model != "mixture":
            return liquid(entry, concentration)
        source, typical = msg("a typical composition of {fluid}", fluid=entry.label), typical_composition(entry)
        if entry.phase is Phase.LIQUID:
            return Mixture(typical, source)
        return GasMixture(_of_molar_mass(typical, stated_molar_mass), source, typical=True)
    except OutOfRangeError:
        return None


def _of_molar_mass(typical: Composition, wanted: float | None) -> Composition:
    """The typical gas, blended as far as it can be towards a molar mass."""
    if wanted is None:
        return typical
    own = molar_mass(typical)
    lighter = next((each for each in _LIGHTER if molar_mass(each) <= wanted), _LIGHTER[-1])
    other = _HEAVIER if wanted > own else lighter
    share = min(max((wanted - own) / (molar_mass(other) - own), 0.0), 0.7 if other is _HEAVIER else 1.0)
    blend = {key: part * (1 - share) for key, part in typical}
    for key, part in other:
        blend[key] = blend.get(key, 0.0) + part * share
    return normalized(blend)
