"""A data sheet's process lines, marked where they were not given, so that the sheet can be read back."""

from valvewise.domain.messages import Locale, Message, Show, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Phase
from valvewise.reports.wording.labels import ASSUMED, CALCULATED, FIELDS
from valvewise.reports.wording.quantities import Line, process_lines

_PROPERTIES = {label: field.removeprefix("fluid.") for field, label in FIELDS.items() if field.startswith("fluid.")}
_AS_GIVEN = (msg("Flow, as given"), msg("Liquid flow, as given"), msg("Gas flow, as given"))
_PRESSURES = {msg("Inlet pressure"): "p1", msg("Outlet pressure"): "p2", msg("Pressure drop"): "pressure_drop"}
_TEMPERATURE = FIELDS["cases.temperature"]


def marked_lines(result: ServiceResult, locale: Locale) -> list[Line]:
    lines, service = process_lines(result, locale), result.service
    if service is None or result.process is None:
        return lines
    is_mixed = result.process.phase is Phase.TWO_PHASE
    written, marked = [case.temperature for case in service.cases], []
    for line in lines:
        if line.label == _TEMPERATURE and "saturated" in written:
            given = [msg("saturated") if each == "saturated" else each and Show.TEMPERATURE(each) for each in written]
            marked.append(Line(_TEMPERATURE, None, [each and locale.text(each) for each in given]))
        elif _is_given(line, lines, service, is_mixed=is_mixed):
            marked.append(line)
            continue
        marked.append(line._replace(label=CALCULATED.filled(label=line.label)))
    return marked


def _is_given(line: Line, lines: list[Line], service: Service, *, is_mixed: bool) -> bool:
    """An assumed line counts as given: it has its own mark."""
    label, cases = line.label, service.cases
    if not isinstance(label, Message) or label in _AS_GIVEN or label.template == ASSUMED.template:
        return True
    if label == msg("Flow"):
        return all(other.label not in _AS_GIVEN for other in lines)
    if label in _PRESSURES:
        is_gauge = any(other.show is Show.GAUGE for other in lines)
        # A described line is not read back, so its pressures stand for it.
        is_stated = any(getattr(case, _PRESSURES[label]) for case in cases) or (
            service.system and line.show is not Show.DROP
        )
        return bool(is_stated) and not (is_gauge and line.show is Show.ABSOLUTE)
    if label == _TEMPERATURE:
        return any(case.temperature for case in cases)
    of_gas = dict(label.arguments).get("property") if is_mixed else None
    blocks = [service.fluid.gas, *(case.gas for case in cases)] if of_gas else [service.fluid, *cases]
    name = _PROPERTIES.get(of_gas or label)
    return name is not None and any(getattr(block, name, None) is not None for block in blocks)
