"""Write the manual's generated tables again: each stands between `<!-- generated: NAME -->` and `<!-- end -->`."""

import inspect
import re
from pathlib import Path

import valvewise.rules
from tests.support.published import SIZING
from valvewise.domain.messages import ENGLISH
from valvewise.engine.rule_list import list_rules
from valvewise.kb.columns.grid import COLUMNS
from valvewise.kb.language.facts import Known
from valvewise.reports.rule_pages import rules_markdown

DOCS = Path(__file__).resolve().parents[1] / "docs"


def table(head, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in (head, ["---"] * len(head), *rows)) + "\n"


def facts():
    kinds = [
        each
        for name in valvewise.rules.__all__
        if inspect.isclass(each := getattr(valvewise.rules, name)) and issubclass(each, Known)
    ]
    return table(
        ("Fact", "Holds"),
        [(f"`{kind.__name__}`", " ".join(inspect.getdoc(kind).split()).replace("|", "or")) for kind in kinds],
    )


def columns():
    return table(
        ("Column", "Meaning"),
        [(f"`{name}`", column.meaning) for name, column in COLUMNS.items() if column.meaning and name != "build"],
    )


def sizing():
    def listed(values):
        return ", ".join(f"{value:.1f}" for value in values)

    rows = []
    for row in SIZING:
        ours = row.ours()
        worst = max((100 * (own / other - 1) for own, other in zip(ours, row.expected, strict=True)), key=abs)
        basis = "printed" if row.printed else "recomputed"
        rows.append(
            (
                row.name + (" (Kv)" if row.kv else ""),
                row.source,
                f"{listed(row.expected)} ({basis})",
                listed(ours),
                f"{abs(worst):.1f} %",
            )
        )
    return table(("Case", "Source", "Reference Cv", "Ours", "Largest difference"), rows)


TABLES = {
    "rules": lambda: rules_markdown(list_rules().rules, ENGLISH),
    "facts": facts,
    "columns": columns,
    "sizing": sizing,
}


def regenerated(text):
    return re.sub(
        r"(?s)(<!-- generated: (\w+) -->\n).*?(<!-- end -->)",
        lambda found: found[1] + TABLES[found[2]]() + found[3],
        text,
    )


if __name__ == "__main__":
    for page in DOCS.glob("*.md"):
        page.write_text(regenerated(page.read_text(encoding="utf-8")), encoding="utf-8")
