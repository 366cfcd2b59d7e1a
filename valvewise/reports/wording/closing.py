"""What closes every report: the methods and their limits, the sources, and the record of what went in."""

from collections.abc import Iterable, Iterator, Sequence

from valvewise.domain.messages import Message, msg
from valvewise.domain.results import Candidate, ServiceResult, Source, Worked
from valvewise.domain.reviews import Review
from valvewise.domain.vocabulary import Phase, Provenance, Regime
from valvewise.reports.render.blocks import (
    Chapter,
    Column,
    Document,
    Facts,
    Section,
    Statement,
    Table,
    filled,
    listed,
    row,
)
from valvewise.reports.render.options import Issue, ReportOptions
from valvewise.reports.wording.labels import valves_of


def _valves_told_of(result: Worked) -> Sequence[Candidate]:
    if isinstance(result, Review):
        return [bid.offer for bid in result.proposals if bid.offer]
    return result.candidates[:1] if isinstance(result, ServiceResult) else ()


def methods_of(results: Sequence[Worked]) -> Iterator[Message]:
    valves = [valve for result in results for valve in _valves_told_of(result)]
    phases = {result.process.phase for result in results if result.process}
    cases = [case for valve in valves for case in valve.cases]
    yield msg(
        "Capacity follows IEC 60534-2-1, with short concentric reducers wherever valve and pipe differ in size. No margin is added to the stated flows."
    )
    if any(case.fr is not None and case.fr < 1 for case in cases):
        yield msg(
            "Viscous flow uses that standard's Reynolds factor. In laminar flow, published methods differ up to threefold."
        )
    if Phase.TWO_PHASE in phases:
        yield msg("Two-phase flow uses the homogeneous method, which no standard covers.")
    if Phase.LIQUID in phases:
        yield msg(
            "Choking, cavitation and flashing are tested apart. Where no Kc is stated, the start of cavitation is an estimate: a maker's tested limits take precedence."
        )
    yield msg(
        "Noise follows IEC 60534-8-3 for gases and IEC 60534-8-4 for liquids, 1 m downstream and 1 m from the pipe. It is good to about 5 dB either way, and makers' own methods may give other figures."
    )
    if any(case.regime in (Regime.FLASHING, Regime.TWO_PHASE) for case in cases):
        yield msg("Those methods cover neither flashing nor two-phase flow, so no noise is given for such cases.")
    yield msg(
        "The standards that are cited were read at second hand, in public copies and in works that quote them. Check them against the editions that the project specifies."
    )
    if any(own.provenance is Provenance.PUBLISHED and own.maker for valve in valves for _, own in valves_of(valve)):
        yield msg("So were the makers' tables, which were retyped. valvewise has no tie to any maker.")
    yield msg("Actuator loads rest on typical seat loads and friction. The maker must confirm the actuator.")
    yield msg("Materials are screened against a table of common fluids. That is no corrosion study.")
    yield msg(
        "Limits and ranking weights are the design criteria of this study. Relative cost is an index for ranking, not a price."
    )


def record_of(results: Sequence[Worked], inputs: Sequence[Source]) -> list[tuple[Message, str]]:
    """What went in, each with its SHA-256."""
    catalogs = dict.fromkeys(catalog for result in results for catalog in result.catalogs)
    policies = dict.fromkeys(result.policy for result in results if result.policy)
    return [
        *((msg("Input {name}", name=each.name), each.sha256) for each in inputs),
        *((msg("Policy"), each.sha256) for each in policies),
        *((msg("Catalog {name}", name=each.name), each.sha256) for each in catalogs),
    ]


def record_table(results: Sequence[Worked], options: ReportOptions) -> Table:
    columns = [Column(msg("Worked with {program}", program=options.program), 1), Column("SHA-256", 2)]
    return Table(columns, [row(*pair) for pair in record_of(results, options.inputs)])


def issues_table(issues: Iterable[Issue]) -> Table:
    columns = [
        Column(msg("Revision"), 0.8),
        Column(msg("Date")),
        Column(msg("Issued by"), 1.4),
        Column(msg("Note"), 3.5),
    ]
    return Table(columns, [row(each.label, each.date, each.by, each.note) for each in issues])


def history(options: ReportOptions) -> list[Section]:
    return [Section("items", msg("Revisions"), [issues_table(options.history)])] if options.history else []


def closed(document: Document, results: Sequence[Worked], options: ReportOptions) -> Document:
    """The document with its closing chapter, in place of any that it had: it lists every source that is now cited."""
    chapters = [each for each in document.chapters if each.anchor != "basis"]
    cited = [(f"[{number}]", source) for number, source in enumerate(document.sources(), 1)]
    sections = filled(
        listed("methods", msg("Methods and their limits"), map(Statement, options.methods or methods_of(results))),
        Section("sources", msg("Sources"), [Facts(cited, across=1)] if cited else []),
        Section("record", msg("Record"), [record_table(results, options)]),
    )
    title = msg("Basis of this report") if len(chapters) > 1 else None
    return document._replace(chapters=[*chapters, Chapter("basis", title, sections)])
