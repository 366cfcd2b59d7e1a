"""What a product's catalog leaves unstated: one line of things to confirm with its maker."""

from collections.abc import Iterator

import numpy as np

from valvewise.catalogs.records import Series
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import ROTARY, Ends, LeakageClass, Phase, Provenance, Seat, Severity, Topic
from valvewise.kb.columns.grid import Grid, Job
from valvewise.kb.columns.products import BEYOND, FAR, NEAR, nearness
from valvewise.kb.language import sources
from valvewise.kb.language.facts import (
    Candidate,
    Construction,
    EndsKind,
    Envelope,
    NoiseLimit,
    SeatKind,
    ServiceTemperatures,
    Sized,
    Special,
    Task,
    Thresholds,
    TrimMaterial,
)
from valvewise.kb.language.pyknow import AS, MATCH, Rule
from valvewise.kb.language.rulebook import INVOKE, RuleSet, explained
from valvewise.kb.tables.materials import Span
from valvewise.sizing.arrays import Array

_SERVICE = (Task(Job.SELECT), ServiceTemperatures(MATCH.span), Envelope(drop=MATCH.drop))
# Special requirements that change the valve itself, so that many a series cannot meet them.
_CONSTRUCTIONS = (
    Requirement.BELLOWS,
    Requirement.FIRE_SAFE,
    Requirement.JACKET,
    Requirement.LINER,
    Requirement.OXYGEN_CLEANING,
)
# A typical factor matters from this share of the drop at which the valve cavitates or chokes.
_NEAR_SHARE = 0.8
_Item = tuple[int, Message]


class ConfirmationRules(RuleSet):
    @explained(
        "rating.beyond_the_usual",
        Topic.RATING,
        sources.PRACTICE,
        msg(
            "A product gains nothing by its catalog's silence: beyond its style's usual limit, it ranks as with a caution."
        ),
    )
    @Rule(Sized(), *_SERVICE, Thresholds(weight_caution=MATCH.points))
    def silence_is_no_advantage(self, span: Span, drop: float, points: float) -> None:
        def level(series: Series) -> int:
            complete = series.max_temperature and series.min_temperature and series.max_drop
            return FAR if complete else max(nearness(series, span.hottest, span.coldest, drop).values())

        def beyond(grid: Grid) -> Array:
            levels = grid["series"].mapped(level)
            listed = grid["provenance"].mapped(lambda each: each is not Provenance.GENERIC, bool)
            return points * (listed & (np.maximum(levels, grid["class_nearness"]) == BEYOND))

        self.penalize("unconfirmed", beyond)

    @explained(
        "rating.unstated",
        Topic.RATING,
        sources.CATALOG,
        msg(
            "What a catalog leaves unstated is to be confirmed; it is a query only where the service is near a usual limit."
        ),
    )
    @Rule(AS.valve << Candidate(), *_SERVICE, salience=INVOKE)
    def catalog_leaves_things_to_confirm(self, valve: Candidate, span: Span, drop: float) -> None:
        assert self.work.narrowed
        grid, place = self.work.narrowed.grid, valve["place"]
        if grid.value("provenance", place) is Provenance.GENERIC:
            return
        series: Series = grid.value("series", place)
        items = [
            *self._build_items(grid, valve, series),
            *_limit_items(series, span.hottest, span.coldest, drop),
            *self._factor_items(grid, place),
        ]
        near, rest = (tuple(words for level, words in items if (level > FAR) is side) for side in (True, False))
        if near and rest:
            message = msg("Confirm with the maker: {near}. Its catalog also leaves unstated: {rest}.")
        elif near:
            message = msg("Confirm with the maker: {near}.")
        else:
            message = msg(
                "Confirm when ordering, as its catalog does not state them; none is near a usual limit: {rest}."
            )
        if items:
            lists = {name: words for name, words in (("near", near), ("rest", rest)) if words}
            self.report(Severity.QUERY if near else Severity.NOTE, message.filled(**lists))

    def _build_items(self, grid: Grid, valve: Candidate, series: Series) -> Iterator[_Item]:
        place, motorised = valve["place"], valve["motorised"]
        if grid.value("unstated:pressure_class", place):
            yield grid.value("class_nearness", place), class_name(valve["pressure_class"])
        if grid.value("unstated:body_material", place) and not series.body_materials:
            # Valves for buildings are mostly of iron or bronze.
            unusual = motorised or grid.value("unusual_body", place)
            yield NEAR if unusual else FAR, msg("a body of {material}", material=valve["body"])
        for trim in self.all(TrimMaterial):
            yield FAR, msg("trim of {material}", material=trim[0])
        for ends in (fact[0] for fact in self.all(EndsKind)):
            if ends is not Ends.FLANGED and ends not in series.ends:
                yield NEAR if series.style in ROTARY or series.ends or ends is Ends.CLAMP else FAR, ends.label
        if "leakage_class" not in valve:
            leakage, seat = self._value(Construction), self._value(SeatKind)
            # A rotary valve's soft seat is tight as a matter of course.
            demanding = leakage.tightness >= LeakageClass.V.tightness and (seat is Seat.METAL or not valve["rotary"])
            words = msg("{seat} to class {leakage}", seat=seat, leakage=leakage)
            yield NEAR if demanding or motorised else FAR, words
        for special in sorted(self.all(Special), key=lambda fact: fact[0]):
            if special[0] in _CONSTRUCTIONS:
                yield NEAR, special[1]

    def _factor_items(self, grid: Grid, place: int) -> Iterator[_Item]:
        if grid.value("unstated:characteristic", place):
            yield NEAR, msg("the inherent characteristic")
        duty, limit = self.work.process.duties[0], self._value(NoiseLimit, np.inf)
        if duty.liquid and grid.value("unstated:fl", place):
            onset = grid["cavitation_drop"] if self.work.process.phase is Phase.LIQUID else np.nan
            share = (grid["drop"] / np.fmin(onset, grid["choked_drop"]))[place].max()
            yield NEAR if share > _NEAR_SHARE else FAR, msg("FL, taken as {fl}", fl=grid.value("fl", place))
        if duty.gas and grid.value("unstated:xt", place):
            share = (grid["drop"] / grid["choked_drop"])[place].max()
            yield NEAR if share > _NEAR_SHARE else FAR, msg("xT, taken as {xt}", xt=grid.value("xt", place))
        noise = grid.value("top_noise", place)
        if grid.value("drilled", place) and grid.value("unstated:jet", place) and not np.isnan(noise):
            words = msg(
                "its noise (only indicative, for assumed holes of {hole})",
                hole=Show.LENGTH(grid.value("hole_diameter", place)),
            )
            yield NEAR if noise > limit - self.work.policy.noise_tolerance else FAR, words


def _limit_items(series: Series, hottest: float, coldest: float, drop: float) -> Iterator[_Item]:
    levels = nearness(series, hottest, coldest, drop)
    if "max_temperature" in levels:
        yield levels["max_temperature"], msg("service at {temperature}", temperature=Show.TEMPERATURE(hottest))
    if levels.get("min_temperature"):
        yield levels["min_temperature"], msg("service at {temperature}", temperature=Show.TEMPERATURE(coldest))
    if "max_drop" in levels:
        yield levels["max_drop"], msg("throttling across {drop}", drop=Show.DROP(drop))
