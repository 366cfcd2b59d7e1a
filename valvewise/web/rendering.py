"""Templates to HTML. Every value is escaped, and written in the reader's language and units."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Undefined
from markupsafe import Markup

from valvewise import __version__
from valvewise.domain.messages import Locale, Message


@cache
def _environment(locale: Locale) -> Environment:
    def written(value: object) -> object:
        return value if isinstance(value, Markup | Undefined) else "" if value is None else locale.text(value)

    def translated(template: str, /, **arguments: Any) -> str:
        return locale.text(Message(template, tuple(arguments.items())))

    environment = Environment(
        loader=PackageLoader("valvewise.web"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=written,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(_=translated, locale=locale, version=__version__)
    return environment


def render(template: str, locale: Locale, /, **context: Any) -> str:
    return _environment(locale).get_template(f"{template}.html").render(context)
