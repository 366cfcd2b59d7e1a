"""The services in a file of any kind: YAML, JSON, a valve list or a data sheet."""

import os
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from valvewise.domain.errors import FieldError, InputError, Problem
from valvewise.domain.fluids.identity import identify
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import read_text
from valvewise.domain.resolving.checking import check_service
from valvewise.domain.service import Service
from valvewise.domain.vocabulary import Phase, PressureBasis, squeezed
from valvewise.intake.fields.contents import Contents, document_with
from valvewise.intake.fields.drafts import Draft, drafts_of_document
from valvewise.intake.fields.mending import mended
from valvewise.intake.files.sources import NO_OPTIONS, DecimalMark, File, Kind, ReadOptions, Source, Upload

__all__ = ["DecimalMark", "InvalidService", "ReadOptions", "ServiceFile", "Upload", "load_services", "read_services"]

_NEEDED = re.compile(
    r"|tag|fluid(\.name|\.phase)?|pipe(\.inlet)?|pressure_basis|valve(\.(id|size|rated_[ck]v))?"
    r"|cases(\[\d+\](\.(name|flow|gas_flow|p1|p2|pressure_drop|temperature))?)?"
)


class InvalidService(NamedTuple):
    tag: str
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class ServiceFile:
    name: str
    sha256: str
    items: tuple[Service | InvalidService, ...]
    warnings: tuple[Problem, ...] = ()


def read_services(source: Source, options: ReadOptions = NO_OPTIONS) -> ServiceFile:
    """Every service in the file, sound or not. InputError means that the file as a whole cannot be read."""
    file = File(source)
    try:
        basis = PressureBasis.read(options.pressure_basis) if options.pressure_basis else None
    except FieldError as error:
        raise InputError.of(error.message, field="pressure_basis") from None
    drafts: Iterable[Draft]
    if file.kind in (Kind.YAML, Kind.JSON):
        document = document_with(Contents.SERVICES, file, options)
        drafts = drafts_of_document(document, "services", shared=("pressure_basis", "atmospheric_pressure"))
    else:
        from valvewise.intake.valve_lists import drafts_of_list

        drafts = drafts_of_list(file, options)
    items: list[Service | InvalidService] = []
    seen: dict[str, Message] = {}
    for draft in drafts:
        tag = _tag(draft.data)
        if tag.casefold() in seen:
            message = msg('The tag "{tag}" is also at {place}. Give each service its own.')
            draft.problems.append(Problem("tag", message.filled(tag=tag, place=seen[tag.casefold()])))
        elif tag:
            seen[tag.casefold()] = draft.place("tag")
        items.append(_checked(draft, tag or f"#{len(items) + 1}", basis))
        if isinstance(items[-1], Service):
            file.warnings += draft.placed(draft.set_aside)
    if not items:
        raise file.error(msg('The file holds no service. "valvewise example" shows how to write one.'))
    return ServiceFile(file.name, file.sha256, tuple(items), tuple(file.warnings))


def load_services(path: str | os.PathLike[str], *, pressure_basis: str | None = None) -> list[Service]:
    """The services in a YAML, JSON, CSV, TSV, XLSX, XLS, ODS or PDF file, or InputError with every problem in it."""
    file = read_services(path, ReadOptions(pressure_basis=pressure_basis))
    if problems := [problem for item in file.items if isinstance(item, InvalidService) for problem in item.problems]:
        raise InputError([*problems, *file.warnings])
    issue_warnings(file.warnings)
    return [item for item in file.items if isinstance(item, Service)]


def issue_warnings(problems: Iterable[Problem]) -> None:
    """Tell a script what a command would print: that part of its file was not understood."""
    for problem in problems:
        warnings.warn(problem.text(), stacklevel=3)


def _tag(data: Any) -> str:
    tag = data.get("tag") if isinstance(data, dict) else None
    return read_text(tag) if isinstance(tag, str) else ""


def _checked(draft: Draft, tag: str, basis: PressureBasis | None) -> Service | InvalidService:
    if isinstance(draft.data, dict):
        if basis and not draft.data.get("pressure_basis"):
            draft.data["pressure_basis"] = basis
        _settle_vapor(draft.data.get("fluid"))
    try:
        return mended(draft, check_service, _may_lack if draft.is_form else lambda _: False)
    except InputError as error:
        return InvalidService(tag, error.problems)


def _may_lack(field: str) -> bool:
    """A form has many boxes that are seldom needed. One that is not understood is asked about, and stops nothing."""
    return not _NEEDED.fullmatch(field)


def _settle_vapor(fluid: Any) -> None:
    """The phase "vapor" is steam in Spanish and any gas in English; a known fluid's name tells which."""
    if isinstance(fluid, dict) and squeezed(str(fluid.get("phase"))) in ("vapor", "vapour"):
        named = identify(fluid["name"] if isinstance(fluid.get("name"), str) else None)
        if named.known or fluid.get("composition"):
            fluid["phase"] = Phase.STEAM if named.is_water else Phase.GAS
