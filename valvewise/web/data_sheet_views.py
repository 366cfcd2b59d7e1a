"""The data sheet's form to a service and back. What the form has no box for stands beside it as YAML, and is kept."""

import io
import json
import re
from typing import Any

from pydantic import BaseModel, Field
from ruamel.yaml import YAML

from valvewise.domain.errors import InputError, Problem
from valvewise.domain.field_names import field_name
from valvewise.domain.messages import Locale, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.service import MAX_CASES, Service
from valvewise.engine.advisor import Advisor
from valvewise.intake.files.documents import read_document
from valvewise.intake.files.numbers import is_ambiguous
from valvewise.intake.files.sources import ReadOptions, Upload
from valvewise.intake.services import InvalidService, read_services
from valvewise.reports.render.options import Job
from valvewise.reports.wording.labels import joined
from valvewise.reports.wording.own_units import own_units
from valvewise.web.data_sheet_fields import CASE_FIELDS, RARE_CASE_FIELDS, SERVICE_FIELDS
from valvewise.web.orders import read_items
from valvewise.web.rendering import render
from valvewise.web.result_views import result_context, result_of

_OTHER = "other"
_CASE_FIELDS = (*CASE_FIELDS, *RARE_CASE_FIELDS)
_TEXTS = ("tag", "description", "name", "id", "composition")


class Form(BaseModel):
    """The boxes as they were typed. `other` is YAML, here and in each case."""

    values: dict[str, str] = Field(default_factory=dict)
    cases: list[dict[str, str]] = Field(default_factory=list, max_length=MAX_CASES)
    other: str = ""
    job: Job = "select"


def form_of(service: Service) -> Form:
    data = service.as_data()
    cases = []
    for case in data.pop("cases"):
        boxes = {field.name: _typed(field.name, case.pop(field.name)) for field in _CASE_FIELDS if field.name in case}
        cases.append({**boxes, _OTHER: _yaml(case, one_line=True)})
    values = {}
    for field in SERVICE_FIELDS:
        *blocks, key = field.name.split(".")
        if (value := _take(data, blocks, key)) is not None:
            values[field.name] = _typed(key, value)
    return Form(values=values, cases=cases, other=_yaml(data), job="size" if service.valve else "select")


def _take(data: dict[str, Any], blocks: list[str], key: str) -> Any:
    """Remove a value, and the blocks that this leaves empty."""
    if not blocks:
        return data.pop(key, None)
    inner = data.get(blocks[0], {})
    value = _take(inner, blocks[1:], key)
    if not inner:
        data.pop(blocks[0], None)
    return value


def _unmistakable(value: Any, key: str = "") -> Any:
    """`1.013 bar` as `1.0130 bar`, which nobody takes for thousands."""
    if isinstance(value, dict):
        return {name: _unmistakable(inner, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [_unmistakable(inner, key) for inner in value]
    if isinstance(value, str) and key not in _TEXTS and is_ambiguous(value):
        return re.sub(r"\.\d{3}", r"\g<0>0", value, count=1)
    return value


def _typed(key: str, value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(value)
    if isinstance(value, dict):  # a composition
        return "; ".join(f"{name} {share:.12g}" for name, share in value.items())
    text = (
        str(value).lower() if isinstance(value, bool) else f"{value:.15g}" if isinstance(value, float) else str(value)
    )
    return str(_unmistakable(text, key))


def _yaml(data: dict[str, Any], *, one_line: bool = False) -> str:
    if not data:
        return ""
    yaml, stream = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.width = True if one_line else None, 10_000 if one_line else 100
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.dump(_unmistakable(data), stream)
    return stream.getvalue().strip()[1:-1] if one_line else stream.getvalue()


def _other_keys(text: str, field: str) -> dict[str, Any]:
    if not text.strip():
        return {}
    try:
        data = read_document(Upload("other.yaml", text.encode(errors="replace"))).data
    except InputError as error:
        raise InputError(Problem(field, joined(": ", each.place, each.message)) for each in error.problems) from None
    if not isinstance(data, dict | None):
        raise InputError.of(msg("Write keys and values here, as in a service file."), field=field)
    return data or {}


def _put(data: dict[str, Any], name: str, text: str, field: str) -> None:
    *blocks, key = name.split(".")
    for block in blocks:
        data = data.setdefault(block, {})
        if not isinstance(data, dict):
            break
    if not isinstance(data, dict) or key in data:
        raise InputError.of(msg("This is also given under the other keys. Keep one of the two."), field=field)
    data[key] = text


def service_of(form: Form) -> Service:
    """Through the reader of files, so that the sheet takes whatever a file does."""
    data = _other_keys(form.other, _OTHER)
    for field in SERVICE_FIELDS:
        if text := form.values.get(field.name, "").strip():
            _put(data, field.name, text, field.name)
    cases, rows = [], []
    for row, boxes in enumerate(form.cases):
        own = boxes.get(_OTHER, "").strip()
        case = _other_keys("{" + own + "}" if own and own[0] != "{" else own, f"cases[{row}].other")
        for field in _CASE_FIELDS:
            if field.name != _OTHER and (text := boxes.get(field.name, "").strip()):
                _put(case, field.name, text, f"cases[{row}].{field.name}")
        if case.keys() - {"name"}:
            cases.append(case)
            rows.append(row)
    if cases or "cases" not in data:
        _put(data, "cases", cases or [{}], "cases")  # type: ignore[arg-type]
    data = {"fluid": {}, "pipe": {}, **data}
    service = read_services(Upload("sheet.json", json.dumps([data]).encode())).items[0]
    if isinstance(service, InvalidService):
        raise InputError(Problem(_in_form(each.field, rows), each.message) for each in service.problems)
    return service


def _in_form(field: str, rows: list[int]) -> str:
    """Empty rows are left out of the service, so its cases and the form's rows are numbered differently."""
    return re.sub(r"^cases\[(\d+)\]", lambda found: f"cases[{rows[int(found[1])]}]" if rows else found[0], field)


def _label(field: str) -> object:
    labels = {each.name: each.label for each in SERVICE_FIELDS} | {_OTHER: msg("Other keys"), "valve": msg("Valve")}
    return labels.get(field) or field_name(field)


def _used(result: ServiceResult, locale: Locale) -> dict[str, str]:
    """By box, the value that this result took because the box was empty. Nothing else is ever shown in grey."""
    used: dict[str, object] = {each.field: each.value for each in result.assumptions}
    # What is assumed of these is only where the rules start from.
    first = result.candidates[0] if result.candidates else None
    used["design.material"] = first and first.materials.body
    used["design.pressure_class"] = first and first.pressure_class
    used["design.ends"] = first and first.ends
    return {field: locale.text(msg("{value}", value=value)) for field, value in used.items() if value is not None}


def sheet_result(advisor: Advisor, form: Form, locale: Locale) -> dict[str, Any]:
    try:
        result = result_of(advisor, service_of(form), form.job)
        locale = own_units(locale, result.service)
        html = render("result", locale, **result_context(result, form.job, locale))
        return {"html": html, "problems": [], "used": _used(result, locale)}
    except InputError as error:
        problems = [(each.field, _label(each.field), each.message) for each in error.problems]
        return {
            "html": render("sheet_problems", locale, problems=problems),
            "problems": [{"field": field, "message": locale.text(message)} for field, _, message in problems],
            "used": {},
        }


def forms_in(advisor: Advisor, upload: Upload, options: ReadOptions, most: int, locale: Locale) -> dict[str, Any]:
    """A form for each sound service of a file, and a warning for everything that is left out."""
    items, batch = read_items([upload], [], options, most)
    sound = [item.service for item in items if isinstance(item.service, Service)]
    problems = [each for item in items if isinstance(item.service, InvalidService) for each in item.service.problems]
    if not sound:
        raise InputError(problems)
    return {
        "forms": [form_of(service).model_dump() for service in sound],
        "warnings": [each.text(locale) for each in (*problems, *batch.warnings)],
    }
