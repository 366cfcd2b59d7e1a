from collections import defaultdict

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.fluids import letdown, refusal
from valvewise.domain.fluids.identity import identify
from valvewise.domain.fluids.library import library, rows
from valvewise.domain.fluids.names import key_of, spellings, suggestions, words_of
from valvewise.domain.fluids.stated import Fluid
from valvewise.domain.messages import Language, Locale
from valvewise.domain.resolving.resolve import resolve


def test_the_library_is_whole():
    fluids = library()
    assert len(fluids) == sum(len(list(rows(f"{file}.csv"))) for file in ("chemicals", "solutions", "families")) >= 200
    assert all(entry.english and entry.spanish for entry in fluids.values())
    assert {key for entry in fluids.values() for _, key in entry.forms} <= {"", *fluids}
    assert {row["key"] for row in rows("typical.csv")} <= set(fluids)


def test_no_alias_names_two_fluids():
    meanings = defaultdict(set)
    for entry in library().values():
        for name in entry.names:
            for spelling in spellings(words_of(name)):
                meanings[spelling].add(entry.key)
    assert {spelling: keys for spelling, keys in meanings.items() if len(keys) > 1} == {}


def test_every_alias_is_read_as_its_fluid_however_it_is_typed():
    for entry in library().values():
        for name in entry.names:
            assert {key_of(name), key_of(f" {name.upper()} "), key_of(f"{name} (supply)")} == {entry.key}, name


def test_every_cas_number_has_its_check_digit():
    for entry in (each for each in library().values() if each.cas):
        *digits, check = map(int, entry.cas.replace("-", ""))
        assert sum(place * digit for place, digit in enumerate(reversed(digits), 1)) % 10 == check, entry.key


@pytest.mark.parametrize(
    ("name", "key", "traits", "concentration"),
    [
        ("Hydrogen Sulphide", "hydrogen_sulfide", "toxic lethal flammable sour", None),
        ("Oxygen (O2)", "oxygen", "oxygen", None),
        ("Steam, Saturated", "steam", "", None),
        ("vapor de alta presión", "steam", "", None),
        ("40 barg steam", "steam", "", None),
        ("vapor de amoníaco", "ammonia", "toxic", None),
        ("ACID, SULPHURIC, 93% w/w", "sulfuric_acid", "corrosive", 0.93),
        ("Sosa cáustica al 32,5 %", "caustic_soda", "", 0.325),
        ("oleum 20 %", "oleum", "corrosive toxic", 1.045),
        ("ammonia 25%", "aqueous_ammonia", "toxic", 0.25),
        ("water + 30 % MEG", "ethylene_glycol_solution", "", 0.3),
        ("HCl", "hydrochloric_acid", "corrosive toxic", 0.32),
        ("anhydrous HCl", "hydrogen_chloride", "toxic", None),
        ("cloro húmedo", "wet_chlorine", "toxic lethal corrosive", None),
        ("amina rica", "gas_treating_amine", "outgassing sour toxic", 0.4),
        ("lean MDEA 50 wt%", "methyldiethanolamine", "", 0.5),
        ("sour crude", "crude_oil", "flammable sour toxic", None),
        ("rich natural gas", "natural_gas", "flammable", None),
        ("hydrocarbon with dissolved H2 and H2S", "hydrocarbon", "flammable sour toxic outgassing", None),
        ("produced water with sand", "produced_water", "slurry", 0.07),
        ("pulp stock 4%", "pulp_stock", "slurry", 0.04),
        ("LPG", "liquefied_petroleum_gas", "flammable", None),
    ],
)
def test_names_as_people_write_them(name, key, traits, concentration):
    fluid = identify(name)
    assert (fluid.entry.key, fluid.traits) == (key, set(traits.split()))
    assert fluid.chemistry.concentration == (concentration and pytest.approx(concentration, rel=1e-4))


@pytest.mark.parametrize(
    ("name", "near"),
    [
        ("amonia", "ammonia"),
        ("metanoll", "methanol"),
        ("2-butanol", "1_butanol"),
        ("crude methanol", "methanol"),
        ("H2S-free gas", "hydrogen_sulfide"),
        ("propane/butane", "propane"),
        ("condensate", "steam_condensate"),
        ("condensate", "gas_condensate"),
        ("sodium chlorite", "sodium_chloride_brine"),
    ],
)
def test_a_near_miss_is_a_suggestion_and_never_a_match(name, near):
    assert key_of(name) is None
    assert near in [entry.key for entry in suggestions(name)]


def test_a_refusal_carries_the_suggestion():
    assert "ammonia" in refusal({"name": "amonia", "phase": "gas"}, 5, 4, 30)[1]


@pytest.mark.parametrize("name", ["acetone 50 %", "water with hexane", "dilute sulfuric acid", "methanol and toluene"])
def test_a_blend_keeps_its_hazards_but_not_the_pure_fluid_s_figures(name):
    assert identify(name).traits
    assert "no figures" in refusal({"name": name, "phase": "liquid"}, 5, 4, 30)[1]


def test_what_a_name_was_taken_for_is_shown_in_either_language():
    taken = identify("NaOH 50%").chemistry.recognized_as
    assert (str(taken), Locale(Language.ES).text(taken)) == ("caustic soda at 50 %", "sosa cáustica al 50 %")


@settings(max_examples=150, deadline=None, database=None)
@given(
    st.lists(
        st.sampled_from(["water", "gas", "with", "50%", "0 %", "wet", "H2S", "(", "+", "rich", "oil"])
        | st.text(max_size=4)
    )
)
def test_any_name_is_known_or_not(words):
    name = " ".join(words)
    assert identify(name).known == (key_of(name) is not None)
    assert len(suggestions(name)) <= 3


@pytest.mark.parametrize(
    "written",
    [
        {"methane": 90, "ethane": 6, "CO2": 4},
        {"CH4": 0.9, "C2H6": "0,06", "dióxido de carbono": 0.04},
        {"C1": "balance", "C2": "6 %", "CO2": "40000 ppm"},
        "methane 90, ethane 6, CO2 4",
        "CH4: 90,0; C2H6: 6,0; CO2: 4,0",
        "90% methane + 6% ethane + 4% CO2",
        "C1=90 C2=6 CO2=4",
    ],
    ids=str,
)
def test_compositions_as_people_write_them(written):
    fluid = Fluid.parse({"composition": written})
    assert dict(identify(fluid).composition) == pytest.approx({"methane": 0.9, "ethane": 0.06, "carbon_dioxide": 0.04})
    assert Fluid.parse(fluid.as_data()) == fluid


def test_a_composition_by_mass():
    """Equal masses of hydrogen and methane: 16.043 moles to 2.016."""
    fluid = identify(Fluid(composition="H2 50, CH4 50", composition_basis="wt%"))
    assert fluid.chemistry.hydrogen == pytest.approx(16.043 / (16.043 + 2.016), rel=1e-4)


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ("methane 80, ethane 6", "add up to 86"),
        ("metane 94, ethane 6", "Did you mean methane"),
        ("methane 90, diesel 10", "not a pure chemical"),
        ("methane 50, methane 50", "twice"),
        ("methane", "not a component with its share"),
        ({"methane": 110, "ethane": -10}, "negative"),
        (["methane"], "Give from 1 to 40"),
    ],
)
def test_a_faulty_composition_is_refused(written, words):
    field, message = refusal({"composition": written}, 5, 4, 30)
    assert (field, words in message) == ("fluid.composition", True), message


@pytest.mark.parametrize(
    ("composition", "pressure", "traits", "media"),
    [
        ("methane 99.99, H2S 100 ppm", 20e5, "flammable", "hydrocarbon"),
        ("methane 99.99, H2S 100 ppm", 40e5, "flammable sour toxic", "hydrocarbon"),  # 0.4 kPa
        ("air 99, methane 1", 5e5, "", "inert hydrocarbon"),
        ("air 90, oxygen 10", 5e5, "oxygen", "inert oxygen"),
        ("CO2 98, water 2", 5e5, "", "wet_acid_gas"),
        ("H2 75, N2 25", 5e5, "flammable", "hydrogen"),
    ],
)
def test_a_mixture_takes_the_hazards_of_the_components_that_count(composition, pressure, traits, media):
    fluid = identify(Fluid(composition=composition), "gas", pressure)
    assert (fluid.traits, fluid.chemistry.media) == (set(traits.split()), set(media.split()))


@pytest.mark.parametrize(
    ("fluid", "flow", "temperature", "phase"),
    [
        ("propane", "2 t/h", 20, "liquid"),
        ("propane", "2 t/h", 60, "gas"),
        ("LPG", "2 t/h", 20, "liquid"),
        ("propane", "4 m3/h", "saturated", "liquid"),
        ("saturated steam", "2 t/h", None, "steam"),
        ("natural gas", "2 t/h", 20, "gas"),
        ("diesel", "2 t/h", 20, "liquid"),
        ({"molar_mass": 20}, "2 t/h", 20, "gas"),
        ({"density": "900 kg/m3"}, "2 t/h", 20, "liquid"),
        ({"specific_gravity": 0.7}, "4 m3/h", 20, "liquid"),
        ({"specific_gravity": 0.7}, "900 Nm3/h", 20, "gas"),
    ],
    ids=str,
)
def test_the_phase_follows_from_the_state_the_unit_or_the_properties(fluid, flow, temperature, phase):
    assert resolve(letdown(fluid, 12, 11, temperature, flow)).phase == phase


@pytest.mark.parametrize(("fluid", "temperature"), [({"specific_gravity": 0.7}, 20), ("propane", "saturated")], ids=str)
def test_a_phase_that_is_truly_open_is_refused(fluid, temperature):
    assert refusal(fluid, 12, 11, temperature)[0] == "fluid.phase"
