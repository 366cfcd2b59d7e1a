import pint
import pytest

from valvewise.domain.errors import FieldError
from valvewise.domain.messages import Language, Locale, Show, UnitSystem
from valvewise.domain.quantities import read_number, read_quantity, read_size
from valvewise.domain.units import KV_PER_CV, UNITS, Dimension

PINT = pint.UnitRegistry()
# Our symbols that pint spells otherwise, or would take for something else.
IN_PINT = {
    "kg/cm²": "kgf/cm**2", "mH2O": "m_H2O", "mmH2O": "mm_H2O", "inH2O": "inch_H2O", "°C": "degC", "°F": "degF", "°R": "degR",
    "gpm": "gallon/min", "gph": "gallon/h", "bbl/d": "oil_barrel/day", "bbl/h": "oil_barrel/h", "Am³/h": "m**3/h",
    "acfm": "ft**3/min", "acfh": "ft**3/h", "kg/kmol": "dimensionless", "dBA": "dimensionless",
}  # fmt: skip


@pytest.mark.parametrize("dimension", [d for d in Dimension if d != "standard_flow"])
def test_every_factor_agrees_with_pint(dimension):
    for symbol, unit in UNITS[dimension].items():
        expected = PINT.Quantity(7.0, IN_PINT.get(symbol, symbol)).to_base_units().magnitude
        assert (symbol, unit.to_si(7)) == (symbol, pytest.approx(expected, rel=5e-5))


@pytest.mark.parametrize(
    ("text", "kmol_per_hour"),
    [("22.414 Nm3/h", 1), ("23.645 Sm³/h", 1), ("379.48 scfh", 0.45359), ("1 MMscfd", 1e6 / 24 / 379.48 * 0.45359)],
)
def test_standard_volumes_are_their_molar_volumes(text, kmol_per_hour):
    assert read_quantity(text, Dimension.STANDARD_FLOW) * 3600 == pytest.approx(kmol_per_hour, rel=1e-4)


def test_kv_per_cv():
    assert pytest.approx(0.865, abs=1e-4) == KV_PER_CV


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        ("2 barg", "gauge"),
        ("2 bar(a)", "absolute"),
        ("2psig", "gauge"),
        ("2 kPa abs", "absolute"),
        ("2 kg/cm2g", "gauge"),
        ("2 Pa", None),
    ],
)
def test_gauge_and_absolute(text, basis):
    assert read_quantity(text, Dimension.PRESSURE).basis == basis


@pytest.mark.parametrize(
    ("text", "value"),
    [("8,5", 8.5), ("0,500", 0.5), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("27 429", 27429), ("1e3", 1000)],
)
def test_numbers(text, value):
    assert read_number(text) == value


@pytest.mark.parametrize("value", ["1,500", "nan", float("inf"), True, "1.2.3", "", None])
def test_what_is_no_number_or_two_is_refused(value):
    with pytest.raises(FieldError):
        read_number(value)


@pytest.mark.parametrize(
    ("text", "size"),
    [
        *((text, 4) for text in ("4 in", '4"', "NPS 4", "DN100", "100 mm", 4)),
        ('1 1/2"', 1.5),
        ("1½", 1.5),
        ("3/4 in", 0.75),
    ],
)
def test_nominal_sizes(text, size):
    assert read_size(text) == size


@pytest.mark.parametrize(
    ("figure", "english", "spanish_us"),
    [
        (Show.ABSOLUTE(8.5e5), "8.5 bara", "123,3 psia"),
        (Show.MASS_FLOW(40 / 3.6), "40\u00a0000 kg/h", "88\u00a0185 lb/h"),
        (Show.SIZE(1.5), "1 1/2 in", "1 1/2 in"),
    ],
)
def test_figures_follow_language_and_units(figure, english, spanish_us):
    assert (Locale().text(figure), Locale(Language.ES, UnitSystem.US).text(figure)) == (english, spanish_us)
