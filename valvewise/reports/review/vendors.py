"""A package by vendor, the bids that it lacks, and each bid in its vendor's own words."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from valvewise.domain.field_names import note_label
from valvewise.domain.messages import Locale, msg
from valvewise.domain.reviews import PackageReview, ProposalResult
from valvewise.reports.render.blocks import Banner, Cell, Row, Section, row
from valvewise.reports.wording.labels import NONE, field_label, problem_text

MISSING = msg("This comparison lacks bids that could not be read")
_ALTERNATIVE = re.compile(
    r"(?i)[ ,-]*(\(\d\d?\)|[ (]?\b(alt|alternat(iv[ea]|e)|option|opci[oó]n|variante?|base)\b\.? ?\w{0,2}\)?)$"
)


def firms_of(package: PackageReview) -> dict[str, str]:
    """Whose each name is: "Acme (2)" or "Acme alt. B", beside another of Acme's, is that firm's alternative."""
    names = sorted({bid.vendor for each in package.reviews for bid in each.proposals})
    stems = {name: _ALTERNATIVE.sub("", name) or name for name in names}
    counts = Counter(stem.casefold() for stem in stems.values())
    spelled = {stem.casefold(): stem for stem in reversed(stems.values())}
    return {name: spelled[stem.casefold()] if counts[stem.casefold()] > 1 else name for name, stem in stems.items()}


def missing_bids(package: PackageReview, locale: Locale) -> Section:
    lines = [problem_text(problem, locale) for problem in package.missing]
    return Section("missing", None, [Banner(msg("Incomplete"), MISSING, lines, "bad")] if lines else [])


def own_words(bids: Sequence[ProposalResult]) -> Iterator[Row]:
    """The tabulation's rows for words that were interpreted, and for notes."""
    written = [{each.field: each for each in bid.as_written if each.field != "price" or bid.price} for bid in bids]
    fields = dict.fromkeys(field for own in written for field in own)
    labels = dict.fromkeys(label for bid in bids for label in bid.notes)
    if fields or labels:
        yield Row(heading=msg("In the vendor's words"))
    for field in fields:
        cells = (
            Cell(own[field].text, note=msg("read as {value}", value=own[field].understood)) if field in own else NONE
            for own in written
        )
        yield row(field_label(field), "", *cells)
    for label in labels:
        yield row(note_label(label), "", *(bid.notes.get(label, NONE) for bid in bids))
