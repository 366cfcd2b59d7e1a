"""From a service as written to its process, refusing what is impossible with all errors at once."""

from collections import Counter
from dataclasses import replace

from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.fluids.identity import Identity, identify, together
from valvewise.domain.messages import msg
from valvewise.domain.process import Process
from valvewise.domain.resolving.conditions import StatedConditions
from valvewise.domain.resolving.duties import DutyReader
from valvewise.domain.resolving.notes import CaseError, Notes
from valvewise.domain.resolving.phases import Inlet, phase_of
from valvewise.domain.resolving.pipes import piping_of
from valvewise.domain.resolving.released_gas import with_released_gas
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Phase


def resolve(service: Service) -> Process:
    """Work a service out, or raise InputError."""
    notes, names, named = Notes(), case_names(service), identify(service.fluid)
    stated = StatedConditions(service, notes)
    # "Saturated steam" needs no temperature.
    saturated = "saturated" in named.qualifiers and named.entry is not None and named.entry.pure
    inlets = stated.inlets(saturated=saturated)
    phase = _phase(service, named, inlets, notes)
    fluid, gas = _identities(service, phase, inlets)
    for name in (name for name, count in Counter(names).items() if count > 1):
        notes.refuse("cases", msg('Two cases are called "{name}". Give each its own name.', name=name))
    stated.check_design()
    reader, duties = DutyReader(stated, piping_of(service.pipe, notes), phase, fluid, gas, saturated=saturated), []
    for index, (name, case) in enumerate(zip(names, service.cases, strict=True)):
        try:
            duties.append(reader.duty(name, case, f"cases[{index}]"))
        except CaseError as error:
            notes.problems.append(error.problem)
    if notes.problems or phase is None:
        raise InputError(dict.fromkeys(notes.problems))
    duties.sort(key=lambda duty: (duty.mass_flow, duty.name))
    line = reader.lines.get(duties[-1].name)
    notes.assumptions += line.assumptions() if line else ()
    process = Process(
        service,
        phase,
        frozenset((*service.fluid.traits, *fluid.traits, *(gas.traits if gas else ()))),
        stated.atmosphere,
        reader.piping,
        tuple(duties),
        names,
        (),
        is_water=fluid.is_water,
        temperature_known=reader.temperature_known,
        system=line.curve() if line else None,
        chemistry=together(fluid.chemistry, gas.chemistry) if gas else fluid.chemistry,
        identities=(fluid, gas) if gas else (fluid,),
        doubts=reader.doubts(duties),
    )
    process = with_released_gas(process)
    if implied := process.traits - set(service.fluid.traits):
        by_name = frozenset().union(*(each.traits for each in process.identities if not each.composition))
        reason = msg("Known from the fluid's name.") if implied <= by_name else msg("Known from the fluid's data.")
        notes.assume("fluid.traits", tuple(sorted(implied)), reason)
    return replace(process, assumptions=(*reader.assumptions(duties), *dict.fromkeys(notes.assumptions)))


def case_names(service: Service) -> tuple[str, ...]:
    return tuple(case.name or str(index + 1) for index, case in enumerate(service.cases))


def _phase(service: Service, named: Identity, inlets: list[Inlet | None], notes: Notes) -> Phase | None:
    try:
        phase, reason = phase_of(service, named, inlets)
    except FieldError as error:
        notes.refuse("fluid.phase", error.message)
        return None
    if reason:
        notes.assume("fluid.phase", phase, reason)
    return phase


def _identities(service: Service, phase: Phase | None, inlets: list[Inlet | None]) -> tuple[Identity, Identity | None]:
    """The fluid, now that its phase is known, and the gas of a two-phase service."""
    highest = max((inlet.pressure for inlet in inlets if inlet), default=1e7)
    fluid = identify(service.fluid, phase, highest)
    if phase is Phase.STEAM and not fluid.is_water:
        fluid = identify("steam")
    return fluid, identify(service.fluid.gas, Phase.GAS, highest) if service.fluid.gas else None
