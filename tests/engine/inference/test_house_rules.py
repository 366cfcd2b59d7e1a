from numbers import Real
from pathlib import Path

import numpy as np
import pytest
from ruamel.yaml import YAML

import valvewise
import valvewise.rules
from tests.support.house_rules import STAMP, policy_with
from tests.support.services import EXAMPLES, WATER, example, varied
from valvewise import InputError, Policy
from valvewise.engine.inference.matcher import WorkingMemory
from valvewise.kb.language.facts import Known
from valvewise.kb.language.public import FIELDS

HEAD = "from valvewise.rules import *\n\nclass Ours(RuleSet):\n"


def rule(pattern, body="pass", name="ours"):
    return f"    @Rule({pattern})\n    def {name}(self):\n        {body}\n"


def house_findings(result):
    return [(each.rule, each.severity, str(each.message)) for each in result.trace if each.rule.startswith("house.")]


def test_the_packaged_example_gives_findings_like_any_other(tmp_path):
    policy = policy_with(tmp_path, (EXAMPLES / "house-rules.py").read_text(encoding="utf-8"))
    chosen = valvewise.select(example("PV-001"), policy=policy).candidates[0]
    assert "Order this 6 inch valve with lifting lugs." in [str(each.message) for each in chosen.findings]
    ball = valvewise.size(
        varied(example("PV-001"), valve={"style": "ball", "size": "6 in", "rated_cv": 400}), policy=policy
    )
    finding = next(
        each for each in ball.as_json()["candidates"][0]["findings"] if each["rule"] == "house.no_rotary_on_steam"
    )
    assert (finding["topic"], finding["severity"], finding["source"]) == ("style", "deviation", "Plant standard")
    assert finding["message"] == "A ball valve is not allowed on steam in this plant."


def test_plain_pyknow_with_or_and_facts_of_its_own(tmp_path):
    code = HEAD + (
        "    @Rule(OR(Fluid(water=True), Has('sour')))\n"
        "    def is_wet(self):\n        self.declare(Fact(wet=True))\n"
        "    @Rule(Fact(wet=True), Candidate(style='globe'))\n"
        "    def no_globes(self):\n        self.reject('Not {here}.')\n"
    )
    result = valvewise.select(
        varied(WATER, pipe={"inlet": "1 in", "outlet": "1 in"}, cases=[{**WATER["cases"][0], "flow": "4 m3/h"}]),
        policy=policy_with(tmp_path, code),
    )
    assert result.candidates
    assert "globe" not in [each.style for each in result.candidates]
    assert ("house.no_globes", "Not {here}.") in [
        (each.rule, str(each.message)) for miss in result.rejected.nearest for each in miss.findings
    ]


def test_only_a_policy_file_that_the_user_names_loads_code(tmp_path):
    marker = tmp_path / "ran"
    (tmp_path / "ours.py").write_text(f"open({str(marker)!r}, 'w')")
    with pytest.raises(InputError, match="rules: House rules are code"):
        valvewise.select(example("FV-001"), policy=Policy(rules=[str(tmp_path / "ours.py")]))
    assert not marker.exists()


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("x = (", r"ours.py, line 1: .*SyntaxError"),
        ("x = 1", "holds no rules"),
        (HEAD + "    @Rule(Fluid())\n    def fails(self):\n        1 / 0\n", r"ours.py, line 6: .*ZeroDivisionError"),
        (HEAD + "    @Rule(Fluid())\n    def note(self):\n        pass\n", "line 4: Another rule has this name"),
        (HEAD + rule("Fluid()") + rule("Flashing()"), 'line 8: "ours" is defined twice'),
        (HEAD + rule("Fluid()") + "class Ours:\n    pass\n", 'line 7: "Ours" is defined twice'),
        (HEAD + rule("Fluid()").replace("(Fluid())", ""), "line 4: A rule is a method"),
        (
            HEAD + rule("\n        Pipe(),\n        Fluid(phaze='steam'),\n"),
            'line 6: Fluid has no field "phaze".* phase',
        ),
        (HEAD + rule("DesignPressure(gauge=MATCH.p)"), 'line 4: DesignPressure has no field "gauge"'),
        (HEAD + rule("Fluid('steam')"), "line 4: Fluid has no value in this place"),
        (HEAD + rule("Has(L('toxic') | L('soru'))"), '"soru" can never match. The nearest are: sour'),
        (HEAD + rule("Fluid(water='yes')"), '"yes" can never match.*True'),
        (HEAD + rule("Candidate(size='6 in')"), "Write a number"),
        (HEAD + rule("Flashing"), "Flashing is not a pattern"),
        (HEAD + rule("Case(p1=MATCH.p),\n NOT(TEST(lambda p: p > 1))"), "line 5: TEST cannot be matched under NOT"),
        (HEAD + rule("Fluid(), NOT(Case(p1=MATCH.p), TEST(lambda p: p > 1))"), "TEST cannot be matched under NOT"),
        (HEAD + rule("FORALL(Case(p1=MATCH.p), TEST(lambda p: p > 1))"), "TEST cannot be matched under FORALL"),
        (HEAD + rule("Fluid(), NOT(EXISTS(Case()))"), "EXISTS cannot be matched under NOT"),
        (HEAD + rule("Fluid(), NOT(Flashing(), Dense())"), "NOT takes one pattern"),
        (HEAD + rule("Case(p1=MATCH.p1), TEST(lambda p: p > 1)"), 'gives "p" a value'),
        (HEAD + rule("Fluid()").replace("(self)", "(self, size)"), 'line 5: Nothing before it gives "size"'),
        (STAMP.replace('limits", "yes")', 'limit", "yes")'), 'No rule asks "in_boiler_limit"'),
        (STAMP.replace('limits", "yes")', 'limits", "true")'), '"true" can never match'),
        (
            HEAD + "    @Rule(Fluid())\n    def typo(self):\n        self.require(column('sise') >= 2, 'No.')\n",
            r'line 6: .*"sise".*size',
        ),
        (
            HEAD + "    @Rule(Fluid())\n    def typo(self):\n        self.require(column('size') >= 9, '{sise}')\n",
            r'line 6: .*"sise".*size',
        ),
        (
            HEAD + "    @Rule(Fluid())\n    def words(self):\n        self.require(column('style') >= 2, 'No.')\n",
            r"line 6: .*style",
        ),
        (
            HEAD + "    @Rule(Candidate())\n    def late(self):\n        self.require(column('size') >= 2, 'No.')\n",
            "line 6: .*Candidate",
        ),
    ],
)
def test_a_faulty_file_is_refused_by_its_line(tmp_path, code, words):
    with pytest.raises(InputError, match=words):
        valvewise.select(example("FV-001"), policy=policy_with(tmp_path, code))


@pytest.mark.parametrize(
    ("answer", "severity", "words"),
    [
        (None, "query", "Is the valve inside the boiler's limits? Set answers.in_boiler_limits to one of: yes, no."),
        ("perhaps", "query", '"perhaps" is not one of the choices'),
        *((each, "note", "Order it with a code stamp.") for each in ("yes", "Sí", True)),
        ("no", None, None),
    ],
)
def test_a_question_is_a_query_until_it_is_answered(tmp_path, answer, severity, words):
    service = valvewise.Service.parse({**example("PV-001").as_data(), "answers": {"in_boiler_limits": answer}})
    found = house_findings(valvewise.select(service, top=1, policy=policy_with(tmp_path, STAMP)))
    assert [(each[1], words in each[2]) for each in found] == ([(severity, True)] if severity else [])


def test_classes_keep_their_own_methods_and_constants(tmp_path):
    code = (
        "from valvewise.rules import *\n"
        "class Helper:\n    def say(self):\n        self.note(self.WORD)\n"
        "class Base(Helper, RuleSet):\n"
        + rule("Fluid()", "self.say()", "inherited")
        + rule("Fluid()", "self.note('once')", "class_covers_the_design")
        + "".join(f"class {name}(Base):\n    WORD = '{name}'\n" + rule("Pipe()", "self.say()") for name in "AB")
        + "class C(RuleSet):\n"
        + rule("Fluid()", "self.note(self.WORD.lower())", "borrows")
    )
    found = house_findings(valvewise.select(varied(WATER), top=1, policy=policy_with(tmp_path, code)))
    assert {name: text for name, _, text in found} == {
        "house.inherited": "A",
        "house.B.inherited": "B",
        "house.class_covers_the_design": "once",
        "house.ours": "A",
        "house.B.ours": "B",
        "house.borrows": "a",
    }
    assert len(found) == 6


def test_a_class_of_pyknows_own_engine_with_deffacts(tmp_path):
    code = (
        "from valvewise.rules import *\nfrom experta import DefFacts, KnowledgeEngine\n"
        "class Ours(KnowledgeEngine):\n    @DefFacts()\n    def site(self):\n        yield Fact(offshore=True)\n"
        + rule("Fact(offshore=True), Holds('water')", "self.declare(Fact(wet=True))")
        + rule("Fact(wet=True)", "self.note('Paint it.')", "paint")
    )
    found = house_findings(valvewise.select(varied(WATER), top=1, policy=policy_with(tmp_path, code)))
    assert found == [("house.paint", "note", "Paint it.")]


def test_every_field_that_a_public_fact_has_may_be_matched(advisor, monkeypatch):
    public = {each for each in vars(valvewise.rules).values() if isinstance(each, type) and issubclass(each, Known)}
    assert public == set(FIELDS)
    declared, declare = [], WorkingMemory.declare
    monkeypatch.setattr(WorkingMemory, "declare", lambda memory, fact: declared.append(fact) or declare(memory, fact))
    for each in YAML(typ="safe").load(Path(__file__).parents[2] / "kb/applications/named.yaml")[::2]:
        advisor.select(varied(each["service"]), top=1)
    for fact in (each for each in declared if type(each) in FIELDS):
        for key, value in fact.as_dict().items():
            kind = FIELDS[type(fact)][key]
            assert isinstance(value, {float: Real, bool: bool | np.bool_}.get(kind, kind)), (fact, key)
