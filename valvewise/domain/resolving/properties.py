"""The properties of each phase at a case: the user's figures first, then a known fluid's tables, then assumptions."""

from typing import Any

from valvewise.domain.errors import Problem
from valvewise.domain.fluids.stated import Properties
from valvewise.domain.fluids.substances import WATER, OutOfRangeError, State, Substance, known_fluid
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.process import Assumed, GasPhase, LiquidPhase, Tabulated
from valvewise.domain.quantities import Reading
from valvewise.domain.units import AIR_MOLAR_MASS, GAS_CONSTANT, WATER_DENSITY, Basis, Dimension

# A temperature rounded to the degree may fall this far on the wrong side of saturation, in K.
_SATURATION_TOLERANCE = 0.6
_LETDOWN_PRESSURE = 10e5
_TYPICAL_K = 1.3
_TYPICAL_SOUND_SPEED = 1200.0
_PROPERTY_NAMES = tuple(Properties.model_fields)


class CaseError(Exception):
    """A case cannot be worked out further."""

    def __init__(self, field: str, message: Message) -> None:
        self.problem = Problem(field, message)


class PhaseReader:
    """Reads one phase at one case. `block` and `case` are the paths of its two places in the service."""

    def __init__(
        self,
        name: str | None,
        shared: Properties | None,
        own: Properties | None,
        block: str,
        case: str,
        atmosphere: float,
    ) -> None:
        self.name, self.block, self.case, self.atmosphere = name, block, case, atmosphere
        self.given: dict[str, Any] = {}
        for layer in filter(None, (shared, own)):
            stated = {key: value for key in _PROPERTY_NAMES if (value := getattr(layer, key)) is not None}
            if "density" in stated or "specific_gravity" in stated:
                self.given.pop("density", None)
                self.given.pop("specific_gravity", None)
            self.given.update(stated)
        self.assumed: list[Assumed] = []
        self.tabulated: Tabulated | None = None

    def substance(self, *, essential: bool) -> Substance | None:
        fluid = known_fluid(self.name, search=essential)
        return fluid.substance() if fluid else None

    def saturation_temperature(self, p1: float) -> float:
        substance = self.substance(essential=True)
        if substance is None:
            raise CaseError(f"{self.case}.temperature", msg('"saturated" needs a known fluid. Give the temperature.'))
        try:
            return substance.saturated(p1, 1).temperature
        except OutOfRangeError:
            message = msg("The fluid has no saturated state at {p1}. Give the temperature.", p1=Show.ABSOLUTE(p1))
            raise CaseError(f"{self.case}.temperature", message) from None

    def liquid(self, p1: float, p2: float, temperature: float) -> LiquidPhase:
        given = self.given
        density = given.get("density") or given.get("specific_gravity", 0) * WATER_DENSITY
        pv, pc = (self._absolute(given.get(key)) for key in ("vapor_pressure", "critical_pressure"))
        viscosity, sound = given.get("viscosity"), given.get("sound_speed")
        complete = density and pv is not None and pc and viscosity and sound and p2 > pv
        substance = None if complete else self.substance(essential=not density)
        state = None
        if substance:
            try:
                state, saturation = self._liquid_state(substance, p1, temperature, trusted=pv is not None)
            except OutOfRangeError:
                if not density:
                    raise self._outside(substance, p1, temperature) from None
            else:
                density = density or self._tabled("density", Show.DENSITY, state.density, substance)
                pv = pv if pv is not None else self._tabled("vapor_pressure", Show.ABSOLUTE, saturation, substance)
                pc = pc or self._tabled("critical_pressure", Show.ABSOLUTE, substance.critical_pressure, substance)
                sound = sound or state.sound_speed
                self.tabulated = Tabulated(substance, state.enthalpy, 1.0)
        if not density:
            raise CaseError(
                f"{self.block}.specific_gravity",
                msg("The fluid is not a known one, so its density is needed. Give specific_gravity or density."),
            )
        if viscosity and viscosity.dimension is Dimension.DYNAMIC_VISCOSITY:
            viscosity = viscosity / density
        if not viscosity and substance and state and state.viscosity:
            viscosity = self._tabled("viscosity", Show.VISCOSITY, state.viscosity / state.density, substance)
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
        return LiquidPhase(float(density), pv, pc, viscosity and float(viscosity), float(sound))

    def gas(self, p1: float, temperature: float, *, temperature_known: bool) -> GasPhase:
        given = self.given
        molar_mass = given.get("molar_mass") or given.get("specific_gravity", 0) * AIR_MOLAR_MASS
        density, k, z = given.get("density"), given.get("specific_heat_ratio"), given.get("compressibility")
        complete = molar_mass and k and (density or z)
        fluid = known_fluid(self.name)
        is_steam = fluid is not None and fluid.is_water
        # With every property given, the tables still tell how cold the outlet of a real letdown gets.
        wanted = not complete or is_steam or p1 > _LETDOWN_PRESSURE
        substance = self.substance(essential=not (molar_mass or density)) if wanted else None
        if substance and not temperature_known and density:
            molar_mass, substance = molar_mass or substance.molar_mass, None
        state = None
        try:
            state = self._gas_state(substance, p1, temperature) if substance else None
        except (OutOfRangeError, CaseError) as error:
            if substance and (is_steam or not complete):
                raise error if isinstance(error, CaseError) else self._outside(substance, p1, temperature) from None
        if substance and state:
            molar_mass = molar_mass or self._tabled("molar_mass", Show.CV, substance.molar_mass, substance)
            if not (density or z):
                z = p1 * substance.molar_mass / (state.density * GAS_CONSTANT * temperature)
                self._tabled("compressibility", Show.NUMBER, z, substance)
            if not k and state.sound_speed:
                # The isentropic exponent; cp/cv would understate the Cv of a real gas.
                k = max(state.density * state.sound_speed**2 / p1, 1.01)
                self._tabled("specific_heat_ratio", Show.NUMBER, k, substance)
        if not (molar_mass or density):
            raise CaseError(
                f"{self.block}.molar_mass",
                msg("The gas is not a known one. Give molar_mass, specific_gravity or its density at the inlet."),
            )
        if not k:
            k = _TYPICAL_K
            self._assume("specific_heat_ratio", k, msg("Not given: typical of process gases."))
        if not (density or z):
            z = 1.0
            self._assume("compressibility", z, msg("Not given: the gas is taken as ideal."))
        if density and not molar_mass and z and temperature_known:
            molar_mass = density * z * GAS_CONSTANT * temperature / p1
        if density and molar_mass and temperature_known:
            z = p1 * molar_mass / (density * GAS_CONSTANT * temperature)
            if not 0.1 <= z <= 3:
                raise CaseError(
                    f"{self.block}.density",
                    msg(
                        "This density would mean a compressibility of {z}. Give the density at p1, or leave it out.",
                        z=z,
                    ),
                )
        density = density or p1 * molar_mass / ((z or 1.0) * GAS_CONSTANT * temperature)
        if substance and state:
            self.tabulated = Tabulated(substance, state.enthalpy, density / state.density)
        return GasPhase(float(density), float(k), float(molar_mass) or None, z or 1.0)

    def _liquid_state(
        self, substance: Substance, p1: float, temperature: float, *, trusted: bool
    ) -> tuple[State, float]:
        if temperature >= substance.critical_temperature:
            raise CaseError(
                f"{self.case}.temperature",
                msg(
                    "Above {critical} this fluid is never a liquid. Check the temperature, or set phase: gas.",
                    critical=Show.TEMPERATURE(substance.critical_temperature),
                ),
            )
        saturation = substance.saturation_pressure(temperature)
        if saturation < p1 * (1 - 1e-5):
            return substance.state(p1, temperature), saturation
        if trusted:
            return substance.saturated(saturation, 0), saturation
        state = substance.saturated(p1, 0)
        if temperature > state.temperature + _SATURATION_TOLERANCE:
            raise CaseError(
                f"{self.case}.temperature",
                msg(
                    "The liquid boils at the inlet: at {p1} it boils at {boiling}, below {temperature}. "
                    "Check p1 and the temperature, or set phase: two_phase.",
                    p1=Show.ABSOLUTE(p1),
                    boiling=Show.TEMPERATURE(state.temperature),
                    temperature=Show.TEMPERATURE(temperature),
                ),
            )
        return state, p1

    def _gas_state(self, substance: Substance, p1: float, temperature: float) -> State:
        if temperature >= substance.critical_temperature:
            return substance.state(p1, temperature)
        subcritical = p1 < substance.critical_pressure
        if subcritical and p1 < substance.saturation_pressure(temperature) * (1 - 1e-4):
            return substance.state(p1, temperature)
        condenses = substance.saturated(p1, 1).temperature if subcritical else substance.critical_temperature
        if subcritical and temperature >= condenses - _SATURATION_TOLERANCE:
            return substance.saturated(p1, 1)
        raise CaseError(
            f"{self.case}.temperature",
            msg(
                "{temperature} is below saturation, which is {saturation} at {p1}: the fluid is a liquid there. "
                "Write temperature: saturated, or check p1 and the phase.",
                temperature=Show.TEMPERATURE(temperature),
                saturation=Show.TEMPERATURE(condenses),
                p1=Show.ABSOLUTE(p1),
            ),
        )

    def _check_vapor_pressure(self, pv: float, pc: float, p1: float) -> None:
        if pv < 0 or pv > pc:
            raise CaseError(
                f"{self.block}.vapor_pressure",
                msg("The vapor pressure must lie between zero and the critical pressure. Check both."),
            )
        if pv > p1 * (1 + 1e-9):
            raise CaseError(
                f"{self.case}.p1",
                msg(
                    "The liquid boils at the inlet: p1, {p1}, is below its vapor pressure, {pv}. "
                    "Check both, or set phase: two_phase.",
                    p1=Show.ABSOLUTE(p1),
                    pv=Show.ABSOLUTE(pv),
                ),
            )

    def _absolute(self, pressure: Reading | None) -> float | None:
        return None if pressure is None else pressure.absolute(self.atmosphere, Basis.ABSOLUTE)

    def _assume(self, key: str, value: object, reason: Message) -> None:
        self.assumed.append(Assumed(f"{self.block}.{key}", value, reason))

    def _tabled(self, key: str, show: Show, value: float, substance: Substance) -> float:
        self._assume(key, show(value), msg("Not given: from {source}.", source=substance.source))
        return value

    def _outside(self, substance: Substance, p1: float, temperature: float) -> CaseError:
        message = msg(
            "{source} has no properties for this fluid at {p1} and {temperature}. Check them, or give the properties.",
            source=substance.source,
            p1=Show.ABSOLUTE(p1),
            temperature=Show.TEMPERATURE(temperature),
        )
        return CaseError(f"{self.case}.temperature", message)
