"""What the pages' scripts call. These addresses are not part of the API, and may change in any release."""

import base64
import itertools
from collections.abc import AsyncIterator, Callable
from contextlib import aclosing
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, Field

from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_text
from valvewise.intake.files.sources import Upload
from valvewise.jobs.exchange_rates import read_rates
from valvewise.reports.render.options import Job
from valvewise.web import (
    data_sheet_views,
    dispatch,
    interview_views,
    list_views,
    orders,
    reading_views,
    report_files,
    result_views,
)
from valvewise.web.dispatch import workers_of
from valvewise.web.preferences import locale_of, settings_of
from valvewise.web.refusals import json_response
from valvewise.web.report_files import Wanted
from valvewise.web.uploads import Uploads, uploaded

router = APIRouter(prefix="/ui")
_ONE_SERVICE = 200_000  # characters
_QUICK_REPORT = 2  # services


class Step(BaseModel):
    answers: dict[str, str] = Field(default_factory=dict)
    at: str | None = None
    reply: str | dict[str, str] | None = None  # by box; a text answers one question, as in 0.1.0


class OfService(BaseModel):
    """`file` is the text of a service file."""

    file: Annotated[str, Field(max_length=_ONE_SERVICE)]
    job: Job = "select"
    rank: int = 1


class WhyNot(OfService):
    candidate: Annotated[str, Field(min_length=1, max_length=200)]


class Files(Wanted, Uploads):
    """A form with files: how to read them, and the report that is wanted, if any."""

    services: list[Upload] = Field(min_length=1)
    job: Literal["select", "size", "review"] = "select"
    own_form: bool = False  # the report is `form`, filled in
    exchange_rates: Annotated[str, Field(max_length=500)] = ""


async def _files(request: Request) -> Files:
    files = await uploaded(request, Files)
    if files.job == "review" and not files.proposals:
        raise InputError.of(msg("This is missing. Add it."), field="proposals")
    return files


async def _answer(request: Request, task: Callable[..., Any], *arguments: Any) -> Response:
    return json_response(await workers_of(request).run(task, *arguments, locale_of(request)))


@router.post("/interview")
async def interview(request: Request, step: Step) -> Response:
    return await _answer(request, interview_views.step, step.answers, step.at, step.reply)


@router.post("/interview-file")
async def interview_file(request: Request) -> Response:
    return json_response(await workers_of(request).run(interview_views.opened, (await _files(request)).services[0]))


@router.post("/sheet")
async def sheet(request: Request, form: data_sheet_views.Form) -> Response:
    return await _answer(request, data_sheet_views.sheet_result, form)


@router.post("/sheet-file")
async def sheet_file(request: Request) -> Response:
    files, most = await _files(request), settings_of(request).quotas.services
    run = dispatch.lane(request, long=dispatch.is_large(files.size))
    return json_response(
        await run(data_sheet_views.forms_in, files.services[0], files.options, most, locale_of(request))
    )


@router.post("/reading")
async def reading(request: Request) -> Response:
    files = await uploaded(request, Uploads)
    run = dispatch.lane(request, long=dispatch.is_large(files.size))
    return json_response(await run(reading_views.readings, files.by_role, files.options, locale_of(request)))


@router.post("/result")
async def result(request: Request, of: OfService) -> Response:
    return await _answer(request, result_views.result_of_file, of.file, of.job)


@router.post("/charts")
async def charts(request: Request, of: OfService) -> Response:
    return await _answer(request, result_views.charts, of.file, of.job, of.rank)


@router.post("/why-not")
async def why_not(request: Request, of: WhyNot) -> Response:
    return await _answer(request, result_views.why_not, of.file, read_text(of.candidate) or "?")


async def _batch(request: Request, files: Files) -> orders.Batch:
    rates = read_rates([files.exchange_rates], "exchange_rates")
    order = orders.Commission(files.job, locale_of(request), exchange_rates=tuple(rates.items()))
    return await dispatch.read(
        request, files.size, orders.read_batch, order, files.services, files.proposals, files.options
    )


async def _counted(request: Request, batch: orders.Batch, results: list[bytes]) -> AsyncIterator[dict[str, Any]]:
    """Work the batch into `results`, telling of each service."""
    async with aclosing(dispatch.each_worked(request, batch, orders.work_item)) as worked:
        async for each in worked:
            results.append(each)
            yield {"worked": len(results)}


@router.post("/list")
async def work_list(request: Request) -> Response:
    batch = await _batch(request, await _files(request))

    async def events() -> AsyncIterator[dict[str, Any]]:
        yield {
            "total": len(batch.items),
            "warnings": [each.text(batch.order.locale) for each in by_cause(batch.warnings)],
        }
        if batch.order.job == "review":
            results: list[bytes] = []
            async for event in _counted(request, batch, results):
                yield event
            yield await dispatch.lane(request, long=dispatch.is_long(request, batch))(
                list_views.reviews_of, batch, results
            )
            return
        count = itertools.count(1)
        async with aclosing(dispatch.each_worked(request, batch, list_views.row_of)) as rows:
            async for row in rows:
                yield {"worked": next(count), "html": row}

    return dispatch.stream(request, events())


@router.post("/report")
async def report(request: Request) -> Response:
    files = await _files(request)
    wanted = Wanted(**{name: getattr(files, name) for name in Wanted.model_fields})
    if files.own_form and not files.form:
        raise InputError.of(msg("Choose a file first."), field="form")
    if files.own_form and wanted.candidate:
        message = msg(
            "Here the form takes the first valve of the short list. To fill it with another, save the service in a project and choose there."
        )
        raise InputError.of(message, field="candidate")
    batch = report_files.prepared(await _batch(request, files), wanted)

    async def events() -> AsyncIterator[dict[str, Any]]:
        yield {"total": len(batch.items)}
        results: list[bytes] = []
        if wanted.kind != "return-sheet":
            async for event in _counted(request, batch, results):
                yield event
        run = dispatch.lane(request, long=len(batch.items) > _QUICK_REPORT)
        warnings: list[Problem] = []
        if files.own_form:
            name, content, warnings = await run(report_files.filled_form, batch, results, wanted, files.form[0])
        else:
            name, content = await run(report_files.report_file, batch, results, wanted)
        told = [each.text(batch.order.locale) for each in warnings]
        yield {"name": name, "content": base64.b64encode(content).decode(), "warnings": told}

    return dispatch.stream(request, events())
