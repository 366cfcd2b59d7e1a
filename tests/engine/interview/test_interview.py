import random
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from tests.support.house_rules import STAMP, policy_with
from tests.support.interviews import BOOK, COOLING_WATER, asked, from_file, played
from tests.support.services import example, varied
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem
from valvewise.engine.advisor import Advisor
from valvewise.engine.interview import plant_questions, process_questions, reasoning
from valvewise.engine.interview.files import read_unfinished, service_file, unfinished_file
from valvewise.engine.interview.questions import Question
from valvewise.engine.interview.session import Interview
from valvewise.engine.rule_list import list_rules
from valvewise.intake.services import Upload, read_services

SPANISH = Locale(Language.ES)
GAS = {
    **COOLING_WATER,
    "fluid.name": "natural gas",
    "fluid.phase": "gas",
    "fluid.molar_mass": "19.5",
    "case.normal.flow": "4500 Nm3/h",
}
LIQUID = {**COOLING_WATER, "fluid.phase": "liquid"}
OIL = {
    **LIQUID,
    "fluid.name": "product K",
    "fluid.specific_gravity": "880 kg/m3",
    "fluid.vapor_pressure": "0.1 bara",
}
MIXTURE = {
    **OIL,
    "fluid.phase": "two-phase",
    "fluid.gas.name": "product G",
    "fluid.gas.molar_mass": "sg 0.7",
    "case.normal.gas_flow": "300 Nm3/h",
}
VENT = {**GAS, "case.normal.p2": "0 barg", "case.normal.flow": "300 Nm3/h"}


@pytest.fixture(autouse=True)
def runs_kept_between_tests(monkeypatch):
    """Most tests pass through the same few services."""
    monkeypatch.setattr(reasoning.Reasoner, "_KEPT", 2000)


def headlines(interview):
    return {str(each.headline) for each in interview.conclusions if each.headline}


def refusal(interview, typed, locale=None):
    with pytest.raises(InputError) as raised:
        interview.answer(typed, locale or Locale())
    return raised.value.text()


@pytest.mark.parametrize("name", BOOK)
def test_book_cases_give_the_result_of_their_files(advisor, name):
    service = played(advisor, BOOK[name]).service()
    assert advisor.select(service).to_json() == advisor.select(example(name.upper())).to_json()


@pytest.mark.parametrize(
    ("p1", "p2"), [("5 barg", "4 barg"), ("10 barg", "0 barg"), ("30 barg", "28 barg"), ("8 barg", "3 barg")]
)
def test_cooling_water_takes_at_most_nine_questions(advisor, p1, p2):
    interview = played(advisor, {**COOLING_WATER, "case.normal.p1": p1, "case.normal.p2": p2})
    assert len(asked(interview)) <= 9
    assert interview.service().shutoff.fail == "open"


def test_every_question_names_a_rule_and_explains_itself(advisor):
    rules = {rule.id for rule in list_rules().rules}
    fixed = [each for module in (plant_questions, process_questions) for each in vars(module).values()]
    steps = [step for answers in (BOOK["fv-001"], MIXTURE, GAS) for step in played(advisor, answers).steps]
    questions = [each for each in fixed if isinstance(each, Question)] + [step.question for step in steps]
    assert {question.rule for question in questions} <= rules
    assert all(each.examples or each.choices for each in questions if each.key != "refine")
    requirements = advisor.select(example("FV-001")).requirements
    assert {*reasoning.headlines_of(requirements), *reasoning.QUIET} <= rules


@pytest.mark.parametrize(
    ("answers", "wanted", "unwanted"),
    [
        (COOLING_WATER, [], ["fluid.phase", "fluid.concentration", "fluid.released_gas", "design.pressure"]),
        ({**LIQUID, "fluid.name": "rich amine", "case.normal.p1": "60 barg"}, ["fluid.released_gas"], []),
        ({**LIQUID, "fluid.name": "caustic"}, ["fluid.concentration"], ["fluid.released_gas"]),
        ({**LIQUID, "fluid.name": "caustic 50 %"}, [], ["fluid.concentration", "fluid.phase"]),
        ({**LIQUID, "tag": "LV-101 nivel, con arena"}, ["fluid.traits"], []),
        ({**LIQUID, "tag": "LV-101 nivel del tanque"}, [], ["fluid.traits"]),
        (GAS, ["design.fire_safe"], ["fluid.vapor_pressure", "vent"]),
        (VENT, ["vent"], []),
        ({**GAS, "fluid.name": "nitrogen"}, [], ["fluid.molar_mass", "fluid.compressibility", "design.fire_safe"]),
        (OIL, ["fluid.vapor_pressure", "fluid.traits", "pipe.material"], ["fluid.molar_mass", "design.fire_safe"]),
        ({**OIL, "fluid.vapor_pressure": ""}, [], ["fluid.critical_pressure"]),
        ({**OIL, "fluid.traits": "1, corrosive"}, ["design.fire_safe", "design.material"], []),
        ({**OIL, "case.normal.temperature": "-20 C"}, ["design.min_temperature"], []),
        (MIXTURE, ["fluid.gas.molar_mass", "case.normal.gas_flow"], []),
        ({**COOLING_WATER, "refine": "fluid.traits", "fluid.traits": "flammable"}, ["design.fire_safe"], []),
        (BOOK["pv-001"], ["noise_limit"], ["fluid.phase", "fluid.traits"]),
    ],
)
def test_it_asks_only_what_matters(advisor, answers, wanted, unwanted):
    interview = played(advisor, answers)
    assert set(wanted) <= set(asked(interview))
    assert not set(unwanted) & set(asked(interview))
    assert not advisor.select(interview.service()).errors


@pytest.mark.parametrize(
    ("answers", "key", "typed", "figure", "expected"),
    [
        # 0.9 × 16.043 + 0.06 × 30.069 + 0.04 × 44.010
        (GAS, "fluid.molar_mass", "metano 90,000; etano 6,000; CO2 4,000", "molar_mass", 18.003),
        ({**GAS, "fluid.name": "stream 7"}, "fluid.molar_mass", "5 % H2S, 95 % methane", "molar_mass", 16.945),
        (MIXTURE, "fluid.gas.molar_mass", "nitrogen 50 %, hydrogen balance", "molar_mass", 15.015),
        (OIL, "fluid.specific_gravity", "sg 0.9", "liquid_density_kg_m3", 899.1),
    ],
)
def test_a_composition_stands_for_the_figures_that_follow_from_it(advisor, answers, key, typed, figure, expected):
    interview = played(advisor, {**answers, key: typed, "refine": key})
    [case] = advisor.select(interview.service(), 1).process.cases
    assert getattr(case, figure) == pytest.approx(expected, rel=1e-3)
    assert "add up to 96" in refusal(interview.at(key), "methane 90, ethane 6")


def test_a_case_at_another_temperature_has_its_own_vapor_pressure(advisor):
    answers = {**BOOK["fv-001"], "case.max.temperature": "45 C", "case.max.vapor_pressure": "12 bara"}
    cases = played(advisor, answers).service().cases
    assert [case.vapor_pressure for case in cases] == [None, None, pytest.approx(12e5)]


def test_conclusions_come_as_soon_as_their_grounds_and_no_sooner(advisor):
    cavitates = "This will cavitate in an ordinary valve"
    assert headlines(played(advisor, BOOK["fv-002"], "fluid.vapor_pressure")) == set()
    early = played(advisor, {**COOLING_WATER, "case.normal.p1": "20 barg", "case.normal.p2": "0 barg"}, "pipe.inlet")
    assert headlines(early) == {cavitates}
    assert "size.half_line" not in {each.finding.rule for each in early.conclusions}
    assert headlines(played(advisor, BOOK["fv-002"], "design.pressure")) == {cavitates}
    assert headlines(played(advisor, BOOK["fv-002"], "shutoff.fail")) == {cavitates, "Class 300", "Body of A216 WCB"}
    before_any_case = played(advisor, {**OIL, "fluid.traits": "sour"}, "case.normal.flow").with_answers(
        {"fluid.traits": "sour"}
    )
    assert [each.finding.rule for each in before_any_case.conclusions] == ["material.sour", "material.low_emission"]


def test_every_conclusion_at_the_end_is_in_the_result(advisor):
    interview = played(advisor, BOOK["pv-001"])
    assert {"Class 600", "An ordinary valve would be too loud"} <= headlines(interview)
    assert {each.finding for each in interview.conclusions} <= set(advisor.select(interview.service()).trace)


def test_changing_an_answer_withdraws_the_conclusions_that_rested_on_it(advisor):
    changed = played(advisor, BOOK["fv-002"]).at("case.min.p2").answer("18 bara")
    assert changed.question is None
    assert "This will cavitate in an ordinary valve" not in headlines(changed)
    assert "Class 300" not in headlines(changed.without("design.pressure"))


def test_another_fluid_withdraws_the_properties_but_keeps_the_rest(advisor):
    interview = played(advisor, {**OIL, "fluid.traits": "flammable", "design.fire_safe": "yes"})
    water = interview.at("fluid.name").answer("water")
    assert water.question is None
    assert water.service().fluid.as_data() == {"name": "water", "phase": "liquid"}
    assert water.service().design.fire_safe is None
    assert water.at("fluid.name").answer("solvent K").answer("liquid").question.key == "fluid.specific_gravity"
    assert interview.at("fluid.name").answer("product K").answers == interview.answers
    assert interview.at("case.normal.temperature").answer("90 C").question.key == "fluid.vapor_pressure"


def test_a_vapor_pressure_does_not_pass_to_a_new_first_case(advisor):
    interview = played(advisor, OIL).at("cases").answer("hot, normal")
    for typed in ("20 m3/h", "5 barg", "4 barg", "120 C"):
        interview = interview.answer(typed)
    assert str(interview.question.prompt) == "What is the liquid's vapor pressure at 120 C?"


def test_an_answer_that_a_change_contradicts_is_asked_again(advisor):
    changed = played(advisor, BOOK["fv-001"]).at("case.max.p1").answer("40 bara")
    assert (changed.question.key, changed.earlier_answer) == ("design.pressure", "30 barg")
    assert "above the design pressure" in str(changed.problems[0].message)
    assert changed.answer("45 barg").problems == ()


def test_cases_that_were_spoilt_in_the_file_are_asked_again(advisor):
    interview = Interview(advisor, {**COOLING_WATER, "cases": "max, max"})
    assert "different names" in str(interview.problems[0].message)
    assert interview.answer("one case").question is None


def test_a_phase_that_was_implied_can_be_changed(advisor):
    interview = played(advisor, COOLING_WATER).at("fluid.phase").answer("two-phase")
    assert interview.question.key == "fluid.gas.name"


def test_the_assumption_that_is_shown_is_the_one_that_is_used(advisor):
    interview = played(advisor, COOLING_WATER).at("design.pressure")
    assert Locale().text(interview.fallback(interview.question).value) == "6.7 barg"  # 5 barg and the policy's 1.7 bar
    result = advisor.select(played(advisor, COOLING_WATER).service())
    assert result.requirements.design_pressure_pag == pytest.approx(6.7e5)


def test_the_fail_action_is_never_guessed(advisor):
    interview = played(advisor, COOLING_WATER, "shutoff.fail")
    assert interview.fallback(interview.question) is None
    assert "Nothing can be assumed" in refusal(interview, "I don't know")
    result = advisor.select(interview.answer("not decided yet").service())
    assert result.requirements.fail is None
    assert "fail_action.missing" in {each.rule for each in result.candidates[0].findings if each.severity == "query"}


@pytest.mark.parametrize(
    ("answers", "key", "typed", "said"),
    [
        (COOLING_WATER, "case.normal.flow", "80", "has no unit"),
        (COOLING_WATER, "case.normal.flow", "", "Nothing can safely be assumed"),
        (COOLING_WATER, "case.normal.flow", "-3 m3/h", "out of range"),
        (COOLING_WATER, "case.normal.flow", "1.500 kg/h", "Write 1500 or 1.5."),
        (COOLING_WATER, "case.normal.flow", "80 Nm3/h", "is a gas flow"),
        (COOLING_WATER, "case.normal.p1", "5 bar", "gauge or absolute"),
        (COOLING_WATER, "case.normal.p2", "6 barg", "is not below p1"),
        (COOLING_WATER, "case.normal.p2", "dp 9 bar", "between zero and p1"),
        (COOLING_WATER, "case.normal.temperature", "200 C", "boils at the inlet"),
        (COOLING_WATER, "design.temperature", "20 C", "above the design temperature"),
        (COOLING_WATER, "pipe.inlet", "7 in", "not a nominal size"),
        (COOLING_WATER, "cases", "7", "not one of the choices"),
        (COOLING_WATER, "cases", "max, máximo", "different names"),
        (COOLING_WATER, "tag", "x" * 600, "too long"),
        (GAS, "case.normal.flow", "4500 m3/h", "ambiguous for a gas"),
        (OIL, "fluid.vapor_pressure", "9 bara", "boils at the inlet"),
        (OIL, "fluid.traits", "1, sticky", '"sticky" is not one of the choices'),
        ({**OIL, "fluid.name": "solvent K"}, "case.normal.temperature", "saturated", "needs a known fluid"),
    ],
)
def test_a_wrong_answer_is_refused_at_once(advisor, answers, key, typed, said):
    interview = played(advisor, answers, key)
    assert said in refusal(interview if interview.question else interview.at(key), typed)


def test_answers_take_any_unit_and_spanish(advisor):
    interview = Interview(advisor)
    for typed in ["TV-1", "agua", "352,2 gpm", "72,52 psig", "caída 1 bar", "86 °F", "DN100"]:
        interview = interview.answer(typed, SPANISH)
    interview = interview.at("design.pressure").answer("no lo sé", SPANISH).answer("abre por fallo", SPANISH)
    ours, metric = (advisor.select(each.service()) for each in (interview, played(advisor, COOLING_WATER)))
    assert ours.candidates[0].id == metric.candidates[0].id
    assert ours.candidates[0].cases[0].cv == pytest.approx(metric.candidates[0].cases[0].cv, rel=1e-3)
    assert "Write 4525 or 4.5250" in refusal(played(advisor, GAS, "case.normal.flow"), "4.525 Nm3/h", SPANISH)


def test_a_leakage_class_goes_by_its_own_number(advisor):
    interview = played(advisor, OIL, "shutoff.leakage_class")
    assert [interview.answer(typed).answers["shutoff.leakage_class"] for typed in ("4", "v", "2")] == ["IV", "V", "II"]


def test_a_slip_in_a_fluids_name_is_put_right_or_kept(advisor):
    interview = played(advisor, {"fluid.name": "nitrogn"}, "fluid.meant")
    assert interview.answer("1").answers["fluid.name"] == "nitrogen"
    assert interview.answer("1", SPANISH).answers["fluid.name"] == "nitrógeno"
    assert interview.answer("no").answer("gas").question.key == "fluid.molar_mass"


@pytest.mark.parametrize(
    ("key", "typed", "kept"),
    [
        ("tag", "FV-101 feed pump recirculation", {"tag": "FV-101", "description": "feed pump recirculation"}),
        ("tag", "FV 101: boiler blowdown", {"tag": "FV 101", "description": "boiler blowdown"}),
        ("tag", "CO2 vent", {"tag": "", "description": "CO2 vent"}),
        ("tag", "10 FV 101 A", {"tag": "10 FV 101 A"}),
        ("tag", "FV-101 A", {"tag": "FV-101 A"}),
        ("case.normal.p2", "4", {"case.normal.p2": "4 barg"}),
        ("case.normal.p2", "dp 1,5", {"case.normal.p2": "dp 1,5 bar"}),
        (
            "case.normal.flow",
            "80/20 m3/h",
            {"cases": "max, min", "case.max.flow": "80 m3/h", "case.min.flow": "20 m3/h"},
        ),
        (
            "case.normal.flow",
            "fill 2 t/h; run 9 m3/h",
            {"cases": "fill, run", "case.fill.flow": "2 t/h", "case.run.flow": "9 m3/h"},
        ),
        ("pipe.inlet", '4" sch 40', {"pipe.inlet": '4"', "pipe.schedule": "40"}),
        ("pipe.inlet", "1 1/2 in XS", {"pipe.inlet": "1 1/2 in", "pipe.schedule": "XS"}),
        (
            "pipe.inlet",
            "DN100 x DN150 céd. 80 inox",
            {"pipe.inlet": "DN100", "pipe.outlet": "DN150", "pipe.schedule": "80", "pipe.material": "stainless_steel"},
        ),
    ],
)
def test_one_reply_may_say_more_or_less(advisor, key, typed, kept):
    before = played(advisor, COOLING_WATER, key)
    assert dict(before.answer(typed).answers.items() - before.answers.items()) == kept


def test_three_cases_take_as_many_replies_as_one(advisor):
    interview = played(advisor, COOLING_WATER, "case.normal.flow").answer("20 / 60 / 80 m3/h").answer("6 barg")
    assert "one figure for each case" in refusal(interview, "3 / 4")
    interview = interview.answer("dp 3 / 2 / 1").answer("30 C").answer("4 in").answer("open")
    cases = [(each.name, each.flow.text, each.p1.text, each.pressure_drop.text) for each in interview.service().cases]
    assert cases == [
        ("min", "20 m3/h", "6 barg", "3 bar"),
        ("normal", "60 m3/h", "6 barg", "2 bar"),
        ("max", "80 m3/h", "6 barg", "1 bar"),
    ]


def test_a_question_is_asked_for_what_hangs_on_it_or_else_listed(advisor):
    """ASME B16.34: carbon steel in class 150 holds 19.6 barg, which twice 12 barg passes and twice 5 barg does not."""
    interview = played(
        advisor, {**COOLING_WATER, "case.normal.p1": "12 barg", "case.normal.p2": "11 barg"}, "design.pressure"
    )
    assert interview.rule(interview.question).id == "data.design_pressure"
    stake = next(interview.stakes(interview.question))
    assert Locale().text(stake.answer) == "24 barg"
    assert "Pressure class: class 300 instead of class 150" in map(str, stake.changes)
    assert interview.answer("24").outcome.changes_from(interview.outcome) == stake.changes
    assert "design.pressure" in [question.key for question, _ in played(advisor, COOLING_WATER).assumed()]


def test_a_house_rule_asks_and_its_answer_is_kept(advisor, tmp_path):
    ours, key = Advisor(advisor.catalogs, policy_with(tmp_path, STAMP)), "answers.in_boiler_limits"
    interview = played(ours, BOOK["pv-001"], key)
    assert interview.rule(interview.question).id == "house.asme_stamp"
    assert [list(map(str, each.changes)) for each in interview.stakes(interview.question)] == [
        ["Order it with a code stamp."]
    ]
    assert "not one of the choices" in refusal(interview, "perhaps")
    done = interview.answer("sí", SPANISH).answer("closed")
    assert done.service().answers == {"in_boiler_limits": "yes"}
    assert done.at(key).answer("").service().answers == {}
    assert key not in asked(played(ours, COOLING_WATER))


NAMED = [each["service"] for each in YAML(typ="safe").load(Path(__file__).parents[2] / "kb/applications/named.yaml")]


@pytest.mark.parametrize("service", NAMED[::13], ids=lambda service: service["tag"])
def test_an_interview_answered_from_a_file_reaches_its_first_choice(advisor, service):
    assert from_file(advisor, service).outcome.headline == advisor.select(varied(service), 1).candidates[0].name


def test_the_finished_file_reads_back_as_the_same_service(advisor):
    odd = {
        **COOLING_WATER,
        "tag": "007",
        "case.normal.flow": "80.125 m3/h",
        "refine": "description",
        "description": "a: #b",
    }
    for answers in (odd, MIXTURE, VENT):
        service = played(advisor, answers).service()
        for name in ("a.yaml", "a.json"):
            content = service_file(service, as_json=name.endswith("json"))
            assert read_services(Upload(name, content)).items == (service,)


FIRST_FORMAT = """\
# An unfinished interview. Go on with: valvewise interview --resume FILE
interview: 1
answers:
  tag: '007'
  fluid.name: brine
  fluid.phase: liquid
  fluid.specific_gravity: '1.10'
  fluid.traits: corrosive, slurry
  cases: min, max
  case.min.flow: 20 m3/h
  case.min.p1: 5 barg
  case.min.p2: dp 2 bar
  case.min.temperature: 30 C
  fluid.vapor_pressure: 0.04 bara
  fluid.critical_pressure: ''
  fluid.viscosity: ''
  case.max.flow: 80 m3/h
  case.max.p1: 5 barg
  case.max.p2: 4 barg
  case.max.temperature: ''
  pipe.inlet: 4 in
  pipe.material: stainless_steel
  design.material: A351 CF8M
  design.pressure: 10 barg
  design.temperature: ''
  shutoff.fail: undecided
  shutoff.pressure_drop: 8 bar
  shutoff.leakage_class: IV
  refine: air_supply, description
  air_supply: none
"""


def test_a_file_of_the_first_format_opens_whole(advisor):
    """Users have files like this. Never edit it to make this test pass: convert on reading."""
    answers = read_unfinished(FIRST_FORMAT, "a.yaml")
    interview = Interview(advisor, answers)
    assert asked(interview) == list(answers)
    interview = interview.answer("Brine")
    while interview.question:
        interview = interview.answer("")
    service = interview.service()
    assert (service.tag, service.description, service.air_supply, len(service.cases)) == ("007", "Brine", "none", 2)
    for as_json in (False, True):
        assert read_unfinished(unfinished_file(answers, SPANISH, as_json=as_json).decode(), "a") == answers


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("interview: 2\nanswers: {}", "later release"),
        ("interview: 1\nanswers: [a]", "not the answers"),
        ("interview: 1\nanswers: {tag: {a: b}}", "not the answers"),
        ("interview: 1\nanswers: {tag: 'cut", "not the answers"),
    ],
)
def test_a_damaged_file_is_refused_by_name(text, said):
    with pytest.raises(InputError, match=rf"a\.yaml.*{said}"):
        read_unfinished(text, "a.yaml")


def test_any_walk_of_answers_and_changes_ends_in_a_service_or_a_refusal(advisor):
    pool = [answer for each in (OIL, GAS, MIXTURE, BOOK["pv-001"]) for answer in each.values()]
    pool += ["", "1", "2", "3", "4", "all", "yes", "{x}", "saturated", "1e9 bara", "0 K", "none", "²"]
    finished = 0
    for seed in range(4):
        chance, interview = random.Random(seed), Interview(advisor)
        plan = chance.choice([OIL, GAS, MIXTURE, COOLING_WATER, BOOK["pv-001"]])
        for _ in range(40):
            if interview.steps and (interview.question is None or chance.random() < 0.08):
                finished += interview.question is None and bool(interview.service())
                key = chance.choice(interview.steps).question.key
                interview = chance.choice([interview.at, interview.without])(key)
            if (question := interview.question) is None:
                continue
            shown = [*interview.conclusions, question.prompt, question.example(UnitSystem.US)]
            assert all(shown) and all(SPANISH.text(interview.shown(step)) for step in interview.steps)
            try:
                interview = interview.answer(
                    chance.choice(pool) if chance.random() < 0.2 else plan.get(question.key, "")
                )
            except InputError as error:
                assert error.text(SPANISH)
    assert finished > 1
