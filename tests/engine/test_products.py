"""Real products in a selection, a check and a review."""

import pytest

from tests.support.services import WATER, example, varied
from valvewise import InputError, Policy, Proposal
from valvewise.engine.advisor import Advisor

HEATING = {"air_supply": "none", "design": {"pressure": "6 barg", "pressure_class": "PN 16", "temperature": "60 degC"}}


def with_policy(advisor, **keys):
    return Advisor(advisor.catalogs, Policy(**keys))


def only(advisor, *names):
    return Advisor([catalog for catalog in advisor.catalogs if catalog.name in names])


def said(valve, rule):
    return [(finding.severity, str(finding.message)) for finding in valve.findings if finding.rule == rule]


def test_the_books_liquid_services_lead_with_named_products(advisor):
    plain, cavitating = (advisor.select(example(tag)).candidates[0] for tag in ("FV-001", "FV-002"))
    assert (plain.maker, plain.size_in, plain.pressure_class, plain.trim) == ("Fisher", 4, 300, "standard")
    assert (cavitating.maker, cavitating.trim, cavitating.trim_name) == (
        "Fisher",
        "anti_cavitation",
        "Cavitrol III 2-stage",
    )
    assert str(cavitating.description).startswith("Fisher ET, Cavitrol III 2-stage: ")
    for valve in (plain, cavitating):
        assert not any(word in str(valve.neutral_description) for word in ("Fisher", "Cavitrol", valve.model))
        assert "class 300" in str(valve.neutral_description)
        assert any("second hand" in str(each.reason) for each in valve.assumptions)


@pytest.mark.parametrize(
    ("tag", "pressure_class", "size", "trim"),
    [("FV-001", 300, 4, "standard"), ("FV-002", 300, 4, "anti_cavitation"), ("PV-001", 600, 6, "low_noise")],
)
def test_a_neutral_selection_keeps_the_books_answers_and_names_no_maker(advisor, tag, pressure_class, size, trim):
    result = with_policy(advisor, neutral=True).select(example(tag))
    first = result.candidates[0]
    assert (first.pressure_class, first.size_in, first.trim) == (pressure_class, size, trim)
    shown = result.model_copy(update={"catalogs": (), "trace": ()}).to_json().decode().casefold()
    assert "fisher-" not in shown and "fisher e" not in shown
    assert {each.catalog for each in (*result.candidates, *result.rejected.nearest)} == {"generic"}


def test_a_neutral_selection_needs_the_generic_catalog(advisor):
    with pytest.raises(InputError, match="Add the catalog generic"):
        Advisor(only(advisor, "fisher").catalogs, Policy(neutral=True)).select(example("FV-001"))


def test_only_approved_makers_are_ranked(advisor):
    result = with_policy(advisor, approved_makers=["spirax", "Samson"]).select(example("FV-001"), top=20)
    assert {valve.maker for valve in result.candidates} <= {None, "Spirax Sarco"}
    assert "has any of: Samson" in next(
        str(each.reason) for each in result.assumptions if each.field == "approved_makers"
    )
    approving = with_policy(advisor, approved_makers=["Emerson (Fisher)"])
    assert approving.select(example("FV-001")).candidates[0].maker == "Fisher"


def test_a_heating_valve_meets_water_and_never_a_hydrocarbon(advisor):
    heating = only(advisor, "danfoss", "siemens")
    assert heating.select(varied(WATER, **HEATING, shutoff={"pressure_drop": "2 bar"})).candidates[0].maker
    unknown = {"name": "product 7", "specific_gravity": 1, "vapor_pressure": "0.02 bara"}
    for fluid in ({**unknown, "name": "diesel", "specific_gravity": 0.84}, unknown):
        result = heating.select(varied(WATER, **HEATING, fluid=fluid))
        assert not result.candidates
        assert all("style.made_for" in {f.rule for f in miss.findings} for miss in result.rejected.nearest)


def test_what_is_unstated_is_one_line_that_costs_points_only_near_a_limit(advisor):
    def first(**changes):
        return only(advisor, "fisher").explain(varied(WATER, **changes), "EZ").alternative.candidate

    mild, hot = first(), first(design={"temperature": "410 degC", "pressure": "10 barg"})
    ((severity, line),) = said(mild, "rating.unstated")
    assert (severity, "a body of A216 WCB" in line, "queries" in mild.score_terms) == ("note", True, False)
    ((severity, line),) = said(hot, "rating.unstated")
    assert (severity, "service at 410 °C" in line.partition("Also")[0]) == ("query", True)
    assert hot.score_terms["queries"] < 0


def test_an_unusual_alloy_is_asked_about_and_gives_a_product_no_lead(advisor):
    service = varied(WATER, design={"material": "Monel"})
    assert advisor.select(service).candidates[0].provenance == "generic"
    ((severity, line),) = said(only(advisor, "fisher").select(service).candidates[0], "rating.unstated")
    assert (severity, "M35-1" in line.partition("Also")[0]) == ("query", True)


def test_noise_from_assumed_holes_is_marked_as_indicative(advisor):
    valve = advisor.select(example("FV-002")).candidates[0]
    assert "only indicative" in said(valve, "rating.unstated")[0][1]
    assert "valve.hole_diameter" in {each.field for each in valve.assumptions}


@pytest.mark.parametrize("function", ["mixing", "diverting"])
def test_a_three_way_valve_is_sized_on_its_weaker_path(advisor, function):
    valve = only(advisor, "fisher").select(varied(WATER, function=function)).candidates[0]
    entry = next(each for catalog in advisor.catalogs for each in catalog.entries if each.id == valve.id)
    assert entry.function == function
    halfway = [point.cv for point in entry.curve if point.travel == 0.5]
    assert (len(halfway), dict(valve.cv_curve)[50]) == (2, pytest.approx(min(halfway)))


def test_a_product_is_checked_in_the_class_that_is_asked_for(advisor):
    valve = advisor.size(varied(WATER, valve={"id": "fisher-ez-3in-cv114-equal"})).candidates[0]
    assert (valve.leakage_class, valve.materials.seat, valve.acceptable) == ("IV", "metal", True)


def bid(advisor, **valve):
    proposal = Proposal.parse({"vendor": "V", "tag": "FV-001", "valve": {"size": "4 in", **valve}})
    return advisor.review(example("FV-001"), [proposal]).proposals[0].offer


@pytest.mark.parametrize(
    "named",
    [
        {"model": "Fisher ET"},
        {"maker": "Emerson Fisher", "model": "easy-e ET + 667"},
        {"model": "ET"},
        {"id": "FISHER-ET"},
    ],
)
def test_a_bid_takes_its_missing_factors_from_its_models_table(advisor, named):
    offer = bid(advisor, **named, rated_cv=224)
    assert (offer.fl, offer.xt, offer.characteristic, offer.plug) == (0.82, 0.716, "equal_percentage", "balanced")
    ((severity, line),) = said(offer, "claim.catalog")
    assert (severity, "Fisher ET" in line, "FL, xT" in line) == ("note", True, True)
    # What is ordered is still for the bid to say.
    assert {"pressure_class", "leakage_class", "body_material"} <= set(offer.unstated)
    assert "fl" not in offer.unstated


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ({"rated_cv": 290, "characteristic": "linear"}, "290 is stated, where the table of Fisher ET"),
        ({"rated_cv": 236, "fl": 0.92}, "0.92 is stated"),
        ({"rated_cv": 236, "pressure_class": 900}, "900 is stated"),
        ({"rated_cv": 236, "size": "5 in"}, "5 in is stated"),
    ],
)
def test_a_claim_that_the_catalog_contradicts_is_a_query(advisor, stated, words):
    queries = [
        line
        for severity, line in said(bid(advisor, model="Fisher ET", **stated), "claim.catalog")
        if severity == "query"
    ]
    assert len(queries) == 1 and words in queries[0]


def test_a_trims_name_picks_its_table(advisor):
    offer = bid(advisor, model="Fisher ET with Cavitrol III 2-stage", rated_cv=69)
    assert (offer.trim, offer.stages, offer.fl) == ("anti_cavitation", 2, 0.98)
    assert bid(advisor, model="V300", rated_cv=534).fl == 0.64


@pytest.mark.parametrize("named", [{"maker": "Samson", "model": "ET"}, {"model": "Acme ES 400"}, {"model": "21000"}])
def test_another_makers_model_of_the_same_letters_takes_nothing(advisor, named):
    offer = bid(advisor, **named, style="globe", rated_cv=224)
    assert (said(offer, "claim.catalog"), "fl" in offer.unstated) == ([], True)
