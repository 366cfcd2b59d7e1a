"""Materials in whole selections and reviews. Expected values follow from the sources named in the tables."""

import pytest

import valvewise
from tests.support.services import WATER, findings, varied
from valvewise import InputError, Policy, Proposal
from valvewise.domain.materials import Grade
from valvewise.engine.advisor import Advisor
from valvewise.kb.tables.materials import MATERIALS, limit_on

BARE = {"design": None, "pipe": {"material": None, "schedule": None}, "shutoff": {"pressure_drop": None}}
ACID = {"name": "hydrochloric acid 32 %", "specific_gravity": 1.16, "vapor_pressure": "0.06 bara"}


@pytest.fixture(scope="module")
def neutral(advisor):
    return Advisor(advisor.catalogs, Policy(neutral=True))


def service(fluid, p1=6, p2=5, celsius=20, flow="20 t/h", **more):
    case = {"name": "max", "flow": flow, "p1": f"{p1} bara", "p2": f"{p2} bara", "temperature": f"{celsius} degC"}
    fluid = {"name": fluid} if isinstance(fluid, str) else fluid
    return varied(varied(WATER, fluid={"phase": None, **fluid}, cases=[case], **BARE), **more)


def first(advisor, *arguments, **more):
    return advisor.select(service(*arguments, **more), top=1).candidates[0]


def asked(valve):
    return {each.rule for each in findings(valve, "query")}


@pytest.mark.parametrize(
    ("fluid", "celsius", "flow"),
    [
        ("water", 20, "40 t/h"),
        ("cooling water", 35, "40 t/h"),
        ("steam", 200, "2 t/h"),
        ("air", 30, "3 t/h"),
        ("nitrogen", 20, "3 t/h"),
        ("natural gas", 20, "3 t/h"),
        ("propane", 40, "3 t/h"),
        ("diesel", 40, "40 t/h"),
        ("crude oil", 60, "40 t/h"),
    ],
)
def test_ordinary_fluids_stay_in_carbon_steel_with_no_question(advisor, fluid, celsius, flow):
    valve = first(advisor, fluid, celsius=celsius, flow=flow)
    assert MATERIALS[Grade(valve.materials.body)].alloy == "carbon_steel"
    assert [str(each.message) for each in valve.findings if each.topic == "material" and each.severity != "note"] == []


@pytest.mark.parametrize(
    ("bar", "celsius", "body"),
    # Screening at 177 °C; 1¼Cr ends at 368 °C at 103 bar, and 2¼Cr at 457 °C from 138 bar.
    [(90, 150, "A216 WCB"), (90, 200, "A217 WC6"), (100, 400, "A217 WC9"), (150, 450, "A351 CF8M")],
)
def test_hot_hydrogen_follows_the_nelson_curves(neutral, bar, celsius, body):
    assert first(neutral, "hydrogen", bar, bar - 8, celsius, "2 t/h", pipe={"schedule": "160"}).materials.body == body


def test_hydrogen_counts_by_its_partial_pressure(neutral):
    lean, rich = ({"name": None, "composition": {"hydrogen": share, "nitrogen": 100 - share}} for share in (5, 60))
    bodies = [first(neutral, fluid, 30, 28, 300, "6 t/h").materials.body for fluid in (lean, rich)]
    assert bodies == ["A216 WCB", "A217 WC6"]


def test_curves_pass_through_their_sources_points():
    assert [limit_on("2.25Cr-1Mo", 96.53), limit_on("caustic as welded", 30)] == pytest.approx([783.15, 333.15])


@pytest.mark.parametrize(
    ("bar", "body", "trim"), [(8, "A351 CF8M", "316"), (18, "A351 CF8M", "Monel"), (40, "A494 M35-1", "Monel")]
)
def test_oxygen_follows_the_exemption_pressures(neutral, bar, body, trim):
    valve = first(neutral, "Oxygen (O2)", bar, bar - 1, flow="3 t/h")
    assert valve.materials.body == body
    assert str(valve.materials.trim).startswith(trim)
    assert "cleaned for oxygen service" in str(valve.description)


def test_the_report_says_what_ruled_out_the_cheaper_bodies(neutral):
    result = neutral.select(service(ACID, flow="10 t/h", pipe={"inlet": "2 in", "outlet": "2 in"}))
    assert result.candidates[0].materials.body == "PFA-lined steel"
    reason = next(str(each.message) for each in result.trace if each.rule == "material.attack")
    assert all(
        words in reason for words in ("A216 WCB", "A351 CF8M", "hydrochloric acid", "corrosion", "common practice")
    )


def test_a_stated_body_or_pipe_that_the_fluid_attacks_is_challenged(neutral):
    valve = first(neutral, ACID, design={"material": "316"}, pipe={"material": "carbon steel"})
    assert valve.materials.body == "PFA-lined steel"
    assert asked(valve) >= {"material.specified", "material.pipe_attacked"}


def test_a_high_drop_of_acid_takes_a_metal(neutral):
    assert first(neutral, ACID, 30, 16).materials.body == "A494 CW12MW"


def test_a_company_entry_comes_before_our_table(advisor, tmp_path):
    nitric = service({"name": "nitric acid 65 %", "specific_gravity": 1.35, "vapor_pressure": "0.3 bara"}, celsius=75)
    (tmp_path / "p.yaml").write_text(
        "compatibility:\n- {fluid: ácido nítrico, materials: 304L, suits: yes, max_temperature: 80 degC, source: Report 12}\n",
        encoding="utf-8",
    )
    ours = advisor.requirements(nitric).body_material
    theirs = Advisor(advisor.catalogs, valvewise.load_policy(tmp_path / "p.yaml")).select(nitric)
    assert (MATERIALS[ours].alloy, theirs.requirements.body_material) == ("fluoropolymer_lined", "A351 CF3")
    assert "Report 12" in next(str(each.message) for each in theirs.trace if each.rule == "material.vouched")


def test_a_company_entry_with_an_unknown_material_is_refused():
    with pytest.raises(InputError, match=r"compatibility\[0\].materials\[0\].*not a known material"):
        Policy.parse({"compatibility": [{"fluid": "x", "materials": ["kryptonite"], "suits": True, "source": "y"}]})


@pytest.mark.parametrize(
    ("design", "written", "body"),
    [
        ({"pressure_class": "PN 40"}, "PN 40", "A216 WCB"),
        # 3E0 stands only 14.8 bar in PN 16 at 100 °C.
        ({"pressure_class": "PN 16", "pressure": "16 barg", "temperature": "100 degC"}, "PN 25", "A216 WCB"),
        ({"pressure_class": 125}, 125, "A126 B grey iron"),
        ({"material": "ductile iron"}, 150, "A395 ductile iron"),
    ],
)
def test_pn_and_iron_classes(neutral, design, written, body):
    result = neutral.select(service("water", flow="60 t/h", design=design))
    data = result.as_json()
    assert (data["requirements"]["pressure_class"], data["candidates"][0]["pressure_class"]) == (written, written)
    assert result.candidates[0].materials.body == body
    assert f"{written} {body}" in data["candidates"][0]["description"]
    assert valvewise.Service.parse(result.service.as_data()) == result.service


def bid(advisor, duty, **valve):
    offered = {
        "style": "globe", "size": "3 in", "port": "3 in", "plug": "unbalanced", "rated_cv": 110, "characteristic": "linear",
        "fl": 0.9, "fd": 0.46, "pressure_class": 150, "body_material": "WCB", "leakage_class": "IV", "seat": "metal",
    }  # fmt: skip
    actuator = {"type": "piston", "thrust": "20 kN", "fail": "closed"}
    proposal = Proposal.parse({"vendor": "V", "tag": duty.tag, "valve": offered | valve, "actuator": actuator})
    return advisor.review(duty, [proposal]).proposals[0]


@pytest.mark.parametrize(
    ("valve", "verdict"),
    [
        ({"trim_material": "316 SS", "special_requirements": "NACE MR0103; ISO 15848 packing"}, "compliant"),
        ({"trim_material": "316 SS"}, "open_queries"),
        ({"special_requirements": "NACE MR0103; ISO 15848 packing"}, "open_queries"),
        ({"trim_material": "Trim 8", "special_requirements": "NACE MR0103; ISO 15848 packing"}, "open_queries"),
        ({"trim_material": "416 SS", "special_requirements": "NACE MR0103; ISO 15848 packing"}, "non_compliant"),
        ({"trim_material": "316 SS", "special_requirements": "Without NACE; ISO 15848 packing"}, "non_compliant"),
    ],
)
def test_a_bid_for_sour_service(advisor, valve, verdict):
    assert bid(advisor, varied(WATER, fluid={"traits": ["sour"]}), **valve).verdict == verdict


@pytest.mark.parametrize(
    ("offered", "verdict"), [("PN 40", "compliant"), ("PN 16", "non_compliant"), (300, "non_compliant")]
)
def test_a_bids_flanges_mate_with_the_specified_pn(advisor, offered, verdict):
    assert bid(advisor, varied(WATER, design={"pressure_class": "PN 25"}), pressure_class=offered).verdict == verdict


@pytest.mark.parametrize(
    ("words", "verdict"),
    [("stroke time 4 s", "compliant"), ("stroke time 8 s", "non_compliant"), (None, "open_queries")],
)
def test_a_bids_stroke_time(advisor, words, verdict):
    assert bid(advisor, varied(WATER, stroke_time="5 s"), special_requirements=words).verdict == verdict


def test_a_welded_body_takes_the_pipes_own_alloy(neutral):
    bodies = [
        first(neutral, "steam", 40, 35, 480, "10 t/h", pipe={"material": pipe}, design={"ends": "butt weld"})
        for pipe in ("P11", "P22", "P91")
    ]
    assert [each.materials.body for each in bodies] == ["A217 WC6", "A217 WC9", "A217 C12A"]
    assert not any(each.special_requirements for each in bodies)


@pytest.mark.parametrize(
    ("name", "pipe", "duplex", "is_asked"),
    [
        ("brine", None, False, True),
        ("produced water", "carbon steel", False, True),
        ("brine", "titanium", False, False),
        ("deaerated brine", None, True, False),
        ("agua de producción sin oxígeno", "carbon steel", True, False),
    ],
)
def test_a_hot_brine_is_aerated_unless_it_is_said_not_to_be(neutral, name, pipe, duplex, is_asked):
    fluid = {"name": name, "specific_gravity": 1.0, "vapor_pressure": "2.7 bara"}
    result = neutral.select(service(fluid, 16, 5, 130, pipe={"material": pipe}), top=1)
    assert (MATERIALS[result.requirements.body_material].family == "duplex") is duplex
    assert ("material.aerated_brine" in asked(result.candidates[0])) is is_asked
    assert any(str(each.value) == "aerated brine" for each in result.assumptions) is not duplex


def test_solids_that_the_duty_brings_admit_a_pinch_valve_as_stated_ones_do(neutral):
    valve = first(neutral, "water", 4, 3, flow="60 t/h", application="mineral_slurry")
    assert valve.style == "pinch"


def test_a_hygienic_finish_challenges_a_steel_pipe_as_a_hygienic_fluid_does(neutral):
    pipe = {"material": "carbon steel"}
    assert "material.pipe_attacked" not in asked(first(neutral, "cane juice", pipe=pipe))
    assert "material.pipe_attacked" in asked(first(neutral, "cane juice", pipe=pipe, special_requirements=["hygienic"]))


@pytest.mark.parametrize(("stated", "sour"), [({}, True), ({"traits": "none"}, False)])
def test_an_amine_letdown_is_sour_unless_its_hazards_are_stated(neutral, stated, sour):
    valve = first(neutral, {"name": "MDEA 45 %", **stated}, 40, 6, 50, application="amine_letdown")
    assert ("NACE" in str(valve.description)) is sour
