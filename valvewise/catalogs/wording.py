"""What a catalog says of its series, in the reader's language. A user's own words stay as they are."""

import re
from collections.abc import Sequence

from valvewise.catalogs.records import Series
from valvewise.domain.messages import Message, msg

# The documents and caveats of data/makers.yaml, which are stored as English text.
_KNOWN = (
    msg("Fisher Catalog 12, D103182X012, April 2022"),
    msg("Danfoss data sheets VD.HC.K2.48 (2009) and AI244286498524cs-000204 (2021)"),
    msg("Danfoss data sheet VFS 2 (German)"),
    msg("Danfoss data sheet"),
    msg("Siemens data sheet"),
    msg("Read at second hand; most curves agree with an independent copy."),
    msg("Read at second hand, from one machine extraction alone."),
    msg("The temperature limit is that of the seal without PEEK rings."),
    msg("The linear cages' characteristic is inferred from the page heading and the curves."),
    msg("The tables are for bodies with no liner."),
    msg("It is sold with its own actuator."),
    msg("Sizes from 8 in rest on one copy."),
    msg("Trim levels 1 to 3."),
    msg("In 16 and 20 in, the source's Kv does not agree with its Cv."),
    msg("Above 232 °C it needs a metal seal."),
    msg("The classes are those of the tables' titles; the extracted page headings say the opposite."),
    msg("The high-temperature seat reaches only class II."),
    msg("The tables give no FL and no size of passage."),
    msg("The tables give no size of hole."),
    msg("Glycol to 50 %. DN 125 and 150 stand 200 °C; below 2 °C, all need a stem heater."),
    msg("Steam has a limit of 6 bar, taken here as the largest drop of any fluid: the copy read does not say of what."),
    msg("Glycol to 50 %. With an AMV(E) 85 or 86 actuator, Kvs is 15 % lower in DN 200 and 20 % lower in DN 250."),
    msg("Its built-in magnetic actuator closes it without power."),
    msg("For closed circuits only."),
    msg("A special gland takes 180 °C and thermal oil. The drop allowed is 1 to 8 bar, by size, and less when diverting."),
)  # fmt: skip
_PHRASE = re.compile(f"({'|'.join(re.escape(each.template) for each in _KNOWN)})")
_FEW_SERIES = 6


def _chain(*parts: object) -> Message:
    named = tuple((f"p{place}", part) for place, part in enumerate(parts) if part)
    return Message("".join(f"{{{name}}}" for name, _ in named), named)


def worded(text: str) -> Message:
    return _chain(*(Message(part) if place % 2 else part for place, part in enumerate(_PHRASE.split(text))))


def cited(source: str) -> tuple[Message, Message | None]:
    """A series' document, and its pages."""
    document, _, pages = source.partition(", pages ")
    runs = (run.partition(" to ") for run in re.split(", | and ", pages))
    each = tuple(msg("{low} to {high}", low=low, high=high) if high else low for low, _, high in runs)
    return worded(document), msg("pages {pages}", pages=each) if pages else None


def source_text(source: str) -> Message:
    document, pages = cited(source)
    return _chain(document, pages and ", ", pages)


def sources_of(series: Sequence[Series]) -> list[Message]:
    """Of a few series, each one's source and caveat; of many, just the documents."""
    if len(series) > _FEW_SERIES:
        return list(dict.fromkeys(cited(each.source)[0] for each in series if each.source))
    return list(dict.fromkeys(_with_caveat(each) for each in series if each.source or each.caveat))


def _with_caveat(series: Series) -> Message:
    source = source_text(series.source or "–")
    return _chain(series.name, ": ", source, ". ", worded(series.caveat)) if series.caveat else source
