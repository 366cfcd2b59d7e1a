"""The book's cases and the hard services, as an engineer expects them."""

import pytest

import valvewise
from tests.support.services import EXAMPLES, WATER, example, findings, topics, varied
from valvewise.catalogs.published import spirax_m45
from valvewise.engine.advisor import Advisor

STEAM = {"name": None, "phase": "steam"}
GAS = {"name": None, "phase": "gas", "molar_mass": 19, "specific_heat_ratio": 1.3, "compressibility": 0.95}


def case(flow, p1, p2, temperature="20 degC", name=None):
    return {"name": name, "flow": flow, "p1": p1, "p2": p2, "temperature": temperature}


def test_fv_001_is_a_quiet_standard_4_inch_valve(advisor):
    result = advisor.select(example("FV-001"))
    needs, first = result.requirements, result.candidates[0]
    assert (needs.pressure_class, needs.body_material, needs.min_size_in, needs.trim) == (
        300,
        "A216 WCB",
        4,
        "standard",
    )
    assert needs.required_fl == pytest.approx(0.464, abs=0.001)
    assert (first.size_in, first.trim, first.pressure_class, first.installed) == (4, "standard", 300, None)
    assert max(each.noise_dba for each in first.cases) < 75


def test_fv_001_with_the_books_own_list():
    result = valvewise.select(example("FV-001"), top=9, catalogs=valvewise.load_catalogs(EXAMPLES / "book-catalog.csv"))
    listed, missed = ({each.id: each for each in group} for group in (result.candidates, result.rejected.nearest))
    assert set(list(listed)[:2]) == {"globe-4-linear", "plug-4"}
    assert topics(missed["globe-4-equal"]) == {"travel"}
    assert 90 * (1 + missed["globe-4-equal"].findings[0].margin_pct / 100) == pytest.approx(94, abs=0.5)
    assert topics(missed["plug-3"]) >= {"size", "capacity"}
    for name in ("butterfly-4", "ball-4"):
        # The book calls them oversized. They use a third of their Cv, but at some 70 % of travel: they only rank lower.
        assert "capacity.oversized" in [each.rule for each in findings(listed[name], "note")]
        assert listed[name].score_terms["oversize"] < 0


def test_fv_002_needs_an_anti_cavitation_cage(advisor):
    result = Advisor(advisor.catalogs, valvewise.Policy(neutral=True)).select(example("FV-002"), top=40)
    first = result.candidates[0]
    assert (result.requirements.pressure_class, result.requirements.trim) == (300, "anti_cavitation")
    assert result.requirements.required_fl == pytest.approx(0.929, abs=0.001)
    assert (first.size_in, first.style, first.trim) == (4, "globe", "anti_cavitation")
    assert {each.trim for each in result.candidates} == {"anti_cavitation"}


def test_the_m45_ball_cavitates_in_fv_002():
    result = Advisor([spirax_m45()]).select(example("FV-002"))
    assert result.status == "no_candidate"
    assert "cavitation" in topics(next(each for each in result.rejected.nearest if each.id == "m45-dn100"))


def test_pv_001_needs_six_inches_and_two_stages(advisor):
    result = advisor.select(example("PV-001"))
    first = result.candidates[0]
    assert (first.pressure_class, first.size_in, first.trim, first.arrangement) == (600, 6, "low_noise", "single")
    assert first.stages >= 2
    assert max(each.noise_dba for each in first.cases) <= 85
    assert [each.mach for each in first.cases] == pytest.approx([0.15, 0.20], abs=0.006)
    materials = first.materials
    assert (materials.hardened, materials.packing, materials.seat, first.leakage_class) == (
        True,
        "graphite",
        "metal",
        "V",
    )
    assert (first.plug, materials.seal) == ("pilot", "metal")
    assert "actuator.balanced_wins" in [each.rule for each in result.trace]
    assert "with_plate" in [each.arrangement for each in result.candidates]


def test_pv_001_rejects_four_inches_and_plainer_trims(advisor):
    small = advisor.explain(example("PV-001"), "4 in").alternative
    assert [each.mach for each in small.candidate.cases] == pytest.approx([0.34, 0.46], abs=0.006)
    assert small.rejected
    assert "velocity" in topics(small.candidate)
    singles = [each for each in advisor.select(example("PV-001"), top=50).candidates if each.arrangement == "single"]
    assert min(each.stages for each in singles) == 2


def test_a_plate_is_sized_at_every_case_and_its_noise_adds(advisor):
    choice = next(each for each in advisor.select(example("PV-001")).candidates if each.arrangement == "with_plate")
    for whole, valve, plate, p1 in zip(choice.cases, *(part.cases for part in choice.parts), (37e5, 40e5), strict=True):
        assert (valve.p1_pa, plate.p2_pa, valve.p2_pa) == (p1, 17e5, plate.p1_pa)
        assert plate.cv == pytest.approx(choice.parts[1].rated_cv, rel=0.005)
        assert 10 ** (whole.noise_dba / 10) == pytest.approx(
            sum(10 ** (each.own_noise_dba / 10) for each in (valve, plate)), rel=1e-3
        )


def test_lv_101_flashes(advisor):
    result = advisor.select(example("LV-101"))
    first = result.candidates[0]
    assert (first.style, first.materials.hardened) == ("angle", True)
    assert first.materials.body in ("A217 WC6", "A217 WC9", "A351 CF8M")
    assert {each.trim for each in result.candidates} == {"standard"}
    assert {(each.regime, each.choked, each.noise_dba) for each in first.cases} == {("flashing", True, None)}
    assert "noise.no_method" in [each.rule for each in first.findings]
    # Steam tables: h 763.2 kJ/kg in; at 4 bar hf 604.7, hfg 2133.4 kJ/kg, vg 0.4624 and vf 0.001084 m3/kg.
    quality = (763.2 - 604.7) / 2133.4
    volume = 30 / 3.6 * (quality * 0.4624 + (1 - quality) * 0.001084)
    assert first.cases[1].vapor_fraction == pytest.approx(quality, rel=0.005)
    assert first.cases[1].velocity_m_s == pytest.approx(volume / (0.7854 * first.outlet_bore_m**2), rel=0.005)


def test_fv_102_needs_many_stages(advisor):
    result = advisor.select(example("FV-102"))
    assert (result.requirements.pressure_class, round(result.requirements.required_fl, 2)) == (1500, 0.98)
    assert all(each.trim == "anti_cavitation" and each.stages >= 3 for each in result.candidates)


def test_fv_103_takes_a_rotary_valve(advisor):
    first = advisor.select(example("FV-103")).candidates[0]
    assert (first.pressure_class, first.materials.body) == (150, "A351 CF8M")
    assert first.style in ("segmented_ball", "ball", "eccentric_plug")


def test_fv_104_takes_two_valves_in_parallel(advisor):
    result = advisor.select(example("FV-104"))
    first = result.candidates[0]
    large, small = first.parts
    flows = {each.name: each.mass_flow_kg_s for each in result.process.cases}
    assert {each.arrangement for each in result.candidates} == {"parallel"}
    assert flows["min"] < first.split_flow_kg_s < flows["max"]
    assert [each.name for each in large.cases] == ["max"]
    assert large.cases[0].mass_flow_kg_s + small.cases[1].mass_flow_kg_s == pytest.approx(flows["max"], rel=1e-5)
    assert small.cases[1].cv >= large.rated_cv / large.valve.rangeability
    assert all(10 <= each.travel_pct <= 90 for part in first.parts for each in part.cases)


def test_pv_105_needs_an_eight_inch_outlet(advisor):
    result = advisor.select(example("PV-105"))
    assert (result.status, result.candidates, list(result.rejected.by_topic)) == ("no_candidate", (), ["velocity"])
    assert str(result.remedies[0].message) == "Enlarge the outlet line to 8 in."
    assert advisor.select(varied(example("PV-105"), pipe={"outlet": "8 in"})).status == "selected"
    assert "Mach 0.35" in str(
        advisor.select(varied(example("PV-105"), pipe={"outlet": "6 in"})).rejected.nearest[0].findings[0].message
    )


def test_a_drop_beyond_one_trim_takes_two_valves_in_series(advisor):
    service = varied(
        WATER,
        design={"pressure": "410 barg", "temperature": "38 degC"},
        pipe={"schedule": "160"},
        shutoff={"pressure_drop": "400 bar"},
        cases=[case("30 m3/h", "400 bara", "20 bara", name="min"), case("80 m3/h", "400 bara", "20 bara", name="max")],
    )
    first = advisor.select(service).candidates[0]
    upstream, downstream = first.parts
    assert first.arrangement == "series"
    for before, after in zip(upstream.cases, downstream.cases, strict=True):
        assert (before.p1_pa, after.p2_pa, before.p2_pa) == (400e5, 20e5, after.p1_pa)
        assert before.noise_dba > max(before.own_noise_dba, after.own_noise_dba)


def test_a_loud_vent_takes_a_silencer(advisor):
    service = varied(
        WATER,
        vent=True,
        fluid=STEAM,
        design={"temperature": "250 degC"},
        cases=[case("6 t/h", "12 barg", "0 barg", "saturated")],
    )
    first = advisor.select(service).candidates[0]
    assert first.arrangement == "with_silencer"
    assert 10 < first.parts[1].attenuation_db <= 55
    assert first.cases[0].noise_dba <= 85
    assert first.cases[0].p2_pa > 1.5e5


@pytest.mark.parametrize("function", ["mixing", "diverting"])
def test_mixing_and_diverting_take_a_three_way_valve(advisor, function):
    assert {each.style for each in advisor.select(varied(WATER, function=function)).candidates} == {"three_way"}


def test_a_liquid_with_its_own_vapor(advisor):
    two_phase = {"flow": "10 t/h", "gas_flow": "300 kg/h", "p1": "8 bara", "p2": "6 bara", "temperature": "saturated"}
    service = varied(WATER, fluid={"phase": "two_phase"}, design={"temperature": "200 degC"}, cases=[two_phase])
    result = advisor.select(service).candidates[0].cases[0]
    # Steam tables: hf 721.0 and hfg 2047.3 kJ/kg at 8 bar; 670.5 and 2085.6 at 6 bar.
    assert result.vapor_fraction == pytest.approx((721.0 + 2047.3 * 0.3 / 10.3 - 670.5) / 2085.6, rel=0.005)
    assert result.regime == "two_phase"


def test_each_noise_remedy_works_and_a_smaller_one_does_not(advisor):
    service = varied(
        WATER, fluid=GAS, noise_limit="58 dBA", design={"pressure": "45 barg", "min_temperature": "-20 degC"},
        shutoff={"pressure_drop": "40 bar"}, cases=[case("9000 kg/h", "40 bara", "10 bara", "40 degC")],
    )  # fmt: skip
    result = advisor.select(service)
    remedies = {each.field: dict(each.message.arguments) for each in result.remedies}
    assert result.status == "no_candidate"
    limit, thickness = remedies["noise_limit"]["limit"].value, remedies["pipe.insulation"]["thickness"].value
    for changes, status in (
        ({"noise_limit": limit}, "selected"),
        ({"noise_limit": limit - 1}, "no_candidate"),
        ({"pipe": {"insulation": f"{thickness} m"}}, "selected"),
        ({"pipe": {"schedule": remedies["pipe.schedule"]["schedule"]}}, "selected"),
    ):
        assert advisor.select(varied(service, **changes), top=1).status == status


def test_a_remedy_says_when_a_liquid_would_pass_only_on_the_quiet_end_of_its_band(advisor):
    service = varied(
        WATER, pipe={"inlet": "16 in", "outlet": "16 in"}, cases=[case("2000 m3/h", "13 barg", "3.5 barg")]
    )
    remedies = {each.field: str(each.message) for each in advisor.select(service).remedies}
    assert "guarantee" in remedies["noise_limit"]
    assert "guarantee" in remedies["pipe.insulation"]


def test_too_wide_a_range_is_answered_with_a_higher_minimum_flow(advisor):
    cases = [case("0.002 m3/h", "6 bara", "5 bara", name="min"), case("60 m3/h", "6 bara", "5 bara", name="max")]
    result = advisor.select(varied(WATER, cases=cases))
    flow = next(dict(each.message.arguments)["flow"].value for each in result.remedies if each.field == "cases.flow")
    assert 0.002 < flow * 3600 < 1
    assert (
        advisor.select(varied(WATER, cases=[{**cases[0], "flow": f"{flow * 1.0001} m3/s"}, cases[1]])).status
        == "selected"
    )


def test_class_vi_at_360_degrees_takes_a_metal_seat_and_a_query(advisor):
    service = varied(example("PV-001"), design={"temperature": "360 degC"}, shutoff={"leakage_class": "VI"})
    first = advisor.select(service).candidates[0]
    assert (first.leakage_class, first.materials.seat) == ("VI", "metal")
    assert "leakage" in topics(first, "query")


def test_a_missing_fail_action_is_asked_for_and_none_is_invented(advisor):
    result = advisor.select(varied(WATER, shutoff={"fail": None}))
    assert ("fail_action", "query") in {(each.topic, each.severity) for each in result.trace}
    assert {(each.actuator.fail, each.actuator.action) for each in result.candidates} == {(None, None)}


def test_the_least_that_a_user_can_give_prints_every_assumption(advisor):
    bare = {
        "tag": "T",
        "fluid": "water",
        "pipe": {"inlet": "2 in"},
        "cases": [{"flow": "10 m3/h", "p1": "4 barg", "p2": "3 barg"}],
    }
    result = advisor.select(varied(bare))
    assert result.status == "selected"
    assert {each.field for each in result.assumptions} >= {
        "fluid.phase", "cases.temperature", "pipe.outlet", "pipe.schedule", "pipe.material", "design.pressure",
        "design.temperature", "shutoff.pressure_drop", "shutoff.leakage_class", "noise_limit", "air_supply",
    }  # fmt: skip


def test_every_entry_is_accounted_for(advisor):
    result = advisor.select(example("FV-001"))
    assert result.considered == sum(len(catalog.entries) for catalog in advisor.catalogs)
    assert 0 < result.considered - sum(result.rejected.by_topic.values()) < 500
    assert all(
        miss.findings and {each.severity for each in miss.findings} == {"deviation"} for miss in result.rejected.nearest
    )


def test_scores_add_up_and_the_short_list_is_varied(advisor):
    candidates = advisor.select(example("FV-001")).candidates
    assert [each.score for each in candidates] == sorted((each.score for each in candidates), reverse=True)
    assert all(each.score == pytest.approx(sum(each.score_terms.values()), abs=1e-3) for each in candidates)
    assert len({(each.style, each.size_in) for each in candidates}) == 5


def test_a_real_price_replaces_the_typical_cost(tmp_path):
    rows = "id,style,size,pressure_class,characteristic,rated_cv,fl,price\n"
    for dear, cheap in ("ab", "ba"):
        file = tmp_path / f"{cheap}.csv"
        file.write_text(
            f"{rows}{dear},globe,3 in,150,linear,100,0.9,9000 USD\n{cheap},globe,3 in,150,linear,101,0.9,4000 USD\n"
        )
        assert valvewise.select(varied(WATER), catalogs=valvewise.load_catalogs(file)).candidates[0].id == cheap
