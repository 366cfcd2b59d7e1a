"""Noise against its limit, and the trim that it calls for."""

import math

from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Phase, Severity, Topic, Trim
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column
from valvewise.kb.language.facts import (
    Envelope,
    Fluid,
    Leader,
    NoiseLimit,
    Outcome,
    Pipe,
    Preliminary,
    Restriction,
    Rival,
    Sized,
    Sought,
    Task,
    Thresholds,
    TrimCalled,
    Vent,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, P, Rule
from valvewise.kb.language.rulebook import RuleSet, explained


class NoiseRules(RuleSet):
    @explained(
        "noise.trim",
        Topic.NOISE,
        sources.campo_lopez("9.2.3"),
        msg(
            "Where a standard globe valve would be too loud, a quiet trim is called for: one stage, then more, then a plate."
        ),
    )
    @Rule(
        Preliminary(noise=MATCH.level, case=MATCH.case),
        NoiseLimit(MATCH.limit),
        Fluid(liquid=MATCH.liquid, all_flash=False),
        TEST(lambda level, limit: level > limit),
    )
    def loud_service_calls_for_quiet_trim(self, level: float, case: str, limit: float, liquid: bool) -> None:
        trim = Trim.ANTI_CAVITATION if liquid else Trim.LOW_NOISE
        self.declare(TrimCalled(trim))
        self.note(
            msg(
                "A standard globe valve would give about {level} at case {case}, above {limit}. That calls for: {trim}.",
                level=Show.NOISE(level),
                case=case,
                limit=Show.NOISE(limit),
                trim=trim,
            ),
            case,
        )

    @explained(
        "noise.limit",
        Topic.NOISE,
        sources.both(sources.campo_lopez("9.2.3"), sources.NOISE),
        msg("Noise, 1 m downstream and 1 m from the pipe, stays within the limit at every case."),
    )
    @Rule(
        Sized(),
        NoiseLimit(MATCH.most),
        Thresholds(preferred_noise_margin=MATCH.margin, weight_noise_margin=MATCH.points, near_miss_noise=MATCH.slack),
    )
    def valve_is_quiet_enough(self, most: float, margin: float, points: float, slack: float) -> None:
        limit, least = Show.NOISE(most), column("quietest_noise")
        message = msg("{noise} at case {case}; the limit is {limit}.")
        if any(fact["liquid"] for fact in self.all(Fluid)):
            message = msg("{noise} at case {case}, and {quietest_noise} at the very best; the limit is {limit}.")
        self._require_nearly(least <= most, least <= most + slack, message.filled(limit=limit))
        self.remark(
            msg(
                "Noise reaches {top_noise}, within the limit of {limit}. The method is good to about 5 dB either way.",
                limit=limit,
            ),
            column("top_loudest_noise") <= most,
        )
        # Where the figure is only an estimate, the query on it has already cost something.
        asked = self.work.policy.weights.query
        self.penalize(
            "margins", lambda grid: points * (grid["top_noise"] - (most - margin)) - asked * grid["noise_is_estimated"]
        )

    @explained(
        "noise.band",
        Topic.NOISE,
        sources.both(sources.NOISE, sources.PRACTICE),
        msg(
            "A liquid's noise hangs on xFz. Where that is only estimated, reject only if the whole band fails; near or above the limit, ask for the tested figure."
        ),
    )
    @Rule(
        Sized(),
        NoiseLimit(MATCH.most),
        Fluid(phase=Phase.LIQUID),
        Task(MATCH.job),
        Thresholds(preferred_noise_margin=MATCH.margin),
    )
    def estimated_noise_is_a_question(self, most: float, job: Job, margin: float) -> None:
        band = msg(
            "With an estimated xFz it gives {top_noise}, within a band of {top_quietest_noise} to {top_loudest_noise}; the limit is {limit}.",
            limit=Show.NOISE(most),
        )
        question = msg(
            "What is this valve's tested xFz, or its guaranteed noise? With an estimated xFz it gives {top_noise}, within a band of {top_quietest_noise} to {top_loudest_noise}; the limit is {limit}.",
            limit=Show.NOISE(most),
        )
        inside = (column("top_loudest_noise") > most) & (column("top_quietest_noise") <= most)
        # A vendor answers for its own valve, so a bid is questioned only where our best estimate fails.
        near = column("top_noise") > (most if job is Job.REVIEW else most - margin)
        self.flag(inside & near, Severity.QUERY, question)
        self.remark(band, inside & ~near)

    @explained(
        "noise.insulated",
        Topic.NOISE,
        sources.THESIS,
        msg("Insulation lowers what is heard, but not the vibration that damages the pipe."),
    )
    @Rule(
        Pipe(insulation=MATCH.thickness & P(lambda thickness: thickness > 0)),
        Thresholds(insulation_per_inch=MATCH.rate, max_insulation_credit=MATCH.most),
    )
    def insulation_lowers_the_level(self, thickness: float, rate: float, most: float) -> None:
        credit = min(rate * thickness / INCH, most)
        self.note(
            msg(
                "{thickness} of acoustic insulation is credited with {credit} dB, along the whole outlet pipe.",
                thickness=Show.LENGTH(thickness),
                credit=credit,
            )
        )

    @explained(
        "noise.damage",
        Topic.NOISE,
        sources.THESIS,
        msg("Above a certain level the pipe is likely to be damaged, whatever the limit or the insulation."),
    )
    @Rule(Sized(), Thresholds(max_bare_noise=MATCH.most))
    def pipe_is_not_shaken_apart(self, most: float) -> None:
        self.require(
            column("bare_noise") <= most,
            msg(
                "The bare pipe would give {bare_noise} at case {case}; above {limit} damage is likely.",
                limit=Show.NOISE(most),
            ),
        )

    @explained(
        "noise.no_method",
        Topic.NOISE,
        sources.NOISE,
        msg("No standard predicts the noise of flashing or two-phase flow."),
    )
    @Rule(Fluid(mixture=True))
    def mixture_noise_is_unknown(self) -> None:
        self.query(
            msg(
                "Noise is not predicted for flashing or two-phase flow, which IEC 60534-8 does not cover. Ask the maker for a figure."
            )
        )

    @explained(
        "noise.vent",
        Topic.NOISE,
        sources.both(sources.CAMPO_LOPEZ, sources.PRACTICE),
        msg("A vent lets the stream's whole sound power out, so a loud one needs a silencer."),
    )
    @Rule(
        Sized(),
        Vent(MATCH.stated),
        NOT(Restriction(silencer=True)),
        NoiseLimit(MATCH.most),
        Thresholds(vent_distance=MATCH.distance),
    )
    def open_vent_is_quiet_enough(self, stated: bool, most: float, distance: float) -> None:
        self.flag(
            column("vent_noise") > most,
            Severity.DEVIATION if stated else Severity.CAUTION,
            msg(
                "An open vent would give roughly {vent_noise} at {distance} (case {case}), above {limit}: it needs a silencer.",
                distance=Show.HEAD(distance),
                limit=Show.NOISE(most),
            ),
        )

    @explained(
        "noise.loud_rival",
        Topic.NOISE,
        sources.THESIS,
        msg(
            "Where a special trim leads, or nothing fits, the quietest cheaper valve that fails only on noise is a rival."
        ),
    )
    @Rule(Outcome(), NOT(Leader(trim=Trim.STANDARD)))
    def a_plainer_valve_is_a_rival(self) -> None:
        cost = next((leader["cost"] for leader in self.all(Leader)), math.inf)
        self.declare(Sought(Topic.NOISE, among=column("cost") < cost, failing=Topic.NOISE, least="top_noise"))

    @explained(
        "noise.beyond_catalogs",
        Topic.NOISE,
        sources.PRACTICE,
        msg("Where a liquid is too loud for every valve, say that a trim made to order may still serve."),
    )
    @Rule(Outcome(found=False), Rival(Topic.NOISE), Fluid(phase=Phase.LIQUID), Envelope(power=MATCH.power))
    def a_special_trim_may_be_quiet_enough(self, power: float) -> None:
        message = msg(
            "The drop spends {power}, and no single valve in the catalogs does that within the noise limit. Makers of severe-service valves build trims with more stages, and in larger bodies, than the catalogs hold: ask one for a guaranteed level."
        )
        self.note(message.filled(power=Show.POWER(power)))

    @explained(
        "noise.path_treatment",
        Topic.NOISE,
        sources.THESIS,
        msg("Where a plainer valve fails only on noise, say how much insulation would let it pass."),
    )
    @Rule(
        Rival(Topic.NOISE, name=MATCH.name, least=MATCH.level),
        NoiseLimit(MATCH.limit),
        Pipe(insulation=0.0),
        NOT(Vent()),
        Thresholds(insulation_per_inch=MATCH.rate, max_insulation_credit=MATCH.most, max_bare_noise=MATCH.damaging),
        TEST(lambda level, limit, most, damaging: limit < level <= min(limit + most, damaging)),
    )
    def insulation_may_serve_instead(self, name: Message, level: float, limit: float, rate: float) -> None:
        thickness = math.ceil(4 * (level - limit) / rate) * INCH / 4
        self.note(
            msg(
                "Another way: {name} fails only on noise, at {level}, and would pass with {thickness} of acoustic insulation along the outlet pipe.",
                name=name,
                level=Show.NOISE(level),
                thickness=Show.LENGTH(thickness),
            )
        )
