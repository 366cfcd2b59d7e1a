"""The JSON API, and its OpenAPI schema."""

from typing import Any

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from valvewise import __version__
from valvewise.domain.results import Selections
from valvewise.domain.reviews import PackageReview
from valvewise.domain.service import Service
from valvewise.domain.valve import Proposal
from valvewise.intake.files.sources import Upload
from valvewise.jobs.working import Job
from valvewise.web import dispatch
from valvewise.web.api_bodies import answer, check_query, read_body
from valvewise.web.orders import work_item
from valvewise.web.preferences import locale_of
from valvewise.web.refusals import Errors
from valvewise.web.settings import MAX_TOP, Quotas

router = APIRouter()
_SUMMARIES = {
    "select": "Choose and rank valves for every service",
    "size": "Calculate and check the valve in each service's valve block",
    "review": "Check vendors' proposals and compare them",
}
EXAMPLE = {
    "tag": "TV-101",
    "fluid": {"name": "water"},
    "pipe": {"inlet": "4 in"},
    "shutoff": {"fail": "open"},
    "cases": [{"name": "max", "flow": "80 m3/h", "p1": "5 barg", "p2": "4 barg", "temperature": "30 degC"}],
}


async def _work(request: Request, job: Job) -> Response:
    query = request.query_params
    check_query(list(query))
    options = {name: query.getlist(name) if name.startswith("catalog") else query[name] for name in query}
    content = await request.body()
    body = Upload("request.yaml" if "yaml" in request.headers.get("content-type", "") else "request.json", content)
    batch = await dispatch.read(request, len(content), read_body, job, body, options, locale_of(request).language)
    results = [result async for result in dispatch.each_worked(request, batch, work_item)]
    run = dispatch.lane(request, long=dispatch.is_long(request, batch))
    return Response(await run(answer, batch._replace(items=[]), results), media_type="application/json")


@router.post("/api/v1/select")
async def select(request: Request) -> Response:
    return await _work(request, "select")


@router.post("/api/v1/size")
async def size(request: Request) -> Response:
    return await _work(request, "size")


@router.post("/api/v1/review")
async def review(request: Request) -> Response:
    return await _work(request, "review")


def _ref(name: str) -> dict[str, str]:
    return {"$ref": f"#/components/schemas/{name}"}


def _array(name: str) -> dict[str, Any]:
    return {"type": "array", "items": _ref(name), "minItems": 1}


def _block(description: str, properties: dict[str, Any], required: list[str]) -> dict[str, Any]:
    return {
        "type": "object",
        "description": description,
        "properties": properties,
        "required": required,
        "additionalProperties": False,
    }


class _Generator(GenerateJsonSchema):
    ignored_warning_kinds = {"skipped-choice", "non-serializable-default"}  # noqa: RUF012


def _schemas(mode: JsonSchemaMode, *models: type[BaseModel]) -> dict[str, Any]:
    _, found = models_json_schema(
        [(model, mode) for model in models], ref_template="#/components/schemas/{model}", schema_generator=_Generator
    )
    return dict(found["$defs"])


def openapi_schema(quotas: Quotas) -> dict[str, Any]:
    """Written out here, since bodies go through the file readers and not through FastAPI's own parsing."""
    schemas = _schemas("serialization", Selections, PackageReview, Errors) | _schemas("validation", Service, Proposal)
    options = {
        "top": {"type": "integer", "minimum": 1, "maximum": MAX_TOP, "default": 5, "description": "Length of the short list."},
        "lang": {"type": "string", "enum": ["en", "es"], "description": "Language of the messages."},
        "catalogs": {"type": "array", "items": {"type": "string"}, "description": "Use only these installed catalogs."},
        "policy": {"type": "object", "description": "Keys that differ from the server's policy; never `rules`."},
    }  # fmt: skip
    own, needed = schemas["Service"]["properties"], schemas["Service"]["required"]
    listed = {"services": _array("Service"), **{key: own[key] for key in ("pressure_basis", "atmospheric_pressure")}}
    bids = {"proposals": _array("Proposal")}
    schemas |= {
        "OneService": _block("One service, with any options.", {**own, **options}, needed),
        "ServiceList": _block("Several services, with any options.", {**listed, **options}, ["services"]),
        "OneReview": _block("One service and its bids.", {**own, **bids, **options}, [*needed, "proposals"]),
        "PackageOfBids": _block("Services and their bids.", {**listed, **bids, **options}, ["services", "proposals"]),
    }
    refusals = {
        "408": f"The body did not arrive within {quotas.body_seconds:g} s.",
        "413": f"The body has more than {quotas.body_bytes} bytes, or more than {quotas.services} services.",
        "422": "The request is bad, or none of its services can be worked. Each error names its field.",
        "429": f"{quotas.requests} requests, or {quotas.lists} long lists, are in progress. See Retry-After.",
        "503": "A worker process died twice on this request, or the server is stopping.",
    }
    valve = {"style": "globe", "size": "4 in", "rated_cv": 190, "characteristic": "linear", "fl": 0.9}
    examples = {
        "select": EXAMPLE,
        "size": {**EXAMPLE, "valve": valve},
        "review": {"services": [EXAMPLE], "proposals": [{"vendor": "A", "tag": EXAMPLE["tag"], "valve": valve}]},
    }

    def operation(job: str) -> dict[str, Any]:
        forms = [_ref("OneService"), _ref("ServiceList"), _array("Service")]
        body = {"oneOf": [_ref("OneReview"), _ref("PackageOfBids")] if job == "review" else forms}
        answers = {
            "200": ("What the command line prints. In a list, a bad service has the status `invalid`.",
                    "PackageReview" if job == "review" else "Selections"),
            **{status: (text, "Errors") for status, text in refusals.items()},
        }  # fmt: skip
        return {
            "operationId": job,
            "summary": _SUMMARIES[job],
            "parameters": [
                {"name": name, "in": "query", "schema": options[name]} for name in ("top", "lang", "catalogs")
            ],
            "requestBody": {
                "required": True,
                "content": {
                    "application/json": {"schema": body, "example": examples[job]},
                    "application/yaml": {"schema": body},
                },
            },
            "responses": {
                status: {"description": text, "content": {"application/json": {"schema": _ref(name)}}}
                for status, (text, name) in answers.items()
            },
        }

    return {
        "openapi": "3.1.0",
        "info": {"title": "valvewise", "version": __version__, "description": "Control valve selection."},
        "paths": {f"/api/v1/{job}": {"post": operation(job)} for job in _SUMMARIES},
        "components": {"schemas": schemas},
    }
