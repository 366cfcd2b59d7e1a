"""A known fluid's state at the inlet, refused where it cannot be in the phase that the service says."""

from valvewise.domain.fluids.identity import Identity
from valvewise.domain.fluids.names import suggestions
from valvewise.domain.fluids.substances import OutOfRangeError, Pure, State, Substance
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.resolving.notes import CaseError

# A temperature rounded to the degree may fall this far on the wrong side of saturation, in K.
_SATURATION_TOLERANCE = 0.6
# A gas from a separator is at its dew point, which an analysis misses by about this share of the mass.
_WETTEST_INLET = 0.02
# Above its critical pressure and this share of its critical temperature, a fluid may be called liquid or gas.
DENSE_FROM = 0.9


def is_liquid_like(substance: Substance, pressure: float, temperature: float) -> bool:
    """Of a fluid above its critical temperature."""
    try:
        dense = pressure > substance.critical_pressure
        return dense and substance.state(pressure, temperature).density > substance.critical_density
    except OutOfRangeError:
        return False


def liquid_state(
    substance: Substance, p1: float, temperature: float, field: str, *, trusted: bool, exact: bool
) -> tuple[State, float]:
    """The state and the vapor pressure. With `trusted`, the user gave a vapor pressure, which decides if it boils."""
    if temperature >= substance.critical_temperature and is_liquid_like(substance, p1, temperature):
        return substance.state(p1, temperature), substance.critical_pressure
    if temperature >= substance.critical_temperature and (isinstance(substance, Pure) or not exact):
        critical = Show.TEMPERATURE(substance.critical_temperature)
        message = msg("Above {critical} this fluid is never a liquid. Check the temperature, or give the phase as gas.")
        raise CaseError(field, message.filled(critical=critical))
    saturation = substance.saturation_pressure(temperature)
    if saturation < p1 * (1 - 1e-5):
        return substance.state(p1, temperature), saturation
    if trusted:
        return substance.state(saturation * 1.001, temperature), saturation
    if not exact:
        # The plant's own is heavier than the typical one, since it is a liquid: at worst it is at its bubble point.
        return substance.state(saturation * 1.001, temperature), p1
    state = substance.saturated(p1, 0)
    if temperature > state.temperature + _SATURATION_TOLERANCE:
        message = msg(
            "The liquid boils at the inlet: at {p1} it boils at {boiling}, below {temperature}. "
            "Check p1 and the temperature, or give the phase as two-phase.",
            p1=Show.ABSOLUTE(p1),
            boiling=Show.TEMPERATURE(state.temperature),
            temperature=Show.TEMPERATURE(temperature),
        )
        raise CaseError(field, message)
    return state, p1


def gas_state(substance: Substance, p1: float, temperature: float, field: str) -> State:
    if not isinstance(substance, Pure):
        return _mixed_gas_state(substance, p1, temperature, field)
    subcritical, critical = p1 < substance.critical_pressure, substance.critical_temperature
    if temperature >= (critical if subcritical else DENSE_FROM * critical):
        return substance.state(p1, temperature)
    if p1 < substance.triple_pressure or (
        subcritical
        and temperature >= substance.freezing_point
        and p1 < substance.saturation_pressure(temperature) * (1 - 1e-4)
    ):
        state = substance.state(p1, temperature)
        # A refrigerant blend is still wet between its bubble point and its dew point.
        if state.density < substance.critical_density:
            return state
    condenses = substance.saturated(p1, 1).temperature if subcritical else critical
    if subcritical and temperature >= condenses - _SATURATION_TOLERANCE:
        return substance.saturated(p1, 1)
    message = msg(
        "{temperature} is below saturation, which is {saturation} at {p1}: the fluid is a liquid there. "
        'Write "saturated" for the temperature, or check p1 and the phase.',
        temperature=Show.TEMPERATURE(temperature),
        saturation=Show.TEMPERATURE(condenses),
        p1=Show.ABSOLUTE(p1),
    )
    raise CaseError(field, message)


def _mixed_gas_state(substance: Substance, p1: float, temperature: float, field: str) -> State:
    state = substance.state(p1, temperature)
    if state.quality is not None and state.quality < 1 - _WETTEST_INLET:
        message = msg(
            "At {p1} and {temperature} this mixture is {share} liquid by mass. Check them and the composition, or state that it is two-phase and give each phase.",
            p1=Show.ABSOLUTE(p1),
            temperature=Show.TEMPERATURE(temperature),
            share=Show.PERCENT(1 - state.quality),
        )
        raise CaseError(field, message)
    if temperature < DENSE_FROM * substance.critical_temperature and state.density > substance.critical_density:
        message = msg("At {p1} and {temperature} this mixture is a liquid. Check them, or give the phase as liquid.")
        raise CaseError(field, message.filled(p1=Show.ABSOLUTE(p1), temperature=Show.TEMPERATURE(temperature)))
    return state


def with_suggestion(message: Message, name: str | None) -> Message:
    """A message on a name that is not recognized, with the fluids that it may mean."""
    if not name or not (close := tuple(entry.label for entry in suggestions(name))):
        return message
    return msg(
        '{message} If "{name}" means one of these, write that: {fluids}.', message=message, name=name, fluids=close
    )


def unknown(fluid: Identity, name: str | None, field: str, *, liquid: bool) -> CaseError:
    """The refusal of a fluid whose density nothing gives."""
    if fluid.known:
        wanted = msg("its specific gravity or its density") if liquid else msg("its molar mass or its composition")
        message = msg("The library has no figures for {fluid} in this phase and concentration. Give {wanted}.")
        return CaseError(field, message.filled(fluid=fluid.chemistry.recognized_as, wanted=wanted))
    if liquid:
        message = msg("The fluid is not a known one. Give its specific gravity or its density.")
    else:
        message = msg(
            "The gas is not a known one. Give its molar mass, its specific gravity or its density at the inlet."
        )
    return CaseError(field, with_suggestion(message, name))
