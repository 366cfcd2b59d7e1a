"""Loading CoolProp.

As it is imported it builds the saturation curves ("superancillaries") of all its fluids, which is nine tenths of the
seconds that it takes. It has a switch to leave them out, and a fluid that is then added again from its own definition
gets its curve, so the figures are the same to the last digit.
"""

import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from typing import Any

_OWN_PROCESS = "VALVEWISE_OWN_PROCESS"
_WITHOUT_CURVES = "COOLPROP_DISABLE_SUPERANCILLARIES_ENTIRELY"
_LOADING = threading.Lock()
_lacking_curves: set[str] = set()


def load_sparingly() -> None:
    """For this process and its workers. Not for another's program, which may use CoolProp's other fluids itself."""
    os.environ[_OWN_PROCESS] = "1"


def coolprop(fluid: str | None = None) -> Any:
    """CoolProp's module, ready for that fluid's equation of state. Call it also before thermo would import CoolProp."""
    with _LOADING:
        if "CoolProp" not in sys.modules and _OWN_PROCESS in os.environ and _WITHOUT_CURVES not in os.environ:
            with _switched_off():
                _lacking_curves.update(import_module("CoolProp").__fluids__)
        module = import_module("CoolProp.CoolProp")
        if fluid and _lacking_curves:
            _add_curve(module, fluid)
    return module


def _add_curve(module: Any, fluid: str) -> None:
    name = module.get_fluid_param_string(fluid, "name")
    if name in _lacking_curves:
        definition = module.get_fluid_param_string(name, "JSON")
        module.set_config_bool(module.OVERWRITE_FLUIDS, True)
        module.add_fluids_as_JSON("HEOS", definition)
        _lacking_curves.remove(name)
        # Some viscosities are scaled from another fluid's.
        for other in re.findall(r'"reference_fluid":\s*"([^"]+)"', definition):
            _add_curve(module, other)


@contextmanager
def _switched_off() -> Iterator[None]:
    """CoolProp announces the switch on the process's standard output, where the results go."""
    with ExitStack() as undo:
        os.environ[_WITHOUT_CURVES] = "1"
        undo.callback(os.environ.pop, _WITHOUT_CURVES)
        with suppress(OSError):  # there may be no standard output
            output = os.dup(1)
            undo.callback(os.close, output)
            undo.callback(os.dup2, output, 1)
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), 1)
        yield
