"""A document through its Jinja2 templates, to HTML or to typst's source. Whatever a template prints is escaped."""

import base64
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg
from valvewise.reports.render import formulas
from valvewise.reports.render.blocks import (
    INSIDE_A_FIGURE,
    UNPRINTABLE,
    Chapter,
    Document,
    sentence,
    works_in,
    written_out,
)
from valvewise.reports.render.extents import fit_a_page, is_long
from valvewise.reports.render.logos import read_logo
from valvewise.reports.render.options import ReportOptions, program

_T = TypeVar("_T")
PACKAGED = Path(__file__).parent / "templates"


def _typst_string(text: str) -> str:
    """A string literal. It never holds a bare @, so any package name in the source is a template's own."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("@", "\\u{40}") + '"'


def _environment(options: ReportOptions, *, html: bool) -> jinja2.Environment:
    def finish(value: object) -> object:
        if isinstance(value, Markup):
            return value
        text = "" if value is None else UNPRINTABLE.sub(" ", options.locale.text(value))
        return text if html else _typst_string(INSIDE_A_FIGURE.sub("\u00a0", text))

    packaged = jinja2.FileSystemLoader(PACKAGED)
    own = [jinja2.FileSystemLoader(options.templates, encoding="utf-8-sig")] if options.templates else []
    environment = (SandboxedEnvironment if own else jinja2.Environment)(
        loader=jinja2.ChoiceLoader([*own, packaged, jinja2.PrefixLoader({"packaged": packaged})]),
        autoescape=html,
        finalize=finish,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    notation = formulas.HTML if html else formulas.TYPST
    environment.filters["sides"] = lambda equation: [Markup(side) for side in equation.sides(notation)]
    environment.filters["code"] = lambda value: Markup(str(value))
    environment.filters["as_is"] = lambda text: Markup(_typst_string(text))
    environment.filters["sentence"] = lambda value: sentence(value, options.locale)
    environment.filters["fit_a_page"] = lambda blocks: Markup(str(fit_a_page(blocks)).lower())
    environment.tests["long_row"] = is_long
    environment.globals["_"] = msg
    return environment


class Typesetter:
    """Writes a document, or some of its chapters, through one template. Sources keep their numbers in the whole."""

    def __init__(self, name: str, document: Document, options: ReportOptions, logo: str | None, data: object) -> None:
        self._document, self._options = document, options
        self._numbers = {source: number for number, source in enumerate(document.sources(), 1)}
        environment = _environment(options, html=name.endswith(".html"))
        self._template = _with_errors_told(lambda: environment.get_template(name), options)
        self._given = {
            "options": options,
            "language": options.locale.language.value,
            "program": program(),
            "cite": self._cite,
            "logo": logo,
            "data": data,
        }

    def _cite(self, source: Message | None) -> str:
        cited = ",\u00a0".join(map(str, sorted(self._numbers[work] for work in works_in(source))))
        return f"[{cited}]" if cited else ""

    def written(self, chapters: Sequence[Chapter], **more: object) -> str:
        options, with_rules = self._options, self._document.layout == "full"
        chapters = [written_out(each, each.locale or options.locale, with_rules=with_rules) for each in chapters]
        document = self._document._replace(chapters=chapters)
        text = _with_errors_told(lambda: self._template.render(self._given, document=document, **more), options)
        if not text or text.isspace():
            message = msg("The template prints nothing. Correct it, or leave out --templates.")
            raise InputError.of(message, file=self._template.filename or "")
        return text


def _with_errors_told(render: Callable[[], _T], options: ReportOptions) -> _T:
    try:
        return render()
    except Exception as error:  # a user's template can raise anything
        if options.templates is None:
            raise
        frames = [
            each
            for each in traceback.extract_tb(error.__traceback__)
            if each.filename.endswith((".html", ".j2", ".css"))
        ]
        message = msg(
            "The template cannot be used ({detail}). Correct it, or leave out --templates.", detail=str(error)
        )
        place = msg("line {line}", line=frames[-1].lineno) if frames else None
        raise InputError.of(
            message, file=frames[-1].filename if frames else str(options.templates), place=place
        ) from None


def check_templates(options: ReportOptions) -> None:
    """Fail before the work is done if the user's folder would be ignored, or a template's syntax is wrong."""
    if options.templates is None:
        return
    names = tuple(sorted(file.name for file in PACKAGED.iterdir()))
    own = [name for name in names if (options.templates / name).is_file()]
    if not own:
        message = msg("This is not a folder with any of these templates: {names}.", names=names)
        raise InputError.of(message, file=str(options.templates), field="--templates")
    environment = _environment(options, html=True)
    _with_errors_told(lambda: [environment.get_template(name) for name in own], options)


def as_html(document: Document, options: ReportOptions, data: object) -> bytes:
    """`data` is the results themselves, for users' templates."""
    logo = read_logo(options.logo)
    address = logo and f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}"
    return (
        Typesetter("report.html", document, options, address, data).written(document.chapters).encode(errors="replace")
    )
