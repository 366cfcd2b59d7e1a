"""What `explain` adds to a result: why not another valve, and what each conclusion rests on."""

from collections.abc import Iterable, Mapping

from valvewise.domain.explanations import Explanation, Support
from valvewise.domain.messages import Locale, Show, msg
from valvewise.domain.results import ServiceResult
from valvewise.domain.vocabulary import Severity
from valvewise.reports.render.blocks import (
    Block,
    Chapter,
    Paragraph,
    Section,
    Statement,
    Statements,
    filled,
    listed,
)
from valvewise.reports.selection import service_sections as sections
from valvewise.reports.wording import quantities, reasons
from valvewise.reports.wording.labels import joined, origin, with_origin


def explanation_chapter(explanation: Explanation, locale: Locale) -> Chapter:
    """For the terminal. A question about another valve gets its answer and no more."""
    result = explanation.result
    if result.errors:
        return Chapter("", result.tag, [sections.invalid(result, locale)])
    if explanation.alternative:
        shown = filled(why_not(explanation, locale))
    else:
        shown = filled(
            sections.answer(result, "select"),
            sections.reasoning(result, "select"),
            sections.remedies(result),
            sections.firmness(explanation.firmness),
            sections.alternatives(result, with_ids=True),
            sections.rejections(result),
            supports(explanation),
            sections.assumptions(result, as_list=True),
        )
    return Chapter("", result.tag, shown, subtitle=result.description)


def why_not(explanation: Explanation, locale: Locale) -> Section | None:
    asked, first = explanation.alternative, sections.first_choice(explanation.result)
    if asked is None:
        return None
    valve = asked.candidate
    name = joined("", valve.name, " (", origin(valve), "; ", valve.id, ")")
    which = msg("The valve: {name}.", name=name)
    if asked.matches > 1:
        which = msg("Of the {count} entries that match, this does best: {name}.", count=asked.matches, name=name)
    blocks: list[Block] = [Paragraph(which)]
    if asked.rejected:
        blocks.append(Paragraph(msg("It is rejected."), "bad"))
    elif first is None or valve.id == first.id:
        blocks.append(Paragraph(msg("It is the first choice."), "good"))
        blocks.append(Statements(reasons.main_statements(explanation.result, valve)))
    else:
        verdict = (
            msg("It passes, and ranks {rank} with {score} points, against the first choice's {best}.", rank=valve.rank)
            if valve.rank
            else msg(
                "It passes, but is not on the short list: it has {score} points, against the first choice's {best}."
            )
        )
        scores = verdict.filled(score=round(valve.score, 1), best=round(first.score, 1))
        blocks.append(Paragraph(joined(" ", scores, sections.points_lost(asked.score_gaps, most=20)), "doubt"))
    if remarks := [
        sections.with_margin(each, explanation.result) for each in valve.findings if each.severity is not Severity.NOTE
    ]:
        blocks.append(Statements(remarks))
    blocks += quantities.case_tables([case.name for case in valve.cases], quantities.result_lines(valve.cases), locale)
    if first and valve.id != first.id:
        blocks.append(Paragraph(msg("The first choice: {name}.", name=with_origin(first))))
    return Section("why_not", msg('Why not "{asked}"', asked=asked.asked), blocks)


def _behind(rules: Iterable[str], known: Mapping[str, Support]) -> set[str]:
    """The rules, and every rule that they rest on."""
    found, pending = set(), list(rules)
    while pending:
        if (rule := pending.pop()) in known and rule not in found:
            found.add(rule)
            pending += known[rule].rules
    return found


def _given(result: ServiceResult) -> dict[str, object]:
    """The inputs that are a single value."""
    needs, figure = result.requirements, quantities.figure
    return {
        "design.pressure": figure(Show.GAUGE, needs.design_pressure_pag),
        "design.temperature": figure(Show.TEMPERATURE, needs.design_temperature_k),
        "design.min_temperature": figure(Show.TEMPERATURE, needs.min_temperature_k),
        "shutoff.pressure_drop": figure(Show.DROP, needs.shutoff_drop_pa),
        "shutoff.leakage_class": needs.leakage_class,
        "shutoff.fail": needs.fail,
        "noise_limit": figure(Show.NOISE, needs.noise_limit_dba),
        "air_supply": figure(Show.GAUGE, needs.air_supply_pag),
    }


def supports(explanation: Explanation) -> Section:
    """Each rule behind a finding, with the rules that it used and all the input that lies behind those."""
    result, known = explanation.result, {support.rule: support for support in explanation.supports}
    valve, given = sections.first_choice(result), _given(result)
    used = _behind((finding.rule for finding in (*result.trace, *(valve.findings if valve else ()))), known)
    items = []
    for support in (each for each in known.values() if each.rule in used):
        names = sorted({name for rule in _behind([support.rule], known) for name in known[rule].inputs})
        inputs = tuple(joined(" = ", name, given.get(name)) for name in names)
        text = joined(
            " ",
            support.statement,
            msg("Rests on: {rules}.", rules=support.rules) if support.rules else None,
            msg("Goes back to: {inputs}.", inputs=inputs) if inputs else None,
        )
        items.append(Statement(text, support.rule))
    return listed("supports", msg("What each conclusion rests on"), items)
