"""`fit` and `convert`: the resistance of a manual valve."""

from pathlib import Path
from typing import Annotated, Any

import typer

from valvewise.cli import options as o
from valvewise.cli.output import print_bytes, print_json, refuse_overwriting, tell, write_file
from valvewise.domain.errors import FieldError, InputError
from valvewise.domain.messages import Language, Locale, Show, UnitSystem, msg

Bore = Annotated[
    str, typer.Option("--bore", metavar="LENGTH", help="The bore in which velocity is taken, such as 12.7mm.")
]
_WATER_AT_20_C = 998.2
_MOST_PLOTTED = 48


def _option(name: str, kind: Any, text: str) -> float:
    """An option's text, read as a field of that kind is."""
    try:
        return float(kind.__metadata__[0].read(text))
    except FieldError as error:
        raise InputError.of(error.message, field=name) from None


def fit(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A table of flow, and head_loss or pressure_drop; valve, if there are several."
        ),
    ],
    bore: Bore,
    density: Annotated[
        str | None, typer.Option(metavar="DENSITY", help="Of the test liquid; default: water at 20 degC.")
    ] = None,
    format: o.FormatOption = o.Format.TABLE,
    output: Annotated[
        list[Path] | None,
        typer.Option("-o", "--output", metavar="FILE", help="Also write the plot (.svg, .png, .pdf) or .json."),
    ] = None,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
    column_map: o.ColumnMap = None,
    decimal: o.DecimalOption = None,
    sheet: o.Sheet = None,
) -> None:
    """Fit K, Cv and Kv to bench readings."""
    from valvewise.cli.read_options import read_options
    from valvewise.domain.bench import Fits, fit_valves
    from valvewise.domain.quantities import Density, Length
    from valvewise.domain.results import Assumption
    from valvewise.intake.bench_readings import read_bench
    from valvewise.reports.bench_fits import PLOT_KINDS, fits_plot, fits_text

    locale, kinds = Locale(lang, units), {path: path.suffix.lower().lstrip(".") for path in output or ()}
    for path, kind in kinds.items():
        if kind not in (allowed := (*PLOT_KINDS, "json")):
            raise InputError.of(msg("Choose a name that ends in: {suffixes}.", suffixes=allowed), file=str(path))
    refuse_overwriting(kinds, [file])
    diameter = _option("--bore", Length, bore)
    rho = _option("--density", Density, density) if density else _WATER_AT_20_C
    bench = read_bench(file, rho, read_options(None, column_map, decimal, sheet))
    tell(bench.warnings, locale, warning=True)
    assumed = Assumption(field="density", value=Show.DENSITY(rho), reason=msg("Not given: that of cold water."))
    fits = Fits(
        fits=fit_valves(bench.readings, diameter), assumptions=(assumed,) if bench.used_density and not density else ()
    )
    for path, kind in kinds.items():
        if kind != "json" and len(fits.fits) > _MOST_PLOTTED:
            raise InputError.of(
                msg("There are too many items; the limit is {limit}.", limit=_MOST_PLOTTED), file=str(path)
            )
        write_file(path, fits.to_json(lang) if kind == "json" else fits_plot(fits.fits, kind, locale))
    if format is o.Format.JSON:
        print_bytes(fits.to_json(lang))
    else:
        print(fits_text(fits, locale))


def convert(
    bore: Bore,
    k: Annotated[str | None, typer.Option("--k", metavar="NUMBER", help="Resistance coefficient.")] = None,
    le_d: Annotated[
        str | None, typer.Option("--le-d", metavar="NUMBER", help="Equivalent length, in diameters.")
    ] = None,
    cv: Annotated[str | None, typer.Option(metavar="NUMBER")] = None,
    kv: Annotated[str | None, typer.Option(metavar="NUMBER")] = None,
    av: Annotated[str | None, typer.Option(metavar="AREA", help="Such as 250mm2.")] = None,
    format: o.FormatOption = o.Format.TABLE,
    lang: o.Lang = Language.EN,
    units: o.Units = UnitSystem.METRIC,
) -> None:
    """Convert among K, Le/D, Cv, Kv and Av."""
    from valvewise.domain.line.fittings import resistance
    from valvewise.domain.quantities import Area, Length, Positive
    from valvewise.reports.bench_fits import resistance_text

    given = {name: text for name, text in {"k": k, "le_d": le_d, "cv": cv, "kv": kv, "av": av}.items() if text}
    if len(given) != 1:
        raise InputError.of(msg("Give just one of --k, --le-d, --cv, --kv and --av."))
    values = {
        name: _option("--" + name.replace("_", "-"), Area if name == "av" else Positive, text)
        for name, text in given.items()
    }
    same = resistance(_option("--bore", Length, bore), **values)
    if format is o.Format.JSON:
        figures = {name.replace("av", "av_m2"): float(f"{value:.6g}") for name, value in same._asdict().items()}
        print_json(**figures)
    else:
        print(resistance_text(same, Locale(lang, units)))
