"""A document through its Jinja2 templates, to HTML or, by typst, to PDF. Whatever a template prints is escaped."""

import base64
import importlib.util
import re
import tempfile
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jinja2
from jinja2.sandbox import SandboxedEnvironment
from markupsafe import Markup

from valvewise.domain.errors import InputError
from valvewise.domain.messages import Message, msg
from valvewise.reports.render import formulas
from valvewise.reports.render.blocks import Document, sentence, works_in, written_out
from valvewise.reports.render.logos import read_logo
from valvewise.reports.render.options import ReportOptions, program

PACKAGED = Path(__file__).parent / "templates"
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def _typst_string(text: str) -> str:
    """A string literal. It never holds a bare @, so any package name in the source is a template's own."""
    return '"' + re.sub(r'["\\@]', lambda found: f"\\u{{{ord(found[0]):x}}}", text) + '"'


def _environment(options: ReportOptions, *, html: bool) -> jinja2.Environment:
    def finish(value: object) -> object:
        if isinstance(value, Markup):
            return value
        text = "" if value is None else _UNPRINTABLE.sub(" ", options.locale.text(value))
        return text if html else _typst_string(text)

    packaged = jinja2.FileSystemLoader(PACKAGED)
    own = [jinja2.FileSystemLoader(options.templates, encoding="utf-8-sig")] if options.templates else []
    environment = SandboxedEnvironment(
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
    environment.filters["sentence"] = lambda value: sentence(value, options.locale)
    environment.globals["_"] = msg
    return environment


def _written(name: str, document: Document, options: ReportOptions, **more: Any) -> str:
    numbers = {source: number for number, source in enumerate(document.sources(), 1)}

    def cite(source: Message | None) -> str:
        cited = ",\u00a0".join(map(str, sorted(numbers[work] for work in works_in(source))))
        return f"[{cited}]" if cited else ""

    language, with_rules = options.locale.language.value, document.layout == "full"
    chapters = [written_out(each, each.locale or options.locale, with_rules=with_rules) for each in document.chapters]
    document = document._replace(chapters=chapters)
    return _with_errors_told(
        lambda: (
            _environment(options, html=name.endswith(".html"))
            .get_template(name)
            .render(document=document, options=options, language=language, program=program(), cite=cite, **more)
        ),
        options,
    )


def _with_errors_told(render: Callable[[], str], options: ReportOptions) -> str:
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
    _with_errors_told(lambda: str([environment.get_template(name) for name in own]), options)


def as_html(document: Document, options: ReportOptions, data: object = None) -> bytes:
    """`data` is the results themselves, for users' templates."""
    logo = read_logo(options.logo)
    address = logo and f"data:{logo.media_type};base64,{base64.b64encode(logo.content).decode()}"
    return _written("report.html", document, options, logo=address, data=data).encode()


def as_pdf(document: Document, options: ReportOptions, data: object = None) -> bytes:
    return bytes(_compiled(document, options, data))


def as_pictures(document: Document, options: ReportOptions, dots_per_inch: int) -> list[bytes]:
    """The PDF's pages as PNG."""
    pages = _compiled(document, options, None, format="png", ppi=dots_per_inch)
    return pages if isinstance(pages, list) else [pages]


def _compiled(document: Document, options: ReportOptions, data: object, **output: Any) -> Any:
    import typst

    logo = read_logo(options.logo)
    source = _written("report.typ.j2", document, options, logo=logo and f"logo.{logo.suffix}", data=data)
    where = str(options.templates or "")
    if package := re.search(r'"(@[\w-]+/[^"]*)"', source):
        message = msg(
            "The template asks for the package {name}, but reports are set without a network. Remove it.",
            name=package[1],
        )
        raise InputError.of(message, file=where)
    # typst can read only this folder.
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "report.typ").write_text(source, encoding="utf-8")
        if logo:
            (folder / f"logo.{logo.suffix}").write_bytes(logo.content)
        try:
            return typst.compile(
                str(folder / "report.typ"),
                root=name,
                font_paths=[font_folder()],
                # The packaged fonts have no East Asian or Indic scripts.
                ignore_system_fonts=not re.search("[\u0700-\u1cff\u2e80-\U0010ffff]", source),
                **output,
            )
        except RuntimeError as error:
            message = msg(
                "The PDF cannot be set ({detail}). Check the templates and the logo.", detail=str(error).strip()[:300]
            )
            raise InputError.of(message, file=where) from None


def font_folder() -> str:
    """matplotlib's DejaVu fonts, found without the cost of importing it."""
    spec = importlib.util.find_spec("matplotlib")
    assert spec and spec.origin
    return str(Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf")
