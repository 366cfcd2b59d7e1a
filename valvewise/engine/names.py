"""A valve in a few words, with its maker or without."""

from typing import Any

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.vocabulary import Feature, Trim
from valvewise.kb.columns.grid import Grid


def name_of(grid: Grid, place: int) -> Message:
    """`4 in globe valve, linear, Cv 190`, after the maker, model and trim of a real product."""
    plain = _described(grid, place, msg("Cv {cv}", cv=Show.CV(grid.value("rated_cv", place))), makers_words=True)
    entry, series, *_ = grid.listing(place)
    product = " ".join(filter(None, (series.maker, series.model)))
    if series.maker and (series.model or "").casefold().startswith(series.maker.casefold()):
        product = series.model or ""
    words = tuple(filter(None, (product, entry.trim_name)))
    return msg("{product}: {valve}", product=words, valve=plain) if words else plain


def neutral_name_of(grid: Grid, place: int) -> Message:
    """The same with nothing that points to a maker: not even the Cv, which is rounded."""
    _, series, *_ = grid.listing(place)
    cv = grid.value("rated_cv", place)
    capacity = msg("Cv about {cv}", cv=Show.CV(float(f"{cv:.2g}"))) if series.maker else msg("Cv {cv}", cv=Show.CV(cv))
    return _described(grid, place, capacity, makers_words=False)


def _described(grid: Grid, place: int, capacity: Message, *, makers_words: bool) -> Message:
    entry = grid.listing(place).entry
    features = [
        each for each in grid.value("features", place) if each not in (Feature.MOTORISED, Feature.REPRESENTATIVE)
    ]
    of_trim = [each for each in features if each in (Feature.LARGE_PASSAGE, Feature.CHARACTERISED)]
    words: list[Any] = [each for each in features if each not in of_trim]
    if grid.value("expanded_outlet", place):
        words.append(msg("outlet expanded to {size}", size=Show.SIZE(grid.value("outlet_size", place))))
    if entry.trim_size and makers_words:
        words.append(msg("{size} trim", size=Show.SIZE(entry.trim_size)))
    if (trim := grid.value("trim", place)) is not Trim.STANDARD:
        stages = int(grid.value("stages", place))
        words.append(
            msg("{stages}-stage {trim}", stages=stages, trim=trim) if stages > 1 else msg("one-stage {trim}", trim=trim)
        )
    characteristic = grid.value("characteristic", place)
    if entry.modified and makers_words:
        characteristic = msg("{characteristic} (modified)", characteristic=characteristic)
    return msg(
        "{size} {style}, {details}",
        size=Show.SIZE(grid.value("size", place)),
        style=grid.value("style", place),
        details=(*words, *of_trim, characteristic, capacity),
    )
