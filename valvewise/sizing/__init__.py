"""Control valve equations for NumPy: SI arrays in, SI arrays out, broadcast against each other.

Give valves the shape (V, 1) and cases the shape (C,) to size every valve at every case in one call.
"""

from valvewise.sizing.inputs import EQUAL_PERCENTAGE, LINEAR, QUICK_OPENING, Conditions, Curves, Pipes, Valves
from valvewise.sizing.openings import flow_at_travel
from valvewise.sizing.operating_point import Sized, size

__all__ = [
    "EQUAL_PERCENTAGE",
    "LINEAR",
    "QUICK_OPENING",
    "Conditions",
    "Curves",
    "Pipes",
    "Sized",
    "Valves",
    "flow_at_travel",
    "size",
]
