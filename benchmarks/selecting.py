"""Times whole selections in the valvewise that is on the path, which may be the last release's.

Usage: python selecting.py COUNT RESULT.json [--tenfold]
"""

import json
import sys
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks import peer
from benchmarks.plant import ordinary_service
from valvewise import Service
from valvewise.catalogs.builtin import builtin_catalogs
from valvewise.engine.advisor import Advisor

WARMING = 5


def tenfold():
    """The built-in catalogs, with each generic entry ten times, at slightly different capacities."""
    generic, *others = builtin_catalogs()
    copies = [
        entry._replace(id=f"{entry.id}-{copy}", rated_cv=entry.rated_cv * (1 + copy / 100))
        for copy in range(10)
        for entry in generic.entries
    ]
    return [replace(generic, entries=tuple(copies)), *others]


def mean_seconds(count, advisors):
    """Each service is worked once by every side in turn, so that none gains from having seen it."""
    totals = Counter()
    for seed in range(-WARMING, count):
        service = Service.parse(ordinary_service(seed if seed >= 0 else count - seed))
        rows, start = peer.rows_for(service), time.process_time()
        for name, advisor in {"fluids": None, **advisors}.items():
            advisor.select(service).to_json() if advisor else peer.fluids_loop(rows)
            before, start = start, time.process_time()
            totals[name] += (start - before) / count if seed >= 0 else 0.0
    return totals


def main(count, result, *flags):
    advisors = {"ours": Advisor(builtin_catalogs())}
    if "--tenfold" in flags:
        advisors["tenfold"] = Advisor(tenfold())
    Path(result).write_text(json.dumps(mean_seconds(int(count), advisors)))


if __name__ == "__main__":
    main(*sys.argv[1:])
