"""An API request's body: what a file would hold, with the options that a command line would give beside it."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from valvewise.domain.errors import FieldError, InputError, Problem, not_one_of
from valvewise.domain.messages import Language, Locale, msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import Text, Typed, number
from valvewise.domain.results import Selections
from valvewise.engine.advisor import Advisor
from valvewise.intake.fields.trade import TERMS
from valvewise.intake.files.documents import document_of as parsed
from valvewise.intake.files.sources import NO_OPTIONS, File, Kind, ReadOptions, Upload
from valvewise.jobs.working import Job
from valvewise.kb.tables.policy import Policy, TrustedPolicy
from valvewise.web.orders import Batch, Commission, document_of, read_batch, read_items
from valvewise.web.refusals import RULES_ARE_CODE, RefusedError, no_such_catalog
from valvewise.web.settings import MAX_TOP

_OPTIONS = ("top", "lang", "catalog", "catalogs", "policy")
_SERVER_ONLY = ("database", "rules", "jobs", "output")


class SpokenError(InputError):
    """Problems with the language that the body asked for."""

    language: Language = Language.EN


def _spoken(problems: Iterable[Problem], language: Language) -> SpokenError:
    error = SpokenError(problems)
    error.language = language
    return error


def _read_language(value: object) -> Language:
    if str(value).lower() not in tuple(Language):
        raise FieldError(not_one_of(value, map(str, Language)))
    return Language(str(value).lower())


class Options(Model):
    top: Annotated[int, number(1, MAX_TOP, whole=True)] = 5
    lang: Annotated[Language, Typed(_read_language, example="es")] | None = None
    catalogs: Annotated[tuple[Text, ...], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)] = ()
    policy: dict[str, Any] = Field(default_factory=dict)


def read_body(
    advisor: Advisor, job: Job, body: Upload, query: Mapping[str, Any], language: Language, most: int
) -> Batch:
    """Options in the body win over those in the address."""
    try:
        file = File(body)
        if file.kind not in (Kind.JSON, Kind.YAML):
            raise InputError.of(msg("The body must be JSON or YAML. For a workbook, use the page for lists."))
        document = parsed(file, NO_OPTIONS)
        data = dict(document.data) if isinstance(document.data, dict) else {}
        given = {key: data.pop(key) for key in _OPTIONS if key in data}
        if str(given.get("lang")).lower() in tuple(Language):
            language = _read_language(given["lang"])
        if named := [key for key in _SERVER_ONLY if key in data]:
            message = msg("This is set when the server starts; a request cannot name it. Remove this key.")
            raise InputError(Problem(key, message) for key in named)
        order = _order(advisor, job, {**_renamed(query), **_renamed(given)}, language)
        if not (given or job == "review" or "service" in data):
            return read_batch(advisor, order, [body], [], NO_OPTIONS, most)
        if document.problems:
            raise InputError(document.locate(document.problems))
        return _batch_of_parts(order, data, most)
    except InputError as error:
        raise _spoken(error.problems, language) from None


def _renamed(options: Mapping[str, Any]) -> dict[str, Any]:
    return {"catalogs" if key == "catalog" else key: value for key, value in options.items()}


def _order(advisor: Advisor, job: Job, given: dict[str, Any], language: Language) -> Commission:
    options = Options.parse(given)
    installed = {catalog.name.casefold(): catalog.name for catalog in advisor.catalogs}
    for name in options.catalogs:
        if name.casefold() not in installed:
            raise InputError.of(no_such_catalog(name, installed.values()), field="catalogs")
    catalogs = tuple(installed[name.casefold()] for name in options.catalogs)
    policy = _policy(advisor.policy, options.policy) if options.policy else None
    return Commission(job, Locale(options.lang or language), options.top, policy, catalogs)


def _policy(own: Policy, changes: dict[str, Any]) -> Policy:
    """The server's policy with a request's changes. The server's house rules stay, and a request can add none."""
    if changes.get("rules"):
        raise InputError.of(RULES_ARE_CODE, field="policy.rules")
    data = own.as_data()
    for key, value in changes.items():
        both_blocks = isinstance(value, dict) and isinstance(data.get(key), dict)
        data[key] = {**data[key], **value} if both_blocks else value
    try:
        policy = Policy.parse({**data, "rules": []})
    except InputError as error:
        raise InputError(each._replace(field=f"policy.{each.field}".rstrip(".")) for each in error.problems) from None
    return TrustedPolicy.parse({**policy.as_data(), "rules": own.rules}) if own.rules else policy


def _batch_of_parts(order: Commission, data: dict[str, Any], most: int) -> Batch:
    """The services and the proposals, each read as a file of its own. Their numbers have been settled already."""
    proposals = []
    if order.job == "review":
        if not data.get("proposals"):
            raise InputError.of(msg("This is missing. Add it."), field="proposals")
        shared = {"vendor": data.pop("vendor")} if "vendor" in data else {}
        bids = data.pop("proposals")
        whole = isinstance(bids, dict) and "proposals" in bids
        proposals = [_upload("proposals", bids if whole else {**shared, "proposals": bids})]
    if "service" in data and "services" not in data:
        data["services"] = data.pop("service")
    if not data:
        raise InputError.of(msg("This is missing. Add it."), field="services")
    if data.keys() == {"services"} and isinstance(data["services"], dict) and "services" in data["services"]:
        data = data["services"]
    try:
        items, batch = read_items([_upload("request", data)], proposals, ReadOptions(decimal="point"), most)
        # A program can mend a figure or a key. Only a vendor's words are left as a query on the bid.
        faults = [each for each in batch.warnings if each.field and each.field.rpartition(".")[2] not in TERMS]
        if faults or batch.missing:
            raise InputError([*faults, *batch.missing])
    except InputError as error:
        raise InputError(_unplaced(each) for each in error.problems) from None
    for place, item in enumerate(items):
        if problems := getattr(item.service, "problems", None):
            tag = msg("tag {tag}", tag=item.service.tag)
            located = tuple(each._replace(place=tag) for each in problems)
            items[place] = item._replace(service=item.service._replace(problems=located))  # type: ignore[union-attr]
    return batch.holding(order, items)


def _upload(name: str, data: Any) -> Upload:
    """Each item of a list starts a line, so that a problem's line tells which it is."""
    key = name if name == "proposals" else "services"
    items = data.get(key)
    if not isinstance(items, list) or not items:
        return Upload(f"{name}.json", json.dumps(data).encode())
    rest = json.dumps({**{each: value for each, value in data.items() if each != key}, key: []}).removesuffix("]}")
    return Upload(f"{name}.json", (rest + ",\n".join(map(json.dumps, items)) + "]}").encode())


def _unplaced(problem: Problem) -> Problem:
    """The lines of a part are not the body's: a proposal is named by its place in the list instead."""
    field = problem.field
    if problem.file == "proposals.json" and not re.match(r"proposals\b", field):
        line = dict(problem.place.arguments).get("line", 1) if problem.place else 1
        field = f"proposals[{line - 1}].{field}".rstrip(".")
    return Problem(field, problem.message)


def answer(advisor: Advisor, batch: Batch, results: Sequence[bytes]) -> bytes:
    """The command line's bytes. If no service could be worked, the request itself was bad."""
    document, _ = document_of(batch, results)
    each = document.services if isinstance(document, Selections) else document.reviews
    if all(result.errors for result in each):
        raise _spoken((error.as_problem() for result in each for error in result.errors), batch.order.locale.language)
    return document.to_json(batch.order.locale.language)


def check_query(names: Sequence[str]) -> None:
    known = ("top", "lang", "catalog", "catalogs")
    for name in names:
        if name not in known:
            message = msg('"{key}" is not a known key. The keys here are: {keys}.', key=name[:60], keys=known[:3])
            raise RefusedError(422, name[:60], message)
