"""Properties and outlet states against publications and independent calculations."""

import math

import pytest

from tests.support.fluids import letdown, phase_of, refusal, temperature_range, usual_service, worked
from valvewise.domain.fluids.chemicals import chemical
from valvewise.domain.fluids.coolprop import coolprop
from valvewise.domain.fluids.expansion import nozzle
from valvewise.domain.fluids.library import library
from valvewise.domain.fluids.liquids import riazi_daubert_pressure
from valvewise.domain.fluids.mixtures import Mixture
from valvewise.domain.fluids.names import key_of
from valvewise.domain.fluids.substances import OutOfRangeError
from valvewise.domain.resolving.resolve import resolve

# VDI Heat Atlas, 2nd edition, saturation tables, as the chemicals package holds them: K, kPa, and the liquid's kg/m³.
SATURATED = {
    "argon": (100, 323.77, 1313.7),
    "ammonia": (270, 381.0, 642.9),
    "chlorine": (267, 299.85, 1486.3),
    "methane": (120, 191.4, 409.9),
    "ethane": (200, 217.2, 524.0),
    "ethylene": (200, 455.5, 521.2),
    "propane": (250, 217.96, 558.3),
    "propylene": (240, 187.15, 591.8),
    "butane": (300, 257.6, 570.7),
    "butadiene": (285, 184.0, 631.0),
    "hexane": (375, 258.2, 578.6),
    "benzene": (400, 352.3, 759.2),
    "toluene": (410, 202.14, 751.46),
    "methanol": (360, 229.92, 725.36),
    "ethanol": (375, 239.88, 711.05),
    "isopropanol": (373, 200.0, 712.7),
    "acetone": (360, 261.88, 711.08),
    "ethyl acetate": (370, 193.0, 800.0),
    "acetic acid": (420, 230.0, 900.0),
    "R-22": (250, 216.9, 1356.3),
    "R-134a": (265, 215.67, 1321.2),
}


@pytest.mark.parametrize("name", SATURATED)
def test_density_and_vapor_pressure(name):
    temperature, pressure, density = SATURATED[name]
    liquid = worked(name, 6, 5.5, f"{temperature} K").liquid
    # Where we use the fits of another handbook, the two differ by up to 4 %.
    by_equation_of_state = library()[key_of(name)].model == "coolprop"
    assert liquid.density == pytest.approx(density, rel=0.01 if by_equation_of_state else 0.04)
    assert liquid.vapor_pressure == pytest.approx(pressure * 1e3, rel=0.03 if by_equation_of_state else 0.04)


def test_phenol_boils_where_it_should():
    """The VDI's table is 12 % above our fit at 480 K, so the fit is held to the normal boiling point instead."""
    assert worked("phenol", 6, 5.5, 181.8).liquid.vapor_pressure == pytest.approx(101325, rel=0.01)


@pytest.mark.parametrize(
    ("name", "celsius", "density"),
    [
        ("sea water", 25, 1023.3),  # UNESCO's check value for a salinity of 35
        ("caustic soda 50 %", 20, 1525.3),  # these from Perry's handbook
        ("sulfuric acid 50 %", 20, 1395.1),
        ("sulfuric acid 98 %", 40, 1816.3),  # where Laliberté's fit, out of its range, is 8 % high
        ("hydrochloric acid 30 %", 20, 1149.2),
    ],
)
def test_solutions(name, celsius, density):
    assert worked(name, 3, 2, celsius).liquid.density == pytest.approx(density, rel=0.006)


@pytest.mark.parametrize(("celsius", "z"), [(-3.15, 0.84053), (6.85, 0.86199), (16.85, 0.88006)])
def test_a_natural_gas_matches_iso_12213(celsius, z):
    """Gas 1 of the examples of ISO 12213-2, at 60 bar. They are by AGA8-DC92, which GERG-2008 meets within 0.1 %."""
    gas = "CO2 0.6, N2 0.3, C1 96.5, C2 1.8, C3 0.45, iC4 0.1, nC4 0.1, iC5 0.05, nC5 0.03, C6 0.07"
    assert worked({"composition": gas}, 60, 55, celsius).gas.compressibility == pytest.approx(z, rel=1e-3)


def test_a_gas_of_every_component_matches_the_check_values_of_nist():
    """The example of NIST's AGA8 code for GERG-2008: 400 K and 50 MPa."""
    gas = (
        "C1 77.824, N2 2, CO2 6, C2 8, C3 3, iC4 0.15, nC4 0.3, iC5 0.05, nC5 0.165, C6 0.215, C7 0.088, C8 0.024, "
        "C9 0.015, C10 0.009, H2 0.4, O2 0.5, CO 0.2, H2O 0.01, H2S 0.25, He 0.7, Ar 0.1"
    )
    duty = worked({"composition": gas}, 500, 499, "400 K")
    assert (duty.gas.molar_mass, duty.gas.compressibility, duty.gas.k) == pytest.approx(
        (20.5427, 1.17469, 2.68382), rel=5e-4
    )
    assert 400 - duty.outlet.temperature == pytest.approx(7.156e-5 * 100, abs=0.003)


def test_a_liquid_mixture_boils_and_flashes():
    """By Raoult's law, with 9.52 and 2.43 bar at 25 °C; the fraction is from CoolProp's own mixture model."""
    duty, mixture = worked({"composition": "propane 60, butane 40"}, 12, 2, 25), "HEOS::Propane[0.6]&Butane[0.4]"
    assert duty.liquid.vapor_pressure == pytest.approx(0.6 * 9.52e5 + 0.4 * 2.43e5, rel=0.04)
    enthalpy = coolprop().PropsSI("H", "P", 12e5, "T", 298.15, mixture)
    low, high = (
        coolprop().PropsSI("H", "P", 2e5, "T", duty.outlet.temperature + step, mixture) for step in (-0.5, 0.5)
    )
    assert low < enthalpy < high
    # About 2.5 kJ/(kg·K) over the cooling, against a latent heat of 395 kJ/kg.
    assert duty.outlet.vapor_fraction == pytest.approx(2.5 * (298.15 - duty.outlet.temperature) / 395, rel=0.05)


def test_a_gas_that_condenses_retrogradely_has_no_bubble_point():
    """Methane and propane at 80 to 20 are past their critical point at 260 K, and still have a dew point."""
    gas = Mixture((("methane", 0.8), ("propane", 0.2)))
    assert gas.state(60e5, 260).quality < 1
    with pytest.raises(OutOfRangeError):
        gas.saturation_pressure(260)
    assert gas.saturation_pressure(200) == pytest.approx(
        coolprop().PropsSI("P", "T", 200, "Q", 0, "Methane[0.8]&Propane[0.2]"), rel=0.03
    )


def test_every_name_in_coolprop_is_known_as_it_was_to_the_first_release():
    assert [name for name in coolprop().FluidsList() if not key_of(name)] == []


def test_every_fluid_is_worked_at_both_ends_of_its_usual_range():
    for key, entry in library().items():
        for temperature in temperature_range(key):
            process = resolve(usual_service(key, temperature))
            assert (process.phase, process.chemistry.keys) == (phase_of(key), {key})
            assert process.duties[0].outlet.basis != "failed", key
            assert entry.traits <= process.traits


@pytest.mark.parametrize(
    ("fluid", "p1", "p2", "celsius", "outlet", "within"),
    [
        ("CO2", 50, 1.1, 20, -65.5, 0.3),  # CoolProp, with the gas phase imposed
        ("CO2", 20, 1.01325, -25, -78.5, 0.5),  # dry ice sublimes there
        ("water", 10, 0.0026, 20, -10.0, 0.2),  # and ice here (IAPWS)
        ("propane", 12, 1.01325, 25, -42.1, 0.1),  # its boiling point
        ({"name": "ethylene product", "compressibility": 0.5}, 60, 2, 20, -91.2, 0.3),  # its saturation
    ],
    ids=str,
)
def test_the_outlet_s_temperature(fluid, p1, p2, celsius, outlet, within):
    assert worked(fluid, p1, p2, celsius).outlet.temperature - 273.15 == pytest.approx(outlet, abs=within)


def test_liquid_carbon_dioxide_from_storage_makes_nearly_half_snow():
    """Snow horns yield some 45 to 47 % from a tank at 20 bar."""
    outlet = worked("CO2", 20, 1.01325, -20).outlet
    assert (outlet.frozen, 1 - outlet.vapor_fraction) == (True, pytest.approx(0.46, abs=0.02))


def test_dry_ice_is_found_in_a_mixture_too():
    assert [worked({"composition": "CO2 97, N2 3"}, 40, p2, -15).outlet.frozen for p2 in (10, 1.2)] == [False, True]


@pytest.mark.parametrize(
    ("name", "p1", "celsius"),
    [
        ("propane", 12, 25),
        ("ethane", 30, 0),
        ("butane", 12, 70),
        ("ammonia", 14, 30),
        ("chlorine", 10, 25),
        ("ethylene", 20, -40),
    ],
)
def test_the_bound_on_an_unknown_liquid_is_a_little_colder_than_the_truth(name, p1, celsius):
    known = worked(name, p1, 1.2, celsius)
    figures = {"density": f"{known.liquid.density} kg/m3", "vapor_pressure": f"{known.liquid.vapor_pressure} Pa"}
    assert 0 <= known.outlet.temperature - worked(figures, p1, 1.2, celsius).outlet.temperature < 20


@pytest.mark.parametrize(
    ("name", "p1", "celsius"), [("ethylene", 55, 20), ("CO2", 50, 20), ("ethane", 35, 25), ("methane", 100, 0)]
)
def test_the_estimate_for_an_unknown_dense_gas_errs_on_the_cold_side(name, p1, celsius):
    known = worked(name, p1, 2, celsius)
    figures = {"molar_mass": known.gas.molar_mass, "compressibility": known.gas.compressibility}
    cooling = known.temperature - known.outlet.temperature
    assert 1 <= (known.temperature - worked(figures, p1, 2, celsius).outlet.temperature) / cooling < 2


def test_an_ideal_gas_chokes_in_the_nozzle_as_the_textbooks_say():
    duty = worked("nitrogen", 2, 1, 20)
    found = nozzle(duty.tabulated.substance, duty.p1, duty.tabulated.inlet)
    assert found.choked_drop / duty.p1 == pytest.approx(0.6847**2 / 2, rel=0.005)
    assert found.choked_drop * found.exponent / duty.p1 == pytest.approx(1 - 0.5283, rel=0.06)


@pytest.mark.parametrize(("p1", "kelvin"), [(80, 304.25), (150, 308.15), (75, 306), (250, 330)])
def test_dense_carbon_dioxide_chokes_where_its_isentrope_does(p1, kelvin):
    entropy, enthalpy, density = (coolprop().PropsSI(name, "P", p1 * 1e5, "T", kelvin, "CO2") for name in "SHD")
    throats = (
        [coolprop().PropsSI(name, "P", p1 * 1e3 * step, "S", entropy, "CO2") for name in "DH"]
        for step in range(20, 100)
    )
    flux = max(thinner * math.sqrt(2 * (enthalpy - left)) for thinner, left in throats)
    assert math.sqrt(2 * density * worked("CO2", p1, 30, f"{kelvin} K").nozzle.choked_drop) == pytest.approx(
        flux, rel=0.01
    )


@pytest.mark.parametrize(
    ("fluid", "celsius", "field", "words"),
    [
        (
            {"name": "steam", "specific_gravity": 9.5},
            390,
            "fluid.specific_gravity",
            "9.5 is impossible for steam here: it is 0.622",
        ),
        ({"name": "propane", "specific_gravity": 0.51}, 35, "fluid.specific_gravity", "it is 1.52"),
        ({"name": "water", "density": "18 kg/m3"}, 25, "fluid.density", "18 kg/m³ is impossible"),
        ("water", -8, "cases[0].temperature", "freezes at 0 °C"),
        ("phenol", 25, "cases[0].temperature", "freezes at 41"),
        ("molten sulfur", 187, "cases[0].temperature", "has no properties"),  # some 90 000 cP, from 8 at 140 °C
        ("Therminol 66", 420, "cases[0].temperature", "has no properties"),
        ("hydrochloric acid 60 %", 20, "fluid.specific_gravity", "no figures"),
        ({"composition": "methane 70, hexane 30", "phase": "gas"}, 20, "cases[0].temperature", "liquid by mass"),
        ({"name": "air", "released_gas": "2 %"}, 20, "fluid.released_gas", "Only a liquid"),
        ({"name": "NaOH 20 %", "concentration": "50 %"}, 20, "fluid.concentration", "name says 20 %"),
        ({"name": "caustic", "concentration": 0.5}, 20, "fluid.concentration", "fraction or a percentage"),
    ],
    ids=str,
)
def test_what_is_impossible_is_refused(fluid, celsius, field, words):
    found, message = refusal(fluid, 4, 3, celsius)
    assert (found, words in message) == (field, True), message


@pytest.mark.parametrize("name", ["hexane", "octane", "decane", "dodecane", "toluene"])
def test_the_correlation_for_cuts_gives_the_critical_pressure_of_pure_hydrocarbons(name):
    pure = chemical(library()[name])
    estimate = riazi_daubert_pressure(pure.saturated(101325, 0).temperature, pure.state(101325, 288.7).density / 999)
    assert estimate == pytest.approx(pure.critical_pressure, rel=0.08)


@pytest.mark.parametrize(("cut", "like"), [("diesel", "dodecane"), ("kerosene", "decane"), ("naphtha", "heptane")])
def test_a_cut_s_critical_pressure_is_somewhat_above_that_of_a_paraffin_like_it(cut, like):
    assert 1 < worked(cut, 6, 5, 40).liquid.critical_pressure / chemical(library()[like]).critical_pressure < 1.4


def test_an_oil_that_holds_gas_chokes_about_as_early_as_water():
    live = worked({"name": "crude oil", "vapor_pressure": "60 bara"}, 62, 50, 60).liquid
    assert 150e5 < live.critical_pressure <= 220.64e5


def test_the_edge_of_a_table_is_not_taken_for_a_freezing_point():
    """CoolProp's ether ends at −3 °C and its propyne at 0 °C. They freeze at −116 and −103 °C."""
    assert "has no properties" in refusal("diethyl ether", 4, 3, -10)[1]
    assert not resolve(letdown({"name": "diethyl ether", "specific_gravity": 0.75}, 4, 3, -10)).doubts.frozen
    outlet = worked("propyne", 10, 1.01325, 20).outlet
    assert (outlet.frozen, outlet.basis) == (False, "failed")
    assert -45 < outlet.temperature - 273.15 < -23.2  # a bound on the cold side of its boiling point
