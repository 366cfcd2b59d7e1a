import random

import pytest

from tests.support.interviews import BOOK, COOLING_WATER, asked, played
from tests.support.services import example
from valvewise.domain.errors import InputError
from valvewise.domain.messages import Language, Locale, UnitSystem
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
OIL = {
    **COOLING_WATER,
    "fluid.name": "lube oil",
    "fluid.phase": "liquid",
    "fluid.specific_gravity": "880 kg/m3",
    "fluid.vapor_pressure": "0.1 bara",
}
MIXTURE = {
    **OIL,
    "fluid.phase": "two-phase",
    "fluid.gas.name": "off-gas",
    "fluid.gas.molar_mass": "sg 0.7",
    "case.normal.gas_flow": "300 Nm3/h",
}
VENT = {**GAS, "case.normal.p2": "0 barg", "case.normal.flow": "300 Nm3/h"}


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


@pytest.mark.parametrize(("p1", "p2"), [("5 barg", "4 barg"), ("10 barg", "0 barg"), ("30 barg", "28 barg")])
def test_cooling_water_takes_at_most_twelve_questions(advisor, p1, p2):
    interview = played(advisor, {**COOLING_WATER, "case.normal.p1": p1, "case.normal.p2": p2})
    assert len(asked(interview)) <= 12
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
        (COOLING_WATER, [], ["fluid.phase", "fluid.specific_gravity", "fluid.vapor_pressure", "design.fire_safe"]),
        (GAS, ["fluid.molar_mass", "design.fire_safe", "pipe.outlet"], ["fluid.vapor_pressure", "vent"]),
        (VENT, ["vent", "intermittent"], []),
        ({**GAS, "fluid.name": "nitrogen"}, [], ["fluid.molar_mass", "fluid.compressibility", "design.fire_safe"]),
        (OIL, ["fluid.vapor_pressure", "fluid.viscosity"], ["fluid.molar_mass", "design.fire_safe", "intermittent"]),
        ({**OIL, "fluid.vapor_pressure": ""}, [], ["fluid.critical_pressure"]),
        ({**OIL, "fluid.traits": "1, corrosive"}, ["design.fire_safe", "design.material"], []),
        ({**OIL, "case.normal.temperature": "-40 C"}, ["design.min_temperature"], []),
        (MIXTURE, ["fluid.gas.molar_mass", "case.normal.gas_flow", "fluid.gas.compressibility"], []),
        ({**COOLING_WATER, "refine": "fluid.traits", "fluid.traits": "flammable"}, ["design.fire_safe"], []),
        (BOOK["pv-001"], ["noise_limit", "pipe.schedule"], ["fluid.phase", "fluid.traits"]),
    ],
)
def test_it_asks_only_what_matters(advisor, answers, wanted, unwanted):
    interview = played(advisor, answers)
    assert set(wanted) <= set(asked(interview))
    assert not set(unwanted) & set(asked(interview))
    assert not advisor.select(interview.service()).errors


def test_a_case_at_another_temperature_has_its_own_vapor_pressure(advisor):
    answers = {**BOOK["fv-001"], "case.max.temperature": "45 C", "case.max.vapor_pressure": "12 bara"}
    cases = played(advisor, answers).service().cases
    assert [case.vapor_pressure for case in cases] == [None, None, pytest.approx(12e5)]


def test_conclusions_come_as_soon_as_their_grounds_and_no_sooner(advisor):
    cavitates = "This will cavitate in an ordinary valve"
    assert headlines(played(advisor, BOOK["fv-002"], "fluid.vapor_pressure")) == set()
    early = played(advisor, BOOK["fv-002"], "case.normal.flow")
    assert headlines(early) == {cavitates}
    assert "size.half_line" not in {each.finding.rule for each in early.conclusions}
    assert headlines(played(advisor, BOOK["fv-002"], "design.temperature")) == {cavitates}
    assert headlines(played(advisor, BOOK["fv-002"], "shutoff.fail")) == {cavitates, "Class 300", "Body of A216 WCB"}
    before_any_case = played(advisor, {**OIL, "fluid.traits": "sour"}, "cases")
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
    assert interview.at("fluid.name").answer("lube oil").answers == interview.answers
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


def test_a_phase_that_was_implied_can_be_changed(advisor):
    interview = played(advisor, COOLING_WATER).at("fluid.phase").answer("two-phase")
    assert interview.question.key == "fluid.gas.name"


def test_the_assumption_that_is_shown_is_the_one_that_is_used(advisor):
    interview = played(advisor, COOLING_WATER, "design.pressure")
    assert Locale().text(interview.fallback(interview.question).value) == "6.7 barg"  # 5 barg and the policy's 1.7 bar
    result = advisor.select(played(advisor, COOLING_WATER).service())
    assert result.requirements.design_pressure_pag == pytest.approx(6.7e5)


def test_the_fail_action_is_never_guessed(advisor):
    interview = played(advisor, COOLING_WATER, "shutoff.fail")
    assert interview.fallback(interview.question) is None
    assert "Nothing can be assumed" in refusal(interview, "I don't know")
    result = advisor.select(interview.answer("not decided yet").answer("").service())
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
    assert said in refusal(played(advisor, answers, key), typed)


def test_answers_take_any_unit_and_spanish(advisor):
    interview = Interview(advisor)
    for typed in ["TV-1", "agua", "un solo caso", "352,2 gpm", "72,52 psig", "caída 1 bar", "86 °F", "DN100"]:
        interview = interview.answer(typed, SPANISH)
    for typed in ["no lo sé", "no sé", "abre por fallo", "ninguno"]:
        interview = interview.answer(typed, SPANISH)
    ours, metric = (advisor.select(each.service()) for each in (interview, played(advisor, COOLING_WATER)))
    assert ours.candidates[0].id == metric.candidates[0].id
    assert ours.candidates[0].cases[0].cv == pytest.approx(metric.candidates[0].cases[0].cv, rel=1e-3)
    assert "Write 4525 or 4.5250" in refusal(played(advisor, GAS, "case.normal.flow"), "4.525 Nm3/h", SPANISH)


def test_a_leakage_class_goes_by_its_own_number(advisor):
    interview = played(advisor, OIL, "shutoff.leakage_class")
    assert [interview.answer(typed).answers["shutoff.leakage_class"] for typed in ("4", "v", "2")] == ["IV", "V", "II"]


def test_a_slip_in_a_fluids_name_is_pointed_out(advisor):
    assert "nitrogen" in str(played(advisor, {"fluid.name": "nitrogn"}, "fluid.phase").remark)


def test_the_finished_file_reads_back_as_the_same_service(advisor):
    odd = {**COOLING_WATER, "tag": "007", "case.normal.flow": "80.125 m3/h", "refine": "all", "description": "a: #b"}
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
    assert interview.answer("Brine").service().tag == "007"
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
    for seed in range(12):
        chance, interview = random.Random(seed), Interview(advisor)
        plan = chance.choice([OIL, GAS, MIXTURE, COOLING_WATER, BOOK["pv-001"]])
        for _ in range(70):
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
    assert finished > 5
