"""A small package of our own: a list at two revisions, two vendors' offers, and a project's commands."""

import json

from tests.support.command import run
from tests.support.services import WATER, merged

NO_FAIL_ACTION = {"shutoff": {"fail": None}}
LIST_A = [
    merged(WATER, {"tag": "FV-1", "description": "Feed"}),
    merged(WATER, {"tag": "FV-2", **NO_FAIL_ACTION}),
    merged(WATER, {"tag": "FV-3", **NO_FAIL_ACTION}),
]
# 600 m³/h at a drop of 1 bar needs a Kv of 600, and 21 m/s in the line: no valve that suited 60 m³/h can serve.
TENFOLD = {"cases": [{**WATER["cases"][0], "flow": "600 m3/h"}]}
LIST_B = [merged(LIST_A[0], TENFOLD), LIST_A[1], merged(WATER, {"tag": "FV-4"})]
VALVE = {"style": "globe", "size": "3 in", "rated_cv": 110, "characteristic": "linear", "fl": 0.9}
OFFERS = [
    {"vendor": "Norte", "tag": "FV-1", "valve": VALVE, "price": "4100 USD"},
    {"vendor": "Norte", "tag": "FV-2", "valve": VALVE, "price": "4300 USD"},
    {"vendor": "Sur", "tag": "FV-2", "valve": {**VALVE, "leakage_class": "II"}, "price": "3777 USD"},
]


def written(folder, name, content):
    (folder / name).write_text(json.dumps(content), encoding="utf-8")
    return folder / name


class Commands:
    """`project("show", "--tag", "FV-1")` is `valvewise project show Job --tag FV-1`, which must succeed."""

    def __init__(self, capsys, database, name="Job"):
        self.capsys, self.database, self.name = capsys, database, name

    def tried(self, command, *arguments):
        return run(self.capsys, "project", command, self.name, *arguments, "--database", self.database)

    def __call__(self, command, *arguments):
        ran = self.tried(command, *arguments)
        assert ran.status == 0, ran.err
        return ran

    def refused(self, command, *arguments):
        ran = self.tried(command, *arguments)
        assert ran.status == 2, ran.out
        return ran.err

    def json(self, command, *arguments):
        return json.loads(self(command, *arguments, "--format", "json").out)

    def tags(self, *arguments):
        return {service["tag"]: service for service in self.json("show", *arguments)["services"]}
