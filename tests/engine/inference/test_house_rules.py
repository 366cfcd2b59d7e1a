import pytest

import valvewise
from tests.support.services import EXAMPLES, WATER, example, varied
from valvewise import InputError, Policy

HEAD = "from valvewise.rules import *\n\nclass Ours(RuleSet):\n"


def policy_with(folder, code):
    (folder / "ours.py").write_text(code, encoding="utf-8")
    (folder / "policy.yaml").write_text("rules: [ours.py]\n")
    return valvewise.load_policy(folder / "policy.yaml")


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
        (
            HEAD + "    @Rule(Fluid())\n    def class_covers_the_design(self):\n        pass\n",
            "Another rule has this name",
        ),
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
