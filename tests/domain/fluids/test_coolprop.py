import subprocess
import sys

from valvewise.domain.fluids.chemicals import chemical
from valvewise.domain.fluids.library import library

# Air has no curve, R-11's viscosity is scaled from another fluid's, and methanol's critical point moves with its curve.
FLUIDS = ("nitrogen", "air", "r_11", "methanol")
SPARINGLY = """
import os
from valvewise.domain.fluids import coolprop
from tests.domain.fluids.test_coolprop import figures
coolprop.load_sparingly()
print(figures())
print("Water" in coolprop._lacking_curves, [name for name in os.environ if "COOLPROP" in name])
"""


def figures():
    fluids = [chemical(library()[key]) for key in FLUIDS]
    return [(each.critical_pressure, each.saturated(0.9 * each.critical_pressure, 0)) for each in fluids]


def test_loading_sparingly_changes_no_digit_and_prints_nothing():
    done = subprocess.run([sys.executable, "-c", SPARINGLY], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{figures()}\nTrue []\n", "")
