"""The language and units of a request."""

from starlette.requests import Request

from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.web.browser_wording import BrowserLocale
from valvewise.web.settings import Settings

COOKIES = {"lang": "valvewise_lang", "units": "valvewise_units"}
YEAR = 365 * 24 * 3600  # seconds for which a browser remembers a choice


def settings_of(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def is_api(request: Request) -> bool:
    return "/api/" in request.url.path


def chosen_by(request: Request) -> tuple[Language | None, UnitSystem | None]:
    """What the user has chosen with a page's switches, if anything."""
    language, units = (request.query_params.get(name) or request.cookies.get(COOKIES[name], "") for name in COOKIES)
    return (
        Language(language) if language in tuple(Language) else None,
        UnitSystem(units) if units in tuple(UnitSystem) else None,
    )


def locale_of(request: Request) -> Locale:
    """From the address; for pages also from the user's last choice, and then from the server's or the browser's."""
    settings, query = settings_of(request), request.query_params
    languages, units = [query.get("lang"), settings.language], [query.get("units"), settings.units]
    if not is_api(request):
        languages.insert(1, request.cookies.get(COOKIES["lang"]))
        units.insert(1, request.cookies.get(COOKIES["units"]))
        languages += [part.strip()[:2].lower() for part in request.headers.get("accept-language", "").split(",")]
    return (Locale if is_api(request) else BrowserLocale)(
        next((Language(each) for each in languages if each in tuple(Language)), Language.EN),
        next(UnitSystem(each) for each in units if each in tuple(UnitSystem)),
    )
