"""Finding the product that a bid names in the catalogs, to fill in what the bid leaves out and check what it says."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any

from valvewise.catalogs.records import Catalog, Entry, Series
from valvewise.domain.pressure_classes import written
from valvewise.domain.units import plain
from valvewise.domain.valve import Valve
from valvewise.domain.vocabulary import Feature, Provenance, Trim
from valvewise.kb.columns.valve_table import Listing, Match, is_approved

# A rated Cv within this share of the table's is the table's, rounded; so is a factor within this much.
CV_ROUNDING, _FACTOR_ROUNDING = 0.03, 0.03
# Words that may stand beside a model's name without pointing to another maker.
_FILLERS = {"type", "design", "model", "series", "modelo", "tipo", "serie", "valve", "valvula", "easy", "e", "trim",
            "with", "con", "globe", "globo", "cage", "jaula", "in", "nps", "dn"}  # fmt: skip
# What describes the product, as against what one order of it is: the class, materials and seat are the bid's to state.
_OF_THE_ORDER: dict[str, Any] = {"pressure_classes": (), "body_material": None, "leakage_class": None, "seat": None,
                                 "metal_leakage_class": None, "packing": None, "price": None, "currency": None}  # fmt: skip
_TAKEN = ("rated_cv", "characteristic", "curve", "fl", "xt", "fd", "plug", "port", "seal")


def _words(*texts: str | None) -> list[str]:
    return re.findall(r"[a-z0-9]+", plain(" ".join(filter(None, texts))))


def _names_the_model(words: list[str], series: Series) -> int:
    """How many letters of the series' model, or of a name that it is also sold under, the words spell out in a row."""
    runs = {"".join(words[start : start + count]) for count in (1, 2, 3) for start in range(len(words))}
    first, *others = (series.model or "").split(" / ")
    # "Vee-Ball V150 / V200" goes by its family's name, and by each of its numbers.
    names = ("".join(_words(name)) for name in (first, *(first.rsplit(" ", 1) if others else ()), *others))
    return max((len(name) for name in names if name in runs), default=0)


def _series_named(valve: Valve, catalogs: Sequence[Catalog]) -> list[Listing]:
    words = _words(valve.model, valve.id)
    found: list[tuple[int, Series, Catalog]] = []
    for catalog in catalogs:
        for series in () if catalog.provenance is Provenance.GENERIC else catalog.series:
            if Feature.REPRESENTATIVE in series.features or not (length := _names_the_model(words, series)):
                continue
            if valve.maker and series.maker:
                same_maker = is_approved(series.maker, (valve.maker,)) or set(_words(series.maker)) <= set(words)
            else:
                # Many makers use two letters or a number for a model, so other words must not point elsewhere.
                trims = (entry.trim_name for entry in catalog.entries if entry.trim_name)
                known = {*_FILLERS, *_words(series.maker, series.model, *set(trims)), "".join(_words(series.model))}
                named = bool(series.maker) and _words(series.maker)[0] in words
                same_maker = named or all(word in known or word.isdigit() for word in words)
            if same_maker:
                found.append((length, series, catalog))
    longest = max((length for length, _, _ in found), default=0)
    return [
        Listing(entry, series, catalog)
        for length, series, catalog in found
        if length == longest
        for entry in catalog.entries
        if entry.series == series.name
    ]


def _narrowed(listings: list[Listing], *tests: Callable[[Entry], Any]) -> list[Listing]:
    """Each test in turn, unless it would leave nothing."""
    for test in tests:
        listings = [each for each in listings if test(each.entry)] or listings
    return listings


def known_model(valve: Valve, catalogs: Sequence[Catalog]) -> Listing | None:
    """The entry that the valve's maker and model name, with only those figures that can be taken for this valve."""
    listings = _series_named(valve, catalogs) if valve.model or valve.id else []
    if not (listings and valve.size):
        return None
    sized = [each for each in listings if each.entry.size == valve.size]
    if not sized:
        sizes = tuple(sorted({each.entry.size for each in listings}))
        return _bare(listings[0], valve, [("size", valve.size, sizes)])
    words = set(_words(valve.model, valve.id))

    def spelled(entry: Entry) -> int:
        return len(words & set(_words(entry.trim_name)) - _FILLERS - set(_words(listings[0].series.model)))

    most = max(spelled(each.entry) for each in sized)
    alike = _narrowed(
        sized,
        lambda entry: spelled(entry) == most,
        lambda entry: most or (entry.trim or Trim.STANDARD) is (valve.trim or Trim.STANDARD),
        lambda entry: valve.stages in (None, entry.stages),
        lambda entry: valve.characteristic in (None, entry.characteristic),
        lambda entry: valve.pressure_class in (None, *entry.pressure_classes),
        lambda entry: valve.plug in (None, entry.plug),
        lambda entry: not (valve.port and entry.port) or math.isclose(valve.port, entry.port or 0, rel_tol=0.03),
    )
    claimed = valve.capacity
    if claimed is None:
        return (
            matched(alike[0], valve)
            if len({each.entry.rated_cv for each in alike}) == 1
            else _bare(alike[0], valve, [])
        )

    def distance(listing: Listing) -> float:
        return abs(math.log(listing.entry.rated_cv / (claimed or 1)))

    # A bid that leaves its trim unsaid may be for any of the size's tables, and its Cv tells which.
    anywhere = [each for each in sized if distance(each) <= CV_ROUNDING / 3 and not (most or valve.trim)]
    nearest = min(alike, key=distance)
    if (
        distance(nearest) > CV_ROUNDING
        and anywhere
        and valve.characteristic in (None, anywhere[0].entry.characteristic)
    ):
        nearest = anywhere[0]
    return matched(nearest, valve, tuple(sorted({each.entry.rated_cv for each in alike})))


def _match(listing: Listing, taken: Sequence[str], conflicts: Sequence[Any]) -> Match:
    series = listing.series
    product = " ".join(filter(None, (series.maker, series.model or series.name)))
    return Match(product, series.source or listing.catalog.name, tuple(taken), tuple(conflicts))


def _bare(listing: Listing, valve: Valve, conflicts: list[Any]) -> Listing:
    """The model is known but not which of its tables: only its style is taken."""
    size = valve.size or listing.entry.size
    entry = Entry(
        valve.id or "valve", listing.series.name, size, listing.entry.rated_cv * (size / listing.entry.size) ** 2
    )
    series = Series(listing.series.name, listing.series.style, listing.series.maker, listing.series.model)
    match = _match(listing, () if valve.style else ("style",), conflicts)
    return Listing(entry, series, listing.catalog, frozenset(() if valve.capacity else ("rated_cv",)), match)


def matched(listing: Listing, valve: Valve, capacities: tuple[float, ...] = ()) -> Listing:
    """A catalog's entry as a bid for it: what the bid leaves out, and where the two differ."""
    entry, claimed = listing.entry, valve.capacity
    conflicts: list[tuple[str, Any, tuple[Any, ...]]] = []
    if valve.style not in (None, listing.series.style):
        conflicts.append(("style", valve.style, (listing.series.style,)))
    differs = bool(claimed) and abs(math.log(entry.rated_cv / (claimed or 1))) > CV_ROUNDING
    if differs:
        conflicts.append(("rated_cv", claimed, capacities or (entry.rated_cv,)))
    for name in () if differs else ("fl", "xt"):
        if (own := getattr(valve, name)) and (listed := getattr(entry, name)) and own > listed + _FACTOR_ROUNDING:
            conflicts.append((name, own, (listed,)))
    if valve.leakage_class and entry.leakage_class and valve.leakage_class.tightness > entry.leakage_class.tightness:
        conflicts.append(("leakage_class", valve.leakage_class, (entry.leakage_class,)))
    if valve.pressure_class and entry.pressure_classes and valve.pressure_class > entry.pressure_classes[-1]:
        conflicts.append(("pressure_class", written(valve.pressure_class), tuple(map(written, entry.pressure_classes))))
    stated = {name for name in _TAKEN if getattr(valve, name)} | ({"rated_cv"} if claimed else set())
    if differs or valve.characteristic not in (None, entry.characteristic or valve.characteristic):
        stated.add("curve")
    taken = [name for name in _TAKEN if name not in stated and getattr(entry, name)]
    taken += ["trim"] if valve.trim is None and entry.trim not in (None, Trim.STANDARD) else []
    return listing._replace(entry=entry._replace(**_OF_THE_ORDER), match=_match(listing, taken, conflicts))
