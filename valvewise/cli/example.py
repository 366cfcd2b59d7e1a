"""`example`: the packaged examples, and the templates to fill in."""

from pathlib import Path
from typing import Annotated

import typer

from valvewise.cli import options as o
from valvewise.cli.output import print_bytes, print_json, write_file
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem, msg


def example(
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="Without it, list them.")] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", metavar="FILE", help="Save it; a template also as .xlsx.")
    ] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Write over a file that you have changed.")] = False,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
) -> None:
    """List the packaged examples and templates, or print one."""
    from valvewise.intake.blanks.examples import get_example

    locale = Locale(lang, units)
    if name is None:
        if output:
            raise InputError.of(msg("Name the example to save, as in: valvewise example fv-001 -o fv-001.yaml"))
        _list(format, locale)
        return
    chosen = get_example(name, locale)
    if output is None:
        if chosen.text is None:
            raise InputError.of(msg("This is a workbook. Save it with -o {file}.", file=chosen.file_name))
        print_bytes(chosen.text.encode())
        return
    path = output / chosen.file_name if output.is_dir() else output
    content = chosen.content(path.suffix, locale)
    # A template that was filled in is somebody's work.
    if path.is_file() and not replace and path.read_bytes() not in (b"", content):
        raise InputError.of(msg("This file exists. Add --replace, or choose another name."), file=str(path))
    write_file(path, content)


def _list(format: o.Format, locale: Locale) -> None:
    from valvewise.cli.catalog_pages import print_table
    from valvewise.intake.blanks.examples import list_examples

    rows = [(each.name, each.suffixes, each.description) for each in list_examples(locale)]
    if format is o.Format.JSON:
        print_json(examples=[dict(zip(("name", "suffixes", "description"), row, strict=True)) for row in rows])
        return
    head = (msg("Example name"), msg("File type"), msg("What it holds"))
    print_table(head, [(name, " ".join(kinds), about) for name, kinds, about in rows], locale, wrap_last=True)
    print("\n" + locale.text(msg("To save one: valvewise example fv-001 -o fv-001.yaml")))
