"""Installing a catalog from the browser, on a server that only its own machine can reach."""

from contextlib import suppress
from dataclasses import replace

from fastapi import APIRouter, Request, Response

from valvewise.catalogs.records import Catalog
from valvewise.domain.errors import InputError, Problem, by_cause
from valvewise.domain.messages import msg
from valvewise.domain.quantities import read_text
from valvewise.engine.advisor import Advisor
from valvewise.intake.catalogs.reading import read_catalog
from valvewise.web import access
from valvewise.web.dispatch import workers_of
from valvewise.web.preferences import locale_of, settings_of
from valvewise.web.refusals import RefusedError, json_response
from valvewise.web.uploads import Uploads, uploaded

router = APIRouter(prefix="/ui")
_ONLY_HERE = msg("Catalogs can be imported here only when the server is open to no other machine. Ask whoever runs it.")


class CatalogForm(Uploads):
    name: str | None = None
    style: str | None = None
    coefficient: str | None = None
    replace: bool = False


def _admit(request: Request) -> None:
    """A catalog changes everybody's results, so no token opens this to others."""
    own = settings_of(request).access
    if own.exposed or own.is_guarded:
        raise RefusedError(access.FORBIDDEN, "host", _ONLY_HERE)
    access.admitted(request)


def may_import(request: Request) -> bool:
    with suppress(RefusedError):
        _admit(request)
        return True
    return False


def install(advisor: Advisor, form: CatalogForm, database: str | None) -> tuple[Catalog, tuple[Problem, ...]]:
    from valvewise.catalogs.store import CatalogStore

    if len(form.catalog) != 1:
        raise InputError.of(msg("Choose one file."), field="catalog")
    defaults = {name: value for name in ("style", "coefficient") if (value := getattr(form, name))}
    read = read_catalog(form.catalog[0], form.options, name=form.name and read_text(form.name), defaults=defaults)
    store = CatalogStore(database)
    store.save(read.catalog, replace=form.replace)
    return store.load([read.catalog.name])[0], read.warnings


@router.post("/catalog")
async def import_catalog(request: Request) -> Response:
    _admit(request)
    form, locale = await uploaded(request, CatalogForm), locale_of(request)
    catalog, warnings = await workers_of(request).run_long(install, form, settings_of(request).database)
    settings = settings_of(request)
    others = (each for each in settings.catalogs if each.name.casefold() != catalog.name.casefold())
    request.app.state.settings = settings = replace(settings, catalogs=(*others, catalog))
    request.app.state.workers.renew(settings)
    done = msg('Installed "{name}". Valves: {entries}. Actuators: {actuators}.', name=catalog.name)
    return json_response(
        {
            "done": locale.text(done.filled(entries=len(catalog.entries), actuators=len(catalog.actuators))),
            "warnings": [each.text(locale) for each in by_cause(warnings)],
        }
    )
