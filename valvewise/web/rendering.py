"""Templates to HTML. Every value is escaped, and written in the reader's language and units."""

from contextvars import ContextVar
from typing import Any
from urllib.parse import urlencode

from jinja2 import Environment, PackageLoader, StrictUndefined, Undefined, pass_context
from markupsafe import Markup

from valvewise import __version__
from valvewise.domain.messages import Locale, Message

VENDORS_ACROSS = 5  # in one table of bids
# Imported macros see no context, and each service may have its own units: too many to compile the templates for each.
_locale: ContextVar[Locale] = ContextVar("locale")


class _CurrentLocale:
    def __getattr__(self, name: str) -> Any:
        return getattr(_locale.get(), name)


@pass_context  # or constants would be written once, in the first reader's language
def _written(_: object, value: object) -> object:
    return value if isinstance(value, Markup | Undefined) else "" if value is None else _locale.get().text(value)


def _translated(template: str, /, **arguments: Any) -> str:
    return _locale.get().text(Message(template, tuple(arguments.items())))


def address(page: str, /, **query: object) -> str:
    return f"{page}?{urlencode({key: value for key, value in query.items() if value not in (None, '')})}"


_environment = Environment(
    loader=PackageLoader("valvewise.web"),
    autoescape=True,
    undefined=StrictUndefined,
    finalize=_written,
    trim_blocks=True,
    lstrip_blocks=True,
)
_environment.globals.update(_=_translated, address=address, locale=_CurrentLocale(), version=__version__)


def render(template: str, locale: Locale, /, **context: Any) -> str:
    token = _locale.set(locale)
    try:
        return _environment.get_template(f"{template}.html").render(context)
    finally:
        _locale.reset(token)
