import pytest

from valvewise.domain.errors import FieldError
from valvewise.domain.materials import Alloy, Grade, trim_meant_by
from valvewise.domain.pressure_classes import Pn, read_pressure_class
from valvewise.domain.special import Requirement, grants, stroke_time_in
from valvewise.domain.tables import data_rows


@pytest.mark.parametrize(
    ("text", "body", "pipe"),
    [
        ("ASTM A216 Gr. WCB", "A216 WCB", "carbon_steel"),
        ("Carbon steel (WCC)", "A216 WCC", "carbon_steel"),
        ("SA-106 Gr B", "A216 WCB", "carbon_steel"),
        ("API 5L X52", "A216 WCB", "carbon_steel"),
        ("A333 Gr. 6", "A352 LCC", "low_temperature_carbon_steel"),
        ("1.0619", "A216 WCB", "carbon_steel"),
        ("A335 P22", "A217 WC9", "chrome_moly_2.25"),
        ("1¼Cr", "A217 WC6", "chrome_moly"),
        ("A335 Gr. P91", "A217 C12A", "grade_91"),
        ("9Cr", "A217 C12", "chrome_9"),
        ("Acero inoxidable AISI 316L", "A351 CF3M", "stainless_steel"),
        ("SS316", "A351 CF8M", "stainless_steel"),
        ("316 SST", "A351 CF8M", "stainless_steel"),
        ("A312 TP347H", "A351 CF8C", "stainless_347"),
        ("Duplex stainless steel", "A995 CD3MN", "duplex"),
        ("Super duplex stainless steel", "A995 CD3MWCuN", "super_duplex"),
        ("UNS S32750", "A995 CD3MWCuN", "super_duplex"),
        ("254 SMO", "A351 CK3MCuN", "6mo"),
        ("Carpenter 20", "A351 CN7M", "alloy_20"),
        ("Monel", "A494 M35-1", "monel"),
        ("Hastelloy C-276", "A494 CW12MW", "hastelloy_c"),
        ("Titanium Gr. 2", "B367 C-2 titanium", "titanium"),
        ("Nickel aluminium bronze", "B148 C95800 aluminium bronze", "aluminium_bronze"),
        ("EN-GJL-250", "A126 B grey iron", "grey_iron"),
        ("Fundición dúctil", "A395 ductile iron", "ductile_iron"),
        ("PTFE lined carbon steel", "PTFE-lined steel", "fluoropolymer_lined"),
        ("Acero al carbono revestido de caucho", "rubber-lined steel", "rubber_lined"),
        ("HDPE", None, "plastic"),
        ("Hastelloy B-2", None, None),
        ("WCB with a zinc coat", None, None),
        ("WCB or CF8M", None, None),
        ("lined", None, None),
    ],
)
def test_materials_as_people_write_them(text, body, pipe):
    assert (Grade.meant_by(text), Alloy.meant_by(text)) == (body, pipe)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("316 SS + Stellite", "316 + Alloy 6"),
        ("316 stainless steel, hardened with Alloy 6 facing", "316 + Alloy 6"),
        ("Inox 316 estelitado", "316 + Alloy 6"),
        ("316 HF", "316 + Alloy 6"),
        ("hardened 440C stainless steel", "440C"),
        ("416 plug, 17-4PH cage", "416 + 17-4PH"),
        ("super duplex stainless steel", "super duplex"),
        ("Monel K-500", "Monel K-500"),
        ("Carburo de tungsteno", "tungsten carbide"),
        ("stainless steel", "316"),
        ("Trim 27", "None"),
        ("carbon steel", "None"),
        ("steel covered with PFA", "PFA"),
        ("acero recubierto de PTFE", "PTFE"),
        ("PFA-encapsulated 316 plug", "PFA"),
        ("natural rubber sleeve", "elastomer"),
        ("manguito de caucho natural", "elastomer"),
    ],
)
def test_trims_as_people_write_them(text, written):
    assert str(trim_meant_by(text)) == written
    assert trim_meant_by(written) == trim_meant_by(text)


def test_no_name_means_two_materials():
    names = [
        "".join(filter(str.isalnum, name))
        for row in data_rows("valvewise.domain", "material_names.csv")
        for name in row["names"].split(";")
    ]
    assert sorted(name for name in set(names) if names.count(name) > 1) == []


def test_classes():
    assert [read_pressure_class(text) for text in ("PN 40", "pn16", "EN 1092-1 PN25", "125#", "CL250 FF")] == [
        Pn.PN40, Pn.PN16, Pn.PN25, 125, 250,
    ]  # fmt: skip
    for text in ("PN 41", "245"):
        with pytest.raises(FieldError):
            read_pressure_class(text)


@pytest.mark.parametrize(
    ("text", "kind", "granted"),
    [
        ("NACE MR0175; bellows", Requirement.NACE, True),
        ("Bellows seal", Requirement.LOW_EMISSION, True),
        ("NACE: no", Requirement.NACE, False),
        ("Non-NACE materials", Requirement.NACE, False),
        ("Fuelle incluido, sin NACE", Requirement.NACE, False),
        ("Fuelle incluido, sin NACE", Requirement.BELLOWS, True),
        ("NACE available as an option", Requirement.NACE, None),
        ("Valve for furnace duty", Requirement.NACE, None),
        ("No copper alloys", Requirement.NO_COPPER, True),
        ("Standard packing", Requirement.LOW_EMISSION, None),
        ("Steam jacket", Requirement.JACKET, True),
        ("Con camisa de vapor", Requirement.JACKET, True),
        ("Con camisa de desgaste", Requirement.JACKET, None),
        ("Con camisa de desgaste", Requirement.LINER, True),
        ("Vacuum jacketed", Requirement.JACKET, None),
        ("Vacuum jacketed", Requirement.VACUUM, None),
        ("Vacuum jacketed", "vacuum_jacket", True),
        ("Camisa de vacío", Requirement.VACUUM, None),
        ("Vacuum jacket, rated for full vacuum", Requirement.VACUUM, True),
        ("PTFE liner", Requirement.LINER, None),
    ],
)
def test_what_a_vendors_words_grant(text, kind, granted):
    assert grants(text, kind) is granted


def test_an_offered_stroke_time():
    assert stroke_time_in("NACE; opens in 1,5 s, stroke time 3 sec; delivery 20 weeks") == 3
