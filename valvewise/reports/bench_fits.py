"""Fitted resistances: a table for the terminal, and a plot of each fit with its readings."""

import io
import math
from collections.abc import Sequence

from valvewise.domain.bench import Fit, Fits
from valvewise.domain.line.fittings import Resistance
from valvewise.domain.messages import Locale, Show, msg

PLOT_KINDS = ("svg", "png", "pdf")


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if place else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    )


def fits_text(fits: Fits, locale: Locale) -> str:
    number, first = locale.number, fits.fits[0]
    head = (locale.text(msg("Valve")), "n", "K", locale.text(msg("std. error")), "Le/D", "Cv", "Kv")
    rows = [
        (
            fit.valve,
            str(len(fit.points)),
            number(fit.k),
            number(fit.k_standard_error or math.nan, 2),
            number(fit.le_d),
            number(fit.cv),
            number(fit.kv),
        )
        for fit in fits.fits
    ]
    notes = [
        msg(
            "h = K·v²/2g, by least squares through the origin, with v in a bore of {bore}.",
            bore=Show.LENGTH(first.bore_m),
        ),
        *(
            msg("{field}: {value}. {reason}", field=each.field, value=each.value, reason=each.reason)
            for each in fits.assumptions
        ),
        msg("To use one in a system block: {item}", item=f"- {{k: {first.k:.4g}, bore: {first.bore_m * 1e3:.6g} mm}}"),
    ]
    return "\n".join([_table([head, *rows]), "", *map(locale.text, notes)])


def resistance_text(same: Resistance, locale: Locale) -> str:
    values = {"K": same.k, "Le/D": same.le_d, "Cv": same.cv, "Kv": same.kv}
    rows = [(name, locale.number(value, 4)) for name, value in values.items()]
    note = msg("Le/D = K / fT, with fT = {friction} for clean steel pipe of this bore.", friction=same.k / same.le_d)
    return "\n".join([_table([*rows, ("Av", locale.text(Show.AREA(same.av)))]), "", locale.text(note)])


def fits_plot(fits: Sequence[Fit], kind: str, locale: Locale) -> bytes:
    from matplotlib.figure import Figure

    columns = min(len(fits), 4 if len(fits) > 6 else 3)
    rows = math.ceil(len(fits) / columns)
    figure = Figure(figsize=(3.2 * columns + 0.8, 2.7 * rows + 0.4), layout="constrained")
    for place, fit in enumerate(fits, 1):
        axes = figure.add_subplot(rows, columns, place)
        heads = [locale.convert(Show.LENGTH(point.velocity_head_m)) for point in fit.points]
        end = 1.08 * max(heads)
        label = f"K = {locale.number(fit.k)} ± {locale.number(fit.k_standard_error or math.nan, 2)}"
        axes.plot([0, end], [0, fit.k * end], color="#1f5f8b", label=label)
        axes.plot(
            heads,
            [locale.convert(Show.LENGTH(point.head_loss_m)) for point in fit.points],
            "o",
            color="black",
            markersize=4,
        )
        axes.set_title(fit.valve[:36], fontsize=10, parse_math=False)
        axes.set(xlim=(0, end), ylim=(0, None))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter(lambda value, _: locale.number(value))
        axes.grid(color="0.9")
        axes.legend(loc="upper left", frameon=False)
    unit = locale.unit(Show.LENGTH)
    figure.supxlabel(locale.text(msg("Velocity head v²/2g, {unit}", unit=unit)), fontsize=10)
    figure.supylabel(locale.text(msg("Head loss, {unit}", unit=unit)), fontsize=10)
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, dpi=110)
    return stream.getvalue()
