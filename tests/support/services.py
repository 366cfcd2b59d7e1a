"""Services for tests: the packaged examples, and a plain one to vary."""

from functools import cache
from pathlib import Path

import valvewise
from valvewise.domain.resolving.checking import check_service

EXAMPLES = Path(valvewise.__file__).parent / "examples"
WATER = {
    "tag": "T-1",
    "fluid": {"name": "water", "phase": "liquid"},
    "design": {"pressure": "16 barg", "temperature": "80 degC", "min_temperature": "5 degC"},
    "pipe": {"inlet": "4 in", "outlet": "4 in", "schedule": "40", "material": "carbon steel"},
    "shutoff": {"pressure_drop": "10 bar", "leakage_class": "IV", "fail": "closed"},
    "noise_limit": "85 dBA",
    "air_supply": "4 barg",
    "cases": [{"name": "normal", "flow": "60 m3/h", "p1": "6 bara", "p2": "5 bara", "temperature": "20 degC"}],
}


@cache
def example(tag):
    files = ("fv-001", "fv-002", "pv-001", "hard-services", "pump-line-tank")
    return next(
        each for name in files for each in valvewise.load_services(EXAMPLES / f"{name}.yaml") if each.tag == tag
    )


def merged(base, changes):
    """Blocks are merged key by key; None drops a key."""
    result = dict(base)
    for key, value in changes.items():
        both_blocks = isinstance(value, dict) and isinstance(base.get(key), dict)
        result[key] = merged(base[key], value) if both_blocks else value
    return {key: value for key, value in result.items() if value is not None}


def varied(service, **changes):
    return check_service(merged(service if isinstance(service, dict) else service.as_data(), changes))


def findings(item, severity=None):
    return [each for each in item.findings if severity in (None, each.severity)]


def topics(item, severity="deviation"):
    return {each.topic.value for each in findings(item, severity)}
