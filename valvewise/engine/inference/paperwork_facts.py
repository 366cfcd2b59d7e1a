"""The facts of what a data sheet says beside the process."""

import re
from collections.abc import Iterator

from valvewise.domain.process import Process
from valvewise.domain.units import plain
from valvewise.kb.language.facts import Extra, HazardousArea, Known, LeftOut, ShutoffInlet

_BEARS_ON = {
    **dict.fromkeys(["vapor_pressure", "critical_pressure", "viscosity"], "liquid"),
    **dict.fromkeys(["molar_mass", "specific_heat_ratio", "compressibility"], "gas"),
}
_SAFE_AREA = re.compile(r"(area |zona )?(safe|segura|general purpose|unclassified|none|no|non|not|sin)\b.*")


def shutoff_inlet(process: Process) -> float:
    """The gauge pressure before the closed valve, or zero if the data sheet has none."""
    p1 = process.service.shutoff.p1
    return p1.gauge(process.atmosphere) if p1 else 0.0


def paperwork_facts(process: Process) -> Iterator[Known]:
    service = process.service
    for each in service.unread:
        field = each.field or ""
        bears_on = "valve" if field.startswith("valve") else _BEARS_ON.get(field.rpartition(".")[2], "service")
        yield LeftOut(each.question, bears_on=bears_on, tabulated=process.is_water and bears_on in ("liquid", "gas"))
    yield from map(Extra, (*service.accessories, *service.special_requirements))
    if service.area_class and not _SAFE_AREA.fullmatch(plain(service.area_class)):
        yield HazardousArea(service.area_class)
    if service.shutoff.p1:
        yield ShutoffInlet(shutoff_inlet(process))
