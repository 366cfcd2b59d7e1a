"""What `explain` returns."""

from valvewise.domain.results import SCHEMA_VERSION, Candidate, Finding, Real, Result, ServiceResult, Words


class Support(Result):
    """A rule that fired, with the rules whose conclusions it used and the input that it read."""

    rule: str
    statement: Words
    source: Words
    rules: tuple[str, ...]
    inputs: tuple[str, ...]


class Alternative(Result):
    """The best of the `matches` entries that were asked about. Its rank is 0 if it is not on the short list.

    `score_gaps` are its terms less the first choice's, the costliest first.
    """

    asked: str
    matches: int
    candidate: Candidate
    rejected: bool
    score_gaps: dict[str, Real]


class Edge(Result):
    """The valve still passes at `factor` times the stated values; just beyond, `finding` fails it.

    Without a finding, it passed as far as was tried.
    """

    factor: Real
    finding: Finding | None


class Firmness(Result):
    flow_down: Edge
    flow_up: Edge
    drop_down: Edge
    drop_up: Edge


class Explanation(Result):
    tag: str
    result: ServiceResult
    supports: tuple[Support, ...]
    alternative: Alternative | None
    firmness: Firmness | None


class Explanations(Result):
    schema_version: int = SCHEMA_VERSION
    explanations: tuple[Explanation, ...]
