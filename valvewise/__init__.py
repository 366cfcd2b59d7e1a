"""Control valve selection that gives a decision and defends it.

The public interface is what this module, `valvewise.sizing` and `valvewise.rules` list in `__all__`.
Every other module is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.2.0"

if TYPE_CHECKING:
    from valvewise import sizing
    from valvewise.api import load_catalogs, review, select, size
    from valvewise.domain.errors import InputError
    from valvewise.domain.fluids.stated import Fluid
    from valvewise.domain.results import Candidate, CaseResult, Finding, ServiceResult
    from valvewise.domain.reviews import ProposalResult, Review
    from valvewise.domain.service import Case, Design, Pipe, Service, Shutoff
    from valvewise.domain.valve import Proposal, Valve
    from valvewise.intake.policies import load_policy
    from valvewise.intake.proposals import load_proposals
    from valvewise.intake.services import load_services
    from valvewise.kb.tables.policy import Policy

__all__ = [
    "Candidate", "Case", "CaseResult", "Design", "Finding", "Fluid", "InputError", "Pipe", "Policy", "Proposal",
    "ProposalResult", "Review", "Service", "ServiceResult", "Shutoff", "Valve", "load_catalogs", "load_policy",
    "load_proposals", "load_services", "review", "select", "size", "sizing",
]  # fmt: skip

# Loaded on first use, so that the command line starts quickly.
_HOMES = (
    "domain.errors", "domain.service", "domain.valve", "domain.results", "domain.reviews", "intake.services", "intake.proposals",
    "intake.policies", "api",
)  # fmt: skip


def __getattr__(name: str) -> Any:
    if name == "sizing":
        return import_module("valvewise.sizing")
    for home in _HOMES if name in __all__ else ():
        if found := getattr(import_module(f"valvewise.{home}"), name, None):
            globals()[name] = found
            return found
    raise AttributeError(f"module 'valvewise' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
