import pytest

from valvewise.domain.applications import Application
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.vocabulary import Phase
from valvewise.kb.tables.applications import recognised, traits_in

WATER, STEAM = (Phase.LIQUID, frozenset({Medium.WATER})), (Phase.STEAM, frozenset({Medium.WATER}))
GAS, OIL = (Phase.GAS, frozenset({Medium.HYDROCARBON})), (Phase.LIQUID, frozenset({Medium.HYDROCARBON}))
NITROGEN = (Phase.GAS, frozenset({Medium.INERT}))


@pytest.mark.parametrize(
    ("description", "fluid", "application"),
    [
        ("K-101 ANTI-SURGE VALVE", GAS, "compressor_anti_surge"),
        ("Recirculación del compresor de gas", GAS, "compressor_anti_surge"),
        ("P-201A/B minimum flow", OIL, "pump_recirculation"),
        ("BFP min. flow recirculation", WATER, "pump_recirculation"),
        ("Agua de atemperación al recalentador", WATER, "spray_water"),
        ("Reheater spray", WATER, "spray_water"),
        ("Bypass de turbina de alta", STEAM, "turbine_bypass"),
        ("Drenaje del calentador 5", WATER, "heater_drain"),
        ("Vessel blowdown", GAS, "depressuring"),
        ("Drum blowdown", WATER, "blowdown"),
        ("Nivel de crudo del separador de prueba", OIL, "separator_level"),
        ("Gas a la tea", GAS, "flare"),
        ("Steam vent to atmosphere", STEAM, "vent"),
        ("Well 7 production choke", OIL, "choke"),
    ],
)
def test_a_duty_is_recognised(description, fluid, application):
    assert recognised(description, *fluid, 30e5) is Application(application)


@pytest.mark.parametrize(
    ("description", "fluid"),
    [
        ("Water to the anti-surge cooler", WATER),
        ("Gas to the anti-surge cooler", GAS),
        ("Seal gas, anti-surge skid", GAS),
        ("Pilot gas to flare", GAS),
        ("Steam to flare tip", STEAM),
        ("Nitrogen purge to flare header", NITROGEN),
        ("Lube oil to the feedwater pump", OIL),
        ("Quench water to the blowdown tank", WATER),
        ("Agua al tanque de purga continua", WATER),
        ("Cooling tower blowdown", WATER),
        ("Wash water spray on the filter", WATER),
        ("Diesel downstream of the choke", OIL),
        ("Gas makeup, not for anti-surge", GAS),
        ("Steam to turbine bypass warming line", STEAM),
        ("Exchanger bypass", STEAM),
    ],
)
def test_a_passing_word_names_no_duty(description, fluid):
    assert recognised(description, *fluid, 30e5) is None


@pytest.mark.parametrize(
    ("description", "carried"),
    [
        ("Produced water level, with sand", ["slurry"]),
        ("Gas con H₂S a compresor", ["sour"]),
        ("Gas with no H2S", []),
        ("Line with sand filter", []),
        ("Contralavado del filtro de arena", []),
    ],
)
def test_a_description_says_what_the_fluid_carries(description, carried):
    assert [trait for trait, is_carried in traits_in(description) if is_carried] == carried
