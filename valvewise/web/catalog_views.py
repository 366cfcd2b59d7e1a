"""The catalogs and the rules, to browse."""

import math
from collections.abc import Mapping

from valvewise.catalogs.records import Catalog
from valvewise.catalogs.wording import sources_of
from valvewise.domain.messages import Locale, Show, msg
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Style, Topic, Trim
from valvewise.engine.advisor import Advisor
from valvewise.engine.rule_list import list_rules
from valvewise.intake.catalogs.export import export_catalog
from valvewise.kb.columns.valve_table import is_approved
from valvewise.web.makers import Makers
from valvewise.web.refusals import RefusedError, no_such_catalog
from valvewise.web.rendering import render

_PAGE = 50


def _named(advisor: Advisor, name: str) -> Catalog:
    for catalog in advisor.catalogs:
        if catalog.name == name:
            return catalog
    raise RefusedError(404, "name", no_such_catalog(name, (each.name for each in advisor.catalogs)))


def catalogs_page(advisor: Advisor, locale: Locale, may_import: bool) -> str:
    named = {series.maker for catalog in advisor.catalogs for series in catalog.series if series.maker}
    approved = advisor.policy.approved_makers
    return render(
        "catalogs",
        locale,
        catalogs=advisor.catalogs,
        may_import=may_import,
        styles=list(Style),
        rank=Makers(advisor.policy.neutral, approved).rank,
        makers=[(maker, bool(approved) and is_approved(maker, approved)) for maker in sorted(named)],
    )


def catalog_page(advisor: Advisor, query: Mapping[str, str], locale: Locale) -> str:
    catalog = _named(advisor, query["name"])
    series = {each.name: each for each in catalog.series}
    chosen = {key: query.get(key, "") for key in ("name", "style", "size", "trim", "q")}
    rows = [
        (entry, own)
        for entry in catalog.entries
        for own in [series[entry.series]]
        if chosen["style"] in ("", own.style)
        and chosen["size"] in ("", f"{entry.size:g}")
        and chosen["trim"] in ("", entry.trim or Trim.STANDARD)
        and chosen["q"].strip().casefold()
        in f"{entry.id} {own.maker or ''} {own.model or ''} {entry.trim_name or ''}".casefold()
    ]
    rows.sort(key=lambda row: (row[1].name, row[0].size, row[0].rated_cv, row[0].id))
    pages = max(1, math.ceil(len(rows) / _PAGE))
    asked = query.get("page", "")[:6]
    page = min(max(int(asked), 1), pages) if asked.isdecimal() else 1
    return render(
        "catalog",
        locale,
        catalog=catalog,
        chosen=chosen,
        sources=sources_of(list(dict.fromkeys(own for _, own in rows)) or catalog.series),
        filters=[
            ("style", msg("Style"), [(s.value, s) for s in Style if any(each.style is s for each in catalog.series)]),
            ("size", msg("Size"), [(f"{s:g}", Show.SIZE(s)) for s in sorted({each.size for each in catalog.entries})]),
            ("trim", msg("Trim"), [(trim.value, trim) for trim in Trim]),
        ],
        count=len(rows),
        rows=rows[(page - 1) * _PAGE : page * _PAGE],
        page=page,
        pages=pages,
        Show=Show,
    )


def catalog_file(advisor: Advisor, name: str, kind: str, locale: Locale) -> bytes:
    return export_catalog(_named(advisor, name), f".{kind}", locale)


def rules_page(advisor: Advisor, search: str, locale: Locale) -> str:
    words, rules = plain(search).split(), list_rules(advisor.policy).rules
    found = [
        rule
        for rule in rules
        for text in [
            plain(locale.text((rule.id, rule.topic, rule.statement, rule.source, *(t.key for t in rule.thresholds))))
        ]
        if all(word in text for word in words)
    ]
    topics = [(topic, own) for topic in Topic if (own := [rule for rule in found if rule.topic is topic])]
    return render("rules", locale, topics=topics, search=search, count=len(found), total=len(rules))
