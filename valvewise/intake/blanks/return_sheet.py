"""The blank sheet that goes out with an enquiry. Filled in by a vendor, it is a proposals file."""

from collections.abc import Iterator, Mapping, Sequence

from valvewise.domain.applications import Application
from valvewise.domain.fluids.stated import Properties
from valvewise.domain.messages import ENGLISH, Locale, Message, Show, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.quantities import Reading
from valvewise.domain.resolving.resolve import case_names, resolve
from valvewise.domain.results import Requirements
from valvewise.domain.service import Service
from valvewise.domain.units import Dimension
from valvewise.intake.blanks.workbook import FIELDS, Book

_OURS = ("tag", "case", "specification", "flow", "p1 abs", "p2 abs", "temperature")
_BY_CASE = ("claimed_cv", "claimed_travel", "claimed_noise")
_BY_TAG = (
    "model", "style", "size", "pressure_class", "body_material", "trim", "trim_material",
    "stages", "plug", "characteristic", "rated_cv",
    "fl", "xt", "fd", "rangeability", "port", "leakage_class", "seat", "seal", "packing", "actuator_type", "thrust",
    "torque", "fail", "special_requirements", "price", "currency", "delivery_weeks", "hole_diameter", "last_stage_area", "last_stage_fl",
    "last_stage_fd", "a_eta", "st_p", "plate_cv", "remarks",
)  # fmt: skip
OFFER_FIELDS = (*_BY_CASE, *_BY_TAG)
# Few vendors give these. A query asks for one where a verdict hangs on it.
_SELDOM_GIVEN = (
    "rangeability",
    "port",
    "hole_diameter",
    "last_stage_area",
    "last_stage_fl",
    "last_stage_fd",
    "a_eta",
    "st_p",
)
_ASKED = tuple(name for name in OFFER_FIELDS if name not in _SELDOM_GIVEN)
_HEADER_ROW = 4


def return_sheet(
    services: Sequence[Service],
    locale: Locale = ENGLISH,
    subtitle: object = "",
    remarks: Mapping[str, Sequence[object]] | None = None,
    needs: Mapping[str, Requirements] | None = None,
) -> bytes:
    """An XLSX workbook with a row for each case: our data in grey, and yellow cells for the vendor's.

    `needs`, which the rules concluded, and `remarks` follow the specification. Both are by tag.
    """
    with Book(locale) as book:
        rows = sum(len(service.cases) for service in services)
        name = locale.text(msg("Return sheet"))
        sheet = book.add_form(name, (*_OURS, *_ASKED), max(rows, 1), _HEADER_ROW)
        sheet.set_column(2, 2, 70)
        sheet.freeze_panes(_HEADER_ROW + 1, 2)
        sheet.write(0, 0, locale.text(msg("Control valves: return sheet")), book.title)
        sheet.write(1, 0, locale.text(subtitle))
        sheet.write(2, 0, FIELDS["vendor"].heading(locale) + ":", book.heading)
        sheet.merge_range(2, 1, 2, 2, "", book.to_fill)
        row = _HEADER_ROW + 1
        for service in services:
            first, text = row, "; ".join(_specification(service, locale))
            if needs and service.tag in needs:
                text += f". {locale.text(_demands(needs[service.tag]))}"
            text = ". ".join([text, *map(locale.text, (remarks or {}).get(service.tag, ()))])
            for given in _given(service, locale):
                sheet.write_row(row, 0, given, book.given)
                sheet.write_row(row, len(_OURS), [""] * len(_ASKED if row == first else _BY_CASE), book.to_fill)
                sheet.set_row(row, max(15, 15 * (len(text) // 66 + 2) / len(service.cases)))
                row += 1
            if row - first > 1:
                sheet.merge_range(first, 2, row - 1, 2, "", book.given)
            sheet.write(first, 2, text, book.given)
        book.add_help(
            [
                msg("Write your company's name at the top. Fill in the yellow cells, not the grey ones."),
                msg("Describe the valve on a tag's first row. Give Cv, travel and noise for every case."),
                msg(
                    "Leave a tag blank if you do not bid for it. What you leave out of a bid will come back as a query."
                ),
                msg("Under special requirements, confirm each one that the specification asks for, or refuse it."),
                msg("A figure is in the unit of its heading, unless you write another beside it, as in 4 in."),
            ]
        )
    return book.content


def _demands(needs: Requirements) -> Message:
    travel = [Show.PERCENT(each / 100) for each in needs.allowed_travel_pct or ()]
    demands = (
        needs.application if needs.application is not Application.GENERAL else None,
        needs.pressure_class and msg("{pressure_class} or higher", pressure_class=class_name(needs.pressure_class)),
        needs.body_material and msg("{grade} or equal", grade=needs.body_material),
        needs.leakage_class and msg("leakage class {leakage}", leakage=needs.leakage_class),
        needs.noise_limit_dba and msg("at most {noise}", noise=Show.NOISE(needs.noise_limit_dba)),
        needs.min_size_in and msg("a body of at least {size}", size=Show.SIZE(needs.min_size_in)),
        travel and msg("a travel of {low} to {high} at every case", low=travel[0], high=travel[1]),
        needs.fail,
        needs.shutoff_drop_pa and msg("shut-off against {drop}", drop=Show.DROP(needs.shutoff_drop_pa)),
        needs.air_supply_pag and msg("air at {supply}", supply=Show.GAUGE(needs.air_supply_pag)),
        *needs.special_requirements,
    )
    return msg("Required: {demands}", demands=tuple(filter(None, demands)))


def _given(service: Service, locale: Locale) -> Iterator[list[str | float]]:
    process = resolve(service)
    duties = {duty.name: duty for duty in process.duties}
    for name, case in zip(case_names(service), service.cases, strict=True):
        duty = duties[name]
        flow = " + ".join(_written(flow, locale) for flow in (case.flow, case.gas_flow) if flow)
        converted = [round(locale.convert(Show.ABSOLUTE(pressure)), 4) for pressure in (duty.p1, duty.p2)]
        temperature = round(locale.convert(Show.TEMPERATURE(duty.temperature)), 1) if process.temperature_known else ""
        yield [service.tag, name, "", flow, *converted, temperature]


def _written(value: object, locale: Locale) -> str:
    """A value as the buyer wrote it, with the language's decimal mark."""
    if not isinstance(value, Reading):
        return locale.number(value, 6) if isinstance(value, float) else locale.text(value)
    digits, _, unit = value.text.partition(" ")
    return f"{locale.number(float(digits), 6)} {'' if value.dimension is Dimension.MOLAR_MASS else unit}".strip()


def _specification(service: Service, locale: Locale) -> Iterator[str]:
    fluid, design, pipe, shutoff = service.fluid, service.design, service.pipe, service.shutoff
    yield from (
        locale.text(part)
        for part in (service.description, fluid.name, fluid.gas and fluid.gas.name, fluid.phase, *fluid.traits)
        if part
    )
    yield from _properties(fluid, locale)
    blocks: list[tuple[str, Properties | None]] = [("gas", fluid.gas)]
    for name, case in zip(case_names(service), service.cases, strict=True):
        blocks += [(name, case), (f"{name}, gas", case.gas)]
    for name, block in blocks:
        if own := "; ".join(_properties(block, locale)):
            yield f"{name} ({own})"
    stated = {
        "design_pressure": design.pressure,
        "design_temperature": design.temperature,
        "body_material": design.material,
        "pressure_class": design.pressure_class,
        "pipe_inlet": Show.SIZE(pipe.inlet),
        "pipe_outlet": pipe.outlet and Show.SIZE(pipe.outlet),
        "schedule": pipe.schedule,
        "pipe_material": pipe.material,
        "shutoff_pressure_drop": shutoff.pressure_drop,
        "leakage_class": shutoff.leakage_class,
        "fail": shutoff.fail,
        "noise_limit": service.noise_limit,
        "air_supply": service.air_supply,
    }
    yield from _labelled(stated, locale)
    yield from map(locale.text, filter(None, (design.trim_material, *service.accessories, service.area_class)))
    if service.stroke_time:
        yield f"{locale.text(msg('Longest stroke time'))}: {_written(service.stroke_time, locale)}"
    yield from (f"{label}: {text}" for label, text in service.notes.items())


def _properties(block: Properties | None, locale: Locale) -> Iterator[str]:
    return _labelled({name: getattr(block, name, None) for name in Properties.model_fields if name in FIELDS}, locale)


def _labelled(values: Mapping[str, object], locale: Locale) -> Iterator[str]:
    for name, value in values.items():
        if value is not None:
            yield f"{FIELDS[name].name(locale)}: {_written(value, locale)}"
