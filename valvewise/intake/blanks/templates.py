"""The XLSX templates: a valve list, a data sheet, proposals and a catalog, each with drop-down lists."""

from collections.abc import Callable

from valvewise.domain.messages import Language, Locale, Message, msg
from valvewise.intake.blanks.workbook import BY_CASE, FIELDS, UNITS_NOTE, USUALLY_OFFERED, Book

_ROWS = 1000
_CONDITIONS = ("p1", "p2", "temperature")
_FLUID = ("specific_gravity", "vapor_pressure", "critical_pressure", "viscosity", "molar_mass", "specific_heat_ratio",
          "compressibility")  # fmt: skip
_DEMANDS = ("design_pressure", "design_temperature", "pipe_inlet", "pipe_outlet", "schedule", "pipe_material",
            "shutoff_pressure_drop", "leakage_class", "fail", "noise_limit", "air_supply")  # fmt: skip
_ABOUT = ("description", "fluid", "phase", "traits")
_SELDOM_OFFERED = ("fd", "rangeability", "port", "seal", "thrust", "torque", "hole_diameter", "last_stage_area",
                   "last_stage_fl", "last_stage_fd", "a_eta", "st_p", "plate_cv")  # fmt: skip
_SERVICE_NOTES = (
    msg("The tag, the fluid, the inlet pipe, and a flow with P1 and P2 are always needed."),
    msg(
        "A fluid known by its name (water, steam, air, propane) supplies its own properties. For another liquid give "
        "the specific gravity and the vapor and critical pressures; for another gas, the molecular weight, the "
        "specific heat ratio and Z."
    ),
    msg("A gas flow is a mass, or Nm3/h, Sm3/h, scfh or Am3/h. Steam takes the temperature saturated."),
    UNITS_NOTE,
)


def _valve_list(book: Book) -> None:
    fields = ("tag", "case", *_ABOUT, "flow", "unit", *_CONDITIONS, *_FLUID, *_DEMANDS)
    sheet = book.add_form(book.locale.text(msg("List of valves")), fields, _ROWS)
    book.drop_down(sheet, (1, 1, _ROWS, 1), ("min", "normal", "max"))
    note = msg("Write a row for each case. What is the same for all the cases of a tag need only be on its first row.")
    book.add_help([note, *_SERVICE_NOTES])


def _data_sheet(book: Book) -> None:
    locale = book.locale
    sheet = book.add_sheet(locale.text(msg("Data sheet of a valve")))
    sheet.set_portrait()
    sheet.fit_to_pages(1, 1)
    sheet.set_column(0, 0, 34)
    sheet.set_column(1, 4, 14)
    sheet.write(0, 0, locale.text(msg("Data sheet of a valve")), book.title)
    cases = (
        ("Unidades", "Mín.", "Normal", "Máx.") if locale.language is Language.ES else ("Units", "Min", "Normal", "Max")
    )
    for row, name in enumerate(("tag", *_ABOUT, "", "flow", *_CONDITIONS, *_FLUID, *_DEMANDS), 2):
        if not name:
            sheet.write_row(row, 0, ("", *cases), book.heading)
            continue
        field = FIELDS[name]
        sheet.write(row, 0, field.name(locale), book.given)
        sheet.write(row, 1, field.unit(locale), book.to_fill if field.units or name == "flow" else book.given)
        if name in ("flow", *_CONDITIONS):
            sheet.write_row(row, 2, ("", "", ""), book.to_fill)
        else:
            sheet.merge_range(row, 2, row, 4, "", book.to_fill)
        if options := field.options(locale):
            book.drop_down(sheet, (row, 2, row, 2), options)
        elif name == "flow":
            book.drop_down(sheet, (row, 1, row, 1), FIELDS["unit"].options(locale))
    book.add_help([msg("Copy the sheet for each further valve."), *_SERVICE_NOTES])


def _proposals(book: Book) -> None:
    book.add_form(
        book.locale.text(msg("Bids received")),
        ("vendor", "tag", "case", *BY_CASE, *USUALLY_OFFERED, *_SELDOM_OFFERED),
        _ROWS,
    )
    book.add_help(
        [
            msg("Describe the valve on a tag's first row. Give Cv, travel and noise for every case."),
            UNITS_NOTE,
        ]
    )


def _catalog(book: Book) -> None:
    text, terms = book.locale.text, ("price", "currency", "delivery_weeks")
    valve = ("id", "maker", "model", "style", "size", "pressure_class", "characteristic", "rated_cv", "fl", "xt", "fd",
             "trim", "stages", "plug", "rangeability", "port", "stroke", "leakage_class", "seat", "seal")  # fmt: skip
    actuator = ("id", "actuator_type", "effective_area", "torque_per_bar", "spring_start", "spring_end", "thrust",
                "torque", "max_supply", "max_stroke")  # fmt: skip
    book.add_form(text(msg("Valve range")), (*valve, *terms), _ROWS)
    travels = [f"{travel} %" for travel in range(10, 101, 10)]
    book.add_form(text(msg("Curves by travel")), ("id", "pipe_size", "coefficient"), _ROWS, more=travels)
    book.add_form(text(msg("Actuator range")), (*actuator, *terms), _ROWS)
    book.add_help(
        [
            msg("Write a row for each size and trim. The type, the size and the rated Cv are always needed."),
            msg("Leave blank what the maker does not state: it becomes a query, not a guess. Classes may be 150/300."),
            msg("Curves and actuators are optional. Give a pipe size only for a Cv that includes the reducers."),
            UNITS_NOTE,
        ]
    )


TEMPLATES: dict[str, tuple[Message, Callable[[Book], None]]] = {
    "catalog-template": (msg("A blank catalog: valves, curves and actuators"), _catalog),
    "service-template": (msg("A blank data sheet for one valve"), _data_sheet),
    "list-template": (msg("A blank valve list"), _valve_list),
    "proposals-template": (msg("A blank table of proposals"), _proposals),
}


def workbook_template(name: str, locale: Locale) -> bytes:
    with Book(locale) as book:
        TEMPLATES[name][1](book)
    return book.content
