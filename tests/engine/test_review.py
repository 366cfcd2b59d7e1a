"""Proposals: the worked example, our own choices offered back, and one planted fault at a time."""

import math

import pytest

import valvewise
from benchmarks.plant import ordinary_service
from tests.support.services import EXAMPLES, WATER, example, findings, merged, topics, varied
from valvewise import Policy, Proposal
from valvewise.engine.advisor import Advisor, unknown_bids


def as_valve(choice):
    parts = choice.materials
    return {
        "id": choice.id, "pressure_class": choice.pressure_class, "body_material": parts.body, "seat": parts.seat,
        "seal": parts.seal, "packing": parts.packing, "leakage_class": choice.leakage_class,
    }  # fmt: skip


def as_drive(choice):
    drive = choice.actuator
    return {
        "type": drive.type,
        "fail": drive.fail,
        "thrust" if drive.unit == "N" else "torque": f"{drive.available} {drive.unit}",
    }


def offered_back(tag, choice):
    proposal = {
        "vendor": "Us",
        "tag": tag,
        "valve": as_valve(choice) | {"id": choice.id.split("+")[0]},
        "actuator": as_drive(choice),
    }
    proposal["claims"] = [
        {
            "case": case.name,
            "cv": case.cv,
            "travel": case.travel_pct,
            "noise": case.noise_dba and min(case.noise_dba, 85),
        }
        for case in choice.cases
    ]
    if choice.parts:
        other = choice.parts[1]
        proposal["arrangement"] = choice.arrangement
        if other.valve:
            proposal |= {"second_valve": as_valve(other.valve), "second_actuator": as_drive(other.valve)}
        else:
            proposal["plate"] = {"cv": other.rated_cv, "hole_diameter": f"{other.hole_diameter_m} m"}
    return Proposal.parse(proposal)


def reviewed(advisor, service, data):
    return advisor.review(service, [Proposal.parse({"vendor": "V", "tag": service.tag, **data})]).proposals[0]


def alarms(result):
    return {
        (each.topic.value, each.severity.value) for each in result.findings if each.severity in ("query", "deviation")
    }


def test_the_three_bids_for_pv_001(advisor):
    review = advisor.review(example("PV-001"), valvewise.load_proposals(EXAMPLES / "pv-001-proposals.yaml"))
    a, c, b = review.proposals
    assert [(each.rank, each.vendor, each.verdict) for each in review.proposals] == [
        (1, "Bidder A", "compliant"), (2, "Bidder C", "open_queries"), (3, "Bidder B", "non_compliant"),
    ]  # fmt: skip
    assert alarms(a) == set()
    assert topics(b) == {"rating", "velocity", "noise", "leakage", "material", "fail_action"}
    assert {each.rule for each in b.findings if "too low" in str(each.message)} == {"claim.cv", "claim.noise"}
    assert topics(c) == set()
    assert topics(c, "query") >= {"data", "noise", "material", "leakage", "actuator", "fail_action"}
    assert review.yardstick.size_in == 6


@pytest.mark.parametrize("first_seed", [1000, 1050])
def test_our_own_first_choice_is_compliant(advisor, first_seed):
    for seed in range(first_seed, first_seed + 50):
        service = varied(ordinary_service(seed))
        result = advisor.review(
            service, [offered_back(service.tag, advisor.select(service, top=1).candidates[0])]
        ).proposals[0]
        # A liquid valve whose estimated noise is over the limit stays a question, for us as for a vendor.
        loud = any(case.noise_dba > 85 for case in result.cases)
        # So does one that is near it, and a product whose maker's table gives no Fd.
        loud |= any(each.rule == "noise.band" and each.severity == "query" for each in result.findings)
        unsure = loud or (
            "jet" in result.offer.unstated
            and not any(each.after_order and each.topic == "noise" for each in result.findings)
        )
        expected = ("open_queries", {("noise", "query")}) if unsure else ("compliant", set())
        assert (seed, result.verdict, alarms(result) - ({("claim", "query")} if loud else set())) == (seed, *expected)


@pytest.mark.parametrize(
    ("tag", "arrangement"), [("PV-001", "with_plate"), ("FV-104", "parallel"), ("LV-101", "single")]
)
def test_an_offered_plate_or_second_valve_counts(advisor, tag, arrangement):
    choice = next(each for each in advisor.select(example(tag)).candidates if each.arrangement == arrangement)
    result = advisor.review(example(tag), [offered_back(tag, choice)]).proposals[0]
    assert (result.verdict, result.offer.arrangement, result.cases) == ("compliant", arrangement, choice.cases)


LIQUID_BID = {
    "valve": {
        "style": "globe", "size": "4 in", "port": "4 in", "plug": "unbalanced", "pressure_class": 300, "body_material": "A216 WCB",
        "rated_cv": 190, "characteristic": "linear", "fl": 0.9, "fd": 0.46, "leakage_class": "IV", "seat": "metal",
    },
    "actuator": {"type": "spring_diaphragm", "thrust": "40 kN", "fail": "open"},
    "claims": [{"case": "max", "cv": 149, "travel": 78, "noise": 68}],
}  # fmt: skip
STEAM_BID = merged(
    valvewise.load_proposals(EXAMPLES / "pv-001-proposals.yaml")[0].as_data(), {"vendor": None, "tag": None}
)
FLASHING_BID = merged(
    LIQUID_BID,
    {
        "valve": {"style": "angle", "size": "3 in", "port": "2 in", "rated_cv": 30, "body_material": "A217 WC6"},
        "claims": [],
    },
)
BIDS = {"FV-001": LIQUID_BID, "PV-001": STEAM_BID, "LV-101": FLASHING_BID}


@pytest.mark.parametrize("tag", BIDS)
def test_a_sound_proposal_raises_no_alarm(advisor, tag):
    result = reviewed(advisor, example(tag), BIDS[tag])
    assert (result.verdict, alarms(result)) == ("compliant", set())


@pytest.mark.parametrize(
    ("tag", "fault", "rule", "severity"),
    [
        ("FV-001", {"valve": {"pressure_class": 150}}, "rating.covers", "deviation"),
        ("FV-001", {"valve": {"style": "three_way"}}, "style.two_way", "deviation"),
        ("FV-001", {"valve": {"size": "10 in"}}, "size.line", "deviation"),
        ("FV-001", {"valve": {"rated_cv": 130}}, "capacity.rated", "deviation"),
        ("FV-001", {"valve": {"characteristic": "equal_percentage"}}, "travel.upper", "deviation"),
        ("LV-101", {"valve": {"characteristic": "quick_opening"}}, "characteristic.quick_opening", "caution"),
        (
            "FV-001",
            {"valve": {"style": "ball", "fl": 0.4}, "actuator": {"torque": "900 N.m"}},
            "cavitation.choked",
            "deviation",
        ),
        ("LV-101", {"valve": {"trim": "anti_cavitation"}}, "flashing.trim", "deviation"),
        ("LV-101", {"valve": {"body_material": "A216 WCB"}}, "material.flashing", "deviation"),
        ("PV-001", {"valve": {"last_stage": {"area": "4000 mm2"}}}, "noise.limit", "deviation"),
        ("LV-101", {"valve": {"size": "2 in"}}, "velocity.mixture", "deviation"),
        ("PV-001", {"valve": {"body_material": "A352 LCC"}}, "material.hot", "deviation"),
        ("PV-001", {"valve": {"seal": "ptfe"}}, "material.soft_parts", "deviation"),
        ("PV-001", {"valve": {"plug": "balanced", "seal": "graphite"}}, "leakage.graphite_seal", "deviation"),
        ("FV-001", {"valve": {"leakage_class": "III"}}, "leakage.class", "deviation"),
        ("FV-001", {"actuator": {"thrust": "20 kN"}}, "actuator.offered", "deviation"),
        ("FV-001", {"actuator": {"fail": "closed"}}, "fail_action.offered", "deviation"),
        ("FV-001", {"valve": {"fl": 0.995}}, "data.implausible", "query"),
        ("FV-001", {"valve": {"body_material": "zirconium"}}, "material.unlisted", "query"),
        ("FV-001", {"valve": {"body_material": "Monel"}}, "rating.untabulated", "query"),
        ("FV-001", {"valve": {"trim_material": "Trim 27"}}, "material.trim_offered", "query"),
        ("PV-001", {"valve": {"trim_material": "316 SS"}}, "material.trim_offered", "deviation"),
        ("FV-001", {"claims": [{"case": "max", "travel": 60}]}, "claim.travel", "query"),
        ("FV-001", {"claims": [{"case": "max", "noise": 55}]}, "claim.noise", "query"),
        ("FV-001", {"claims": [{"case": "start-up", "cv": 10}]}, "claim.unknown_case", "query"),
    ],
)
def test_one_planted_fault_is_found_and_nothing_else(advisor, tag, fault, rule, severity):
    result = reviewed(advisor, example(tag), merged({**BIDS[tag], "claims": []}, fault))
    assert {each.rule for each in findings(result, severity) if each.rule != "capacity.oversized"} - {
        "travel.lower"
    } == {rule}
    assert result.verdict == {"deviation": "non_compliant", "query": "open_queries", "caution": "compliant"}[severity]


def test_a_plate_that_is_too_tight_is_found(advisor):
    result = reviewed(
        advisor, example("FV-001"), {**LIQUID_BID, "claims": [], "plate": {"cv": 100, "hole_diameter": "5 mm"}}
    )
    assert "arrangement" in topics(result)


def gas_cv(normal_m3_h, p1, p2, xt=0.7, capped=True):
    """Line size; M 20, k 1.4, Z 1, 300 K; bar absolute."""
    x = min((p1 - p2) / p1, xt) if capped else (p1 - p2) / p1
    return normal_m3_h / (2120 * p1 * (1 - min(x, xt) / (3 * xt))) * math.sqrt(20 * 300 / x)


def gas_service(p2):
    fluid = {"name": None, "phase": "gas", "molar_mass": 20, "specific_heat_ratio": 1.4, "compressibility": 1}
    return varied(
        WATER,
        fluid=fluid,
        cases=[{"name": "max", "flow": "1500 Nm3/h", "p1": "5 bara", "p2": f"{p2} bara", "temperature": "300 K"}],
    )


def water_service(flow, p2, line="4 in"):
    fluid = {"name": None, "specific_gravity": 1, "vapor_pressure": "0.02 bara", "critical_pressure": "221 bara"}
    case = {"name": "max", "flow": f"{flow} m3/h", "p1": "10 bara", "p2": f"{p2} bara", "temperature": "20 degC"}
    return varied(WATER, fluid=fluid, pipe={"inlet": line, "outlet": line}, cases=[case])


BALL_CURVE = [{"travel": 20, "cv": 30, "fl": 0.9}, {"travel": 100, "cv": 450, "fl": 0.55}]


@pytest.mark.parametrize(
    ("service", "valve", "claimed", "cause"),
    [
        (water_service(100, 9), {}, 100, "Kv quoted as Cv"),
        (water_service(100, 2), {"fl": 0.72}, 100 / 0.865 / math.sqrt(8), "choking ignored"),
        (gas_service(0.5), {"xt": 0.7}, gas_cv(1500, 5, 0.5, capped=False), "choking ignored"),
        (water_service(150, 9, "8 in"), {"rated_cv": 240}, 150 / 0.865, "reducers ignored"),
        (gas_service(3), {"xt": 0.7}, gas_cv(1500, 5 - 1.013, 3 - 1.013), "gauge pressure taken for absolute"),
        (gas_service(3), {"xt": 0.7}, gas_cv(1500 * 273.15 / 288.15, 5, 3), "normal volume"),
        (
            water_service(100, 4),
            {"style": "ball", "rated_cv": 450, "fl": 0.55, "curve": BALL_CURVE},
            100 / 0.865 / 0.55 / math.sqrt(9.98),
            "at part travel",
        ),
        (water_service(100, 9), {}, 150, "other process data"),
        (example("FV-001"), {}, 37.9, "process data of case min"),
    ],
)
def test_the_cause_of_a_wrong_cv_is_named(advisor, service, valve, claimed, cause):
    result = reviewed(
        advisor, service, merged(LIQUID_BID, {"valve": valve, "claims": [{"case": "Máx.", "cv": round(claimed, 1)}]})
    )
    wrong, *causes = (str(each.message) for each in result.findings if each.topic == "claim")
    assert wrong.startswith("The claimed Cv")
    assert len(causes) == 1
    assert cause in causes[0]


@pytest.mark.parametrize("claimed", [37.9, 40.3], ids=["operating", "rated"])
def test_either_convention_for_the_piping_factors_is_accepted(advisor, claimed):
    assert (
        reviewed(advisor, example("FV-001"), {**LIQUID_BID, "claims": [{"case": "min", "cv": claimed}]}).verdict
        == "compliant"
    )


@pytest.mark.parametrize(
    "left_out", [*(("valve", key) for key in LIQUID_BID["valve"]), ("actuator", "thrust"), ("actuator", "fail")]
)
def test_whatever_is_left_out_is_a_query_and_never_a_deviation(advisor, left_out):
    block, key = left_out
    bid = reviewed(advisor, example("FV-001"), merged(LIQUID_BID, {block: {key: None}, "claims": []}))
    is_detail = key in ("fd", "plug", "port", "seat", "thrust")  # in this cool and quiet service
    assert bid.verdict == ("compliant" if is_detail else "open_queries")
    assert not is_detail or any(each.after_order for each in bid.findings)


def test_a_typical_value_only_indicates(advisor):
    bare = {"valve": {"style": "globe", "size": "6 in", "rated_cv": 200, "characteristic": "linear"}}
    loud = [each for each in reviewed(advisor, example("PV-001"), bare).findings if each.rule == "noise.limit"]
    assert [each.severity for each in loud] == ["query"]
    assert "typical values" in str(loud[0].message)


def test_an_unknown_vapor_pressure_is_never_a_pass(advisor):
    assert (
        reviewed(
            advisor, varied(example("FV-001"), fluid={"vapor_pressure": None}), {**LIQUID_BID, "claims": []}
        ).verdict
        == "open_queries"
    )


def bids(**terms):
    return [
        Proposal.parse({"vendor": vendor, "tag": "fv 001", **merged(LIQUID_BID, changes)})
        for vendor, changes in terms.items()
    ]


def ranking(advisor, proposals):
    return "".join(each.vendor for each in advisor.review(example("FV-001"), proposals).proposals)


def test_bids_rank_by_verdict_merit_price_and_delivery(advisor):
    proposals = bids(
        a={"price": "1 USD", "actuator": {"fail": "closed"}},
        b={"price": "2 USD", "valve": {"leakage_class": None}},
        c={"price": "3 USD", "valve": {"rated_cv": 170}, "claims": []},
        d={},
        e={"price": "9000 USD", "delivery_weeks": 4},
        f={"price": "8000 USD", "delivery_weeks": 20},
        g={"price": "8000 USD", "delivery_weeks": 10},
    )
    assert ranking(advisor, proposals) == "gfedcba"


def test_currencies_are_compared_only_through_a_given_rate(advisor):
    proposals = bids(a={"price": "9000 USD"}, b={"price": "8000 EUR"})
    assert ranking(advisor, proposals) == "ab"
    assert "price" in [each.field for each in advisor.review(example("FV-001"), proposals).assumptions]
    for rates, order in (({"EUR": "1.05 USD"}, "ba"), ({"EUR": "1.2 USD"}, "ab"), ({"USD": "0.95 EUR"}, "ba")):
        assert ranking(Advisor(advisor.catalogs, Policy(exchange_rates=rates)), proposals) == order


def test_tags_not_bid_and_bids_for_unknown_tags(advisor):
    proposals = [*bids(a={}), Proposal(vendor="b", tag="FV-999")]
    assert advisor.review(example("FV-001"), proposals).not_bid == ("b",)
    assert [(each.vendor, each.tag) for each in unknown_bids(["FV-001"], proposals)] == [("b", "FV-999")]
