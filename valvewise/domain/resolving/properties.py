"""The properties of each phase at a case: the user's figures first, then a known fluid's tables, then assumptions."""

from typing import Any

from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.liquids import volatility_of
from valvewise.domain.fluids.outgassing import TYPICAL_K
from valvewise.domain.fluids.sources import substance_of
from valvewise.domain.fluids.stated import Properties
from valvewise.domain.fluids.substances import WATER, OutOfRangeError, State, Substance
from valvewise.domain.fluids.throttling import Basis as OutletBasis
from valvewise.domain.fluids.throttling import GasPhase, LiquidPhase, Tabulated
from valvewise.domain.fluids.volatility import AQUEOUS, LIQUEFIED_GAS
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.process import Assumed, Compared
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.inlet_states import gas_state, liquid_state, unknown
from valvewise.domain.resolving.notes import CaseError
from valvewise.domain.units import AIR_MOLAR_MASS, GAS_CONSTANT, WATER_DENSITY, Basis, Dimension

_TYPICAL_SOUND_SPEED = 1200.0
_PROPERTY_NAMES = tuple(Properties.model_fields)
# A density or a molar mass this many times a known fluid's, or as many times less, is another quantity or unit.
_IMPOSSIBLE = 2.0
# A vapor pressure this many times the tables' is not that of the fluid in them.
_MORE_VOLATILE = 1.25


class PhaseReader:
    """Reads one phase at one case. `block` and `case` are the paths of its two places in the service."""

    def __init__(
        self,
        fluid: Identity,
        shared: Properties | None,
        own: Properties | None,
        block: str,
        case: str,
        atmosphere: float,
    ) -> None:
        self.fluid, self.block, self.case, self.atmosphere = fluid, block, case, atmosphere
        self.name = getattr(shared, "name", None)
        self.given: dict[str, Any] = {}
        for layer in filter(None, (shared, own)):
            stated = {key: value for key in _PROPERTY_NAMES if (value := getattr(layer, key)) is not None}
            if "density" in stated or "specific_gravity" in stated:
                self.given.pop("density", None)
                self.given.pop("specific_gravity", None)
            self.given.update(stated)
        self.assumed: list[Assumed] = []
        self.compared: list[Compared] = []
        self.typical: set[str] = set()
        self.unchecked: Message | str | None = None
        self.freezes: float | None = None
        self.tabulated: Tabulated | None = None
        self.basis = OutletBasis.ESTIMATE
        self._source: Message | str = ""
        self._p1, self._exact = 0.0, fluid.is_exact

    def saturation_temperature(self, p1: float, *, liquid: bool) -> float:
        substance = substance_of(self.fluid)
        if substance is None:
            raise CaseError(f"{self.case}.temperature", msg('"saturated" needs a known fluid. Give the temperature.'))
        try:
            return substance.saturated(p1, 0 if liquid else 1).temperature
        except OutOfRangeError:
            message = msg("The fluid has no saturated state at {p1}. Give the temperature.", p1=Show.ABSOLUTE(p1))
            raise CaseError(f"{self.case}.temperature", message) from None

    def liquid(self, p1: float, temperature: float) -> LiquidPhase:
        given, entry = self.given, self.fluid.entry
        density = given.get("density") or given.get("specific_gravity", 0) * WATER_DENSITY
        pv, pc = (self._absolute(given.get(key)) for key in ("vapor_pressure", "critical_pressure"))
        viscosity, sound = None, given.get("sound_speed")
        # A typical composition would add nothing to these two but the seconds that its tables take to load.
        spared = density and pv is not None and entry and entry.model == "mixture" and not self.fluid.composition
        substance = None if spared else substance_of(self.fluid)
        self._exact = self._exact and not (substance and (substance.typical or substance.rough))
        volatility, bulk = LIQUEFIED_GAS, None
        if substance and (found := self._liquid_state(substance, p1, temperature, density, pv)):
            state, saturation = found
            key = "specific_gravity" if "density" not in given and density else "density"
            density = self._settled(key, Show.DENSITY, density, state.density, strict=True)
            pv = self._settled("vapor_pressure", Show.ABSOLUTE, pv, saturation)
            if substance.has_vapor:
                critical = max(substance.critical_pressure, saturation)
                pc = self._settled("critical_pressure", Show.ABSOLUTE, pc, critical)
            elif not pc and (estimate := substance.estimated_critical_pressure(temperature, pv)):
                pc = max(min(estimate, WATER.critical_pressure), pv)
                reason = msg(
                    "Not given: estimated as for a petroleum cut of this density and volatility (Riazi–Daubert)."
                )
                self._assume("critical_pressure", Show.ABSOLUTE(pc), reason)
            if state.viscosity:
                own = state.viscosity / state.density
                viscosity = self._settled("viscosity", Show.VISCOSITY, self._kinematic(density), own)
            sound = sound or state.sound_speed
            if entry and not substance.has_vapor:
                volatility, bulk = volatility_of(entry), saturation if pv > _MORE_VOLATILE * saturation else None
            elif pv <= _MORE_VOLATILE * saturation and not self.freezes:
                self.tabulated = Tabulated(substance, state)
            elif substance is WATER:
                volatility = AQUEOUS
        if not density:
            raise unknown(self.fluid, self.name, f"{self.block}.specific_gravity", liquid=True)
        viscosity = viscosity or self._kinematic(density)
        if not viscosity:
            self._assume("viscosity", msg("low"), msg("Not given: the flow is taken as turbulent."))
        if not pc:
            pc = max(WATER.critical_pressure, pv or 0.0)
            self._assume(
                "critical_pressure", Show.ABSOLUTE(pc), msg("Not given: water's, which makes choking earliest.")
            )
        if not sound:
            sound = _TYPICAL_SOUND_SPEED
            self._assume(
                "sound_speed", Show.VELOCITY(sound), msg("Not given: typical of liquids; it bears on noise only.")
            )
        if pv is not None:
            self._check_vapor_pressure(pv, pc, p1)
        return LiquidPhase(float(density), pv, pc, viscosity and float(viscosity), float(sound), volatility, bulk)

    def _kinematic(self, density: float) -> float | None:
        viscosity: Reading | None = self.given.get("viscosity")
        return viscosity and viscosity / (density if viscosity.dimension is Dimension.DYNAMIC_VISCOSITY else 1.0)

    def _liquid_state(
        self, substance: Substance, p1: float, temperature: float, density: float, pv: float | None
    ) -> tuple[State, float] | None:
        """The inlet's state and vapor pressure, or None where the tables end and the user's figures must do."""
        self._source, self._p1 = substance.source_at(temperature), p1
        field = f"{self.case}.temperature"
        if temperature < substance.freezing_point - 1e-6 and substance.freezes_at_edge():
            self.freezes = substance.freezing_point
            if substance.has_vapor and not density:
                message = msg(
                    "The fluid freezes at {freezing}, above {temperature}. Check the temperature. If it is a solution, name that, with its concentration.",
                    freezing=Show.TEMPERATURE(substance.freezing_point),
                    temperature=Show.TEMPERATURE(temperature),
                )
                raise CaseError(field, message)
            if substance.has_vapor:
                temperature = substance.freezing_point + 0.02
        try:
            return liquid_state(substance, p1, temperature, field, trusted=pv is not None, exact=self._exact)
        except OutOfRangeError:
            self._beyond(substance, p1, temperature, enough=bool(density))
        return None

    def gas(self, p1: float, temperature: float, *, temperature_known: bool) -> GasPhase:
        given = self.given
        molar_mass = given.get("molar_mass") or given.get("specific_gravity", 0) * AIR_MOLAR_MASS
        density, k, z = given.get("density"), given.get("specific_heat_ratio"), given.get("compressibility")
        substance, state = substance_of(self.fluid, float(molar_mass) or None), None
        if substance and not substance.has_vapor:
            substance = None
        if substance and not temperature_known and density:
            molar_mass, substance = molar_mass or substance.molar_mass, None
        if substance:
            edge = min(temperature, substance.hottest)
            self._source, self._p1 = substance.source, p1
            key = "specific_gravity" if molar_mass and "molar_mass" not in given else "molar_mass"
            complete = bool(molar_mass and k and (density or z)) and substance is not WATER
            molar_mass = self._settled(key, Show.CV, molar_mass, substance.molar_mass, strict=True)
            state = self._gas_state(substance, p1, edge, complete=complete)
        if substance and state:
            if edge < temperature:
                self._source = msg(
                    "{source} at {edge}, where its range ends", source=substance.source, edge=Show.TEMPERATURE(edge)
                )
            own = p1 * substance.molar_mass / (state.density * GAS_CONSTANT * edge)
            if not density:
                z = self._settled("compressibility", Show.NUMBER, z, own)
            else:
                self._settled("density", Show.DENSITY, density, state.density * edge / temperature, strict=True)
            if state.sound_speed:
                # The isentropic exponent; cp/cv would understate the Cv of a real gas.
                exponent = max(state.density * state.sound_speed**2 / p1, 1.01)
                k = self._settled("specific_heat_ratio", Show.NUMBER, k, exponent)
        if not (molar_mass or density):
            raise unknown(self.fluid, self.name, f"{self.block}.molar_mass", liquid=False)
        if not k:
            k = TYPICAL_K
            self._assume("specific_heat_ratio", k, msg("Not given: typical of process gases."))
        if not (density or z):
            z = 1.0
            self._assume("compressibility", z, msg("Not given: the gas is taken as ideal."))
        if density and not molar_mass and z and temperature_known:
            molar_mass = density * z * GAS_CONSTANT * temperature / p1
        if density and molar_mass and temperature_known:
            z = p1 * molar_mass / (density * GAS_CONSTANT * temperature)
            if not 0.1 <= z <= 3:
                message = msg(
                    "This density would mean a compressibility of {z}. Give the density at p1, or leave it out."
                )
                raise CaseError(f"{self.block}.density", message.filled(z=z))
        density = density or p1 * molar_mass / ((z or 1.0) * GAS_CONSTANT * temperature)
        if substance and state:
            self.tabulated = Tabulated(substance, state, density / state.density, temperature - edge)
        return GasPhase(float(density), float(k), float(molar_mass) or None, z or 1.0)

    def _gas_state(self, substance: Substance, p1: float, temperature: float, *, complete: bool) -> State | None:
        try:
            return gas_state(substance, p1, temperature, f"{self.case}.temperature")
        except CaseError:
            # A family's typical composition may condense where the user's own gas does not.
            if self._exact or not complete:
                raise
        except OutOfRangeError:
            self._beyond(substance, p1, temperature, enough=complete)
        return None

    def _beyond(self, substance: Substance, p1: float, temperature: float, *, enough: bool) -> None:
        """The tables do not reach the inlet. That is an error, unless the user's figures are `enough`."""
        if not enough:
            message = msg(
                "{source} has no properties for this fluid at {p1} and {temperature}. Check them, or give the properties.",
                source=substance.source,
                p1=Show.ABSOLUTE(p1),
                temperature=Show.TEMPERATURE(temperature),
            )
            raise CaseError(f"{self.case}.temperature", message)
        if self._exact:
            self.unchecked = substance.source
        if substance.has_vapor:
            self.basis = OutletBasis.FAILED

    def _settled(self, key: str, show: Show, stated: float | None, known: float, *, strict: bool = False) -> float:
        """The user's figure, kept beside the fluid's own for the rules to compare, or else the fluid's own."""
        field = f"{self.block}.{key}"
        if stated is None or (strict and not stated):
            self._assume(key, show(known), msg("Not given: from {source}.", source=self._source))
            if not self._exact:
                self.typical.add(field)
            return known
        figures = show(stated), show(known)
        if key == "specific_gravity":
            reference = WATER_DENSITY if show is Show.DENSITY else AIR_MOLAR_MASS
            figures = Show.NUMBER(stated / reference), Show.NUMBER(known / reference)
        if strict and self._exact and not 1 / _IMPOSSIBLE < stated / known < _IMPOSSIBLE:
            message = msg(
                "{stated} is impossible for {fluid} here: it is {known} by {source}. Check the figure and its unit, or leave it out.",
                stated=figures[0],
                known=figures[1],
                fluid=self.fluid.chemistry.recognized_as,
                source=self._source,
            )
            raise CaseError(field, message)
        self.compared.append(Compared(field, "", *figures, self._source, not self._exact, self._p1))
        return stated

    def _check_vapor_pressure(self, pv: float, pc: float, p1: float) -> None:
        if pv < 0 or pv > pc:
            message = msg("The vapor pressure must lie between zero and the critical pressure. Check both.")
            raise CaseError(f"{self.block}.vapor_pressure", message)
        if pv > p1 * (1 + 1e-9):
            message = msg(
                "The liquid boils at the inlet: p1, {p1}, is below its vapor pressure, {pv}. "
                "Check both, or give the phase as two-phase."
            )
            raise CaseError(f"{self.case}.p1", message.filled(p1=Show.ABSOLUTE(p1), pv=Show.ABSOLUTE(pv)))

    def _absolute(self, pressure: Reading | None) -> float | None:
        return None if pressure is None else pressure.absolute(self.atmosphere, Basis.ABSOLUTE)

    def _assume(self, key: str, value: object, reason: Message) -> None:
        self.assumed.append(Assumed(f"{self.block}.{key}", value, reason))
