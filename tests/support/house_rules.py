"""A file of house rules that asks a question."""

import valvewise

STAMP = """\
from valvewise.rules import *

class Boiler(RuleSet):
    @explained("house.asme_stamp", "data", "Plant standard", "Steam valves inside the boiler's limits need a code stamp.")
    @Rule(Fluid(phase="steam"), NOT(Answer("in_boiler_limits")))
    def ask_about_limits(self):
        self.ask("in_boiler_limits", "Is the valve inside the boiler's limits?", choices=["yes", "no"])

    @explained("house.stamped", "data", "Plant standard", "Such a valve is stamped.")
    @Rule(Answer("in_boiler_limits", "yes"))
    def stamped(self):
        self.note("Order it with a code stamp.")
"""


def policy_with(folder, code):
    (folder / "ours.py").write_text(code, encoding="utf-8")
    (folder / "policy.yaml").write_text("rules: [ours.py]\n")
    return valvewise.load_policy(folder / "policy.yaml")
