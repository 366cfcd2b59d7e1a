"""Workbooks for people to fill in: headings that our readers know, in either language, and drop-down lists."""

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple, Self

from valvewise.domain import materials, vocabulary
from valvewise.domain.line.piping import SCHEDULES
from valvewise.domain.messages import ENGLISH, Language, Locale, Show, UnitSystem, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.quantities import DN_OF_NPS
from valvewise.intake.files.sheets import column_letters


class Field(NamedTuple):
    """A column's heading in English and Spanish, its metric and US units, and the values to choose from.

    Headings are not messages: each must be one that the readers know, whatever other texts call the same thing.
    """

    english: str
    spanish: str
    units: tuple[str, str] | None = None
    choices: type[vocabulary.Term] | tuple[str, ...] = ()

    def name(self, locale: Locale) -> str:
        return self.spanish if locale.language is Language.ES else self.english

    def heading(self, locale: Locale) -> str:
        return f"{self.name(locale)} [{self.unit(locale)}]" if self.units else self.name(locale)

    def unit(self, locale: Locale) -> str:
        return self.units[locale.units is UnitSystem.US] if self.units else ""

    def options(self, locale: Locale) -> list[str]:
        return list(self.choices) if isinstance(self.choices, tuple) else [_word(term, locale) for term in self.choices]


def _word(term: vocabulary.Term, locale: Locale) -> str:
    """The term's label, if that reads back as the term."""
    label = locale.text(term)
    return label if type(term).meant_by(label) is term else term.value


_FONT = {"font_name": "Arial", "font_size": 10}
_SIZES = tuple(ENGLISH.text(Show.SIZE(size)) for size in DN_OF_NPS)
_CLASSES = tuple(map(str, PRESSURE_CLASSES))
_FLOW_UNITS = ("m3/h", "kg/h", "t/h", "Nm3/h", "Sm3/h", "Am3/h", "l/min", "gpm", "bbl/d", "lb/h", "scfh", "MMscfd",
               "acfm")  # fmt: skip
_GAUGE, _ABSOLUTE, _DROP = ("barg", "psig"), ("bara", "psia"), ("bar", "psi")
_DEGREES, _LENGTH, _NOISE = ("°C", "°F"), ("mm", "in"), ("dBA", "dBA")

FIELDS = {
    "tag": Field("Tag", "Tag"),
    "vendor": Field("Vendor", "Proveedor"),
    "case": Field("Case", "Caso"),
    "description": Field("Service", "Servicio"),
    "specification": Field("Specification", "Especificación"),
    "fluid": Field("Fluid", "Fluido"),
    "phase": Field("Phase", "Fase", choices=vocabulary.Phase),
    "traits": Field("Fluid traits", "Características del fluido", choices=vocabulary.Trait),
    "flow": Field("Flow", "Caudal"),
    "unit": Field("Flow unit", "Unidad de caudal", choices=_FLOW_UNITS),
    "density": Field("Density", "Densidad", ("kg/m3", "lb/ft3")),
    "p1": Field("P1", "P1", _GAUGE),
    "p2": Field("P2", "P2", _GAUGE),
    "p1 as written": Field("P1", "P1"),
    "p2 as written": Field("P2", "P2"),
    "temperature as written": Field("Temperature", "Temperatura"),
    "temperature": Field("Temperature", "Temperatura", _DEGREES),
    "specific_gravity": Field("Specific gravity", "Densidad relativa"),
    "vapor_pressure": Field("Vapor pressure", "Presión de vapor", _ABSOLUTE),
    "critical_pressure": Field("Critical pressure", "Presión crítica", _ABSOLUTE),
    "viscosity": Field("Viscosity", "Viscosidad", ("cP", "cP")),
    "molar_mass": Field("Molecular weight", "Peso molecular"),
    "specific_heat_ratio": Field("Specific heat ratio", "Relación de calores específicos"),
    "compressibility": Field("Compressibility Z", "Compresibilidad Z"),
    "design_pressure": Field("Design pressure", "Presión de diseño", _GAUGE),
    "design_temperature": Field("Design temperature", "Temperatura de diseño", _DEGREES),
    "pipe_inlet": Field("Inlet pipe", "Tubería de entrada", choices=_SIZES),
    "pipe_outlet": Field("Outlet pipe", "Tubería de salida", choices=_SIZES),
    "schedule": Field("Schedule", "Cédula", choices=SCHEDULES),
    "pipe_material": Field("Pipe material", "Material de la tubería", choices=materials.Alloy),
    "shutoff_pressure_drop": Field("Shut-off pressure drop", "Presión diferencial de cierre", _DROP),
    "leakage_class": Field("Leakage class", "Clase de fuga", choices=vocabulary.LeakageClass),
    "fail": Field("Fail action", "Posición de fallo", choices=vocabulary.FailAction),
    "noise_limit": Field("Noise limit", "Límite de ruido", _NOISE),
    "air_supply": Field("Air supply", "Suministro de aire", _GAUGE),
    "id": Field("Id", "Id"),
    "series": Field("Series", "Serie"),
    "maker": Field("Maker", "Fabricante"),
    "model": Field("Model", "Modelo"),
    "style": Field("Valve type", "Tipo de válvula", choices=vocabulary.Style),
    "expanded_outlet": Field("Expanded outlet", "Salida expandida", choices=_SIZES),
    "size": Field("Valve size", "Tamaño de la válvula", choices=_SIZES),
    "pressure_class": Field("Pressure class", "Clase de presión", choices=_CLASSES),
    "body_material": Field("Body material", "Material del cuerpo", choices=materials.Grade),
    "trim_material": Field("Trim material", "Material de los internos"),
    "special_requirements": Field("Special requirements", "Requisitos especiales"),
    "trim": Field("Trim", "Trim", choices=vocabulary.Trim),
    "stages": Field("Stages", "Etapas"),
    "plug": Field("Plug", "Obturador", choices=vocabulary.Plug),
    "characteristic": Field("Characteristic", "Característica", choices=vocabulary.Characteristic),
    "rated_cv": Field("Rated Cv", "Cv nominal"),
    "fl": Field("FL", "FL"),
    "xt": Field("xT", "xT"),
    "fd": Field("Fd", "Fd"),
    "rangeability": Field("Rangeability", "Rangeabilidad"),
    "port": Field("Port diameter", "Diámetro del orificio", _LENGTH),
    "stroke": Field("Stroke", "Carrera", _LENGTH),
    "hole_diameter": Field("Hole diameter", "Diámetro de los agujeros", _LENGTH),
    "last_stage_area": Field("Last stage area", "Área de la última etapa", ("mm2", "in2")),
    "last_stage_fl": Field("Last stage FL", "FL de la última etapa"),
    "last_stage_fd": Field("Last stage Fd", "Fd de la última etapa"),
    "a_eta": Field("Aη", "Aη"),
    "st_p": Field("Stp", "Stp"),
    "seat": Field("Seat", "Asiento", choices=vocabulary.Seat),
    "seal": Field("Plug seal", "Sello del obturador", choices=vocabulary.Seal),
    "packing": Field("Packing", "Empaquetadura", choices=vocabulary.Seal),
    "actuator_type": Field("Actuator type", "Tipo de actuador", choices=vocabulary.ActuatorType),
    "thrust": Field("Thrust", "Empuje", ("kN", "lbf")),
    "torque": Field("Torque", "Par", ("N·m", "lbf·in")),
    "plate_cv": Field("Plate Cv", "Cv de la placa"),
    "claimed_cv": Field("Calculated Cv", "Cv calculado"),
    "claimed_travel": Field("Travel", "Apertura", ("%", "%")),
    "claimed_noise": Field("Noise", "Ruido", _NOISE),
    "price": Field("Price", "Precio"),
    "currency": Field("Currency", "Moneda", choices=("USD", "EUR", "GBP", "MXN", "COP", "CLP", "ARS", "PEN", "BRL")),
    "delivery_weeks": Field("Delivery (weeks)", "Plazo de entrega (semanas)"),
    "remarks": Field("Remarks", "Observaciones"),
    "pipe_size": Field("Pipe size", "Tamaño de la tubería", choices=_SIZES),
    "coefficient": Field("Coefficient", "Coeficiente", choices=("Cv", "Kv", "FL", "xT", "Fd", "Km", "C1")),
    "effective_area": Field("Effective area", "Área efectiva", ("cm2", "in2")),
    "torque_per_bar": Field("Torque per bar", "Par por bar", ("N·m", "lbf·in")),
    "spring_start": Field("Spring start", "Resorte, inicio", _DROP),
    "spring_end": Field("Spring end", "Resorte, final", _DROP),
    "max_supply": Field("Max supply", "Suministro máximo", _GAUGE),
    "max_stroke": Field("Max stroke", "Carrera máxima", _LENGTH),
}

BY_CASE = ("claimed_cv", "claimed_travel", "claimed_noise")
USUALLY_OFFERED = (
    "model", "style", "size", "pressure_class", "body_material", "trim", "trim_material", "stages", "plug",
    "characteristic", "rated_cv", "fl", "xt", "leakage_class", "seat", "packing", "actuator_type", "fail",
    "special_requirements", "price", "currency", "delivery_weeks", "remarks",
)  # fmt: skip
UNITS_NOTE = msg("A figure is in the unit of its heading, unless you write another beside it, as in 4 in.")


def _write_text(sheet: Any, row: int, column: int, text: str, *style: Any) -> Any:
    """The library would take text in {= } for a formula, and text in <r> </r> for its own markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        return sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *style)
    return sheet.write_string(row, column, text, *style) if text else None


class Book:
    """An XLSX workbook in memory. Text is always text: never a formula or a link."""

    def __init__(self, locale: Locale = ENGLISH) -> None:
        import xlsxwriter

        self.locale = locale
        self._stream = io.BytesIO()
        options = {
            "in_memory": True,
            "strings_to_formulas": False,
            "strings_to_urls": False,
            "default_format_properties": _FONT,
        }
        self._book = xlsxwriter.Workbook(self._stream, options)
        self._book.set_properties({"created": datetime(2000, 1, 1)})  # the same input gives the same bytes
        self._choices: dict[tuple[str, ...], int] = {}
        lined = {"border": 1, "border_color": "#BFBFBF", "valign": "top"}
        self.title = self._book.add_format({"bold": True, "font_size": 13})
        self.heading = self._book.add_format(
            {**lined, "bold": True, "text_wrap": True, "bg_color": "#1F3864", "font_color": "white"}
        )
        self.given = self._book.add_format({**lined, "bg_color": "#EDEDED", "text_wrap": True})
        self.to_fill = self._book.add_format({**lined, "bg_color": "#FFF6CC", "text_wrap": True})
        self.optional = self._book.add_format({**lined, "text_wrap": True})
        self.unused = self._book.add_format({"bg_color": "#EDEDED"})
        self.prose = self._book.add_format({"text_wrap": True, "valign": "top"})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._choices:
            lists = self.add_sheet("lists")
            for options, column in self._choices.items():
                lists.write_column(0, column, options)
            lists.hide()
        self._book.close()

    @property
    def content(self) -> bytes:
        return self._stream.getvalue()

    def add_sheet(self, name: str, headings: Sequence[str] = (), row: int = 0) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.add_write_handler(str, _write_text)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.set_margins(0.45, 0.45, 0.45, 0.6)
        sheet.set_footer("&L&8&A&R&8&P / &N")
        if headings:
            sheet.write_row(row, 0, headings, self.heading)
            sheet.set_row(row, 42)
            sheet.set_column(0, len(headings) - 1, 14)
            sheet.freeze_panes(row + 1, 1)
            sheet.repeat_rows(row)
        return sheet

    def add_form(
        self,
        name: str,
        fields: Sequence[str],
        rows: int,
        row: int = 0,
        widths: Mapping[str, float] | None = None,
        more: Sequence[str] = (),
    ) -> Any:
        """A sheet with the fields' headings, and their drop-down lists on so many rows."""
        sheet = self.add_sheet(name, [*(FIELDS[field].heading(self.locale) for field in fields), *more], row)
        for column, field in enumerate(fields):
            options = FIELDS[field].options(self.locale)
            longest = max(map(len, [*options, *FIELDS[field].heading(self.locale).split()]))
            sheet.set_column(column, column, (widths or {}).get(field, max(12, min(22, longest + 3))))
            if options:
                self.drop_down(sheet, (row + 1, column, row + rows, column), options)
        return sheet

    def drop_down(self, sheet: Any, cells: tuple[int, int, int, int], options: Sequence[str]) -> None:
        """The list is an offer: the readers know more spellings, such as DN100."""
        letter = column_letters(self._choices.setdefault(tuple(options), len(self._choices)))
        source = f"=lists!${letter}$1:${letter}${len(options)}"
        sheet.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})

    def add_help(self, paragraphs: Sequence[Any], *titled: tuple[Any, Sequence[Any]]) -> None:
        title, row = msg("How to fill in"), 0
        sheet = self.add_sheet(self.locale.text(title))
        sheet.set_column(0, 0, 110)
        sheet.hide_gridlines(2)
        for heading, texts in ((title, paragraphs), *titled):
            sheet.write(row, 0, self.locale.text(heading), self.title)
            sheet.set_row(row, 22)
            for place, text in enumerate(map(self.locale.text, texts), row + 1):
                sheet.set_row(place, 13 * (len(text) // 115 + 1) + 6)
                sheet.write(place, 0, text, self.prose)
            row += len(texts) + 2
