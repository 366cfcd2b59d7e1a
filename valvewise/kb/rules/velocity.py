"""Velocity and Mach number at the valve's outlet and in its line."""

import numpy as np

from valvewise.catalogs.bores import end_bore
from valvewise.domain.fluids.chemistry import Medium
from valvewise.domain.line.piping import USUAL_SIZES
from valvewise.domain.materials import Alloy, Grade
from valvewise.domain.messages import Message, Show, msg
from valvewise.domain.pressure_classes import PRESSURE_CLASSES
from valvewise.domain.units import INCH
from valvewise.domain.vocabulary import Phase, Severity, Topic, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Body,
    DesignPressure,
    DesignTemperature,
    Fluid,
    Has,
    Holds,
    Intermittent,
    IntoVessel,
    Line,
    MachLimit,
    OnVessel,
    Pipe,
    Sized,
    Task,
    Thresholds,
    Vent,
)
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule, W
from valvewise.kb.language.rulebook import DECIDE, explained
from valvewise.kb.rules.materials.verbs import MaterialRuleSet
from valvewise.kb.tables.materials import CARBON_STEELS, EASILY_ERODED, grades_of
from valvewise.kb.tables.ratings import lowest_class

# A real bore has about this much of its nominal size's area, in the middle classes.
_BORE_SHARE = 0.8


def _size_that_works(size: float, excess: float) -> object:
    """The smallest usual pipe that brings a velocity down by that factor."""
    works = next((each for each in USUAL_SIZES if each**2 >= size**2 * excess), None)
    return Show.SIZE(works) if works else msg("more than {size}", size=Show.SIZE(USUAL_SIZES[-1]))


def _too_fast(velocity: float, line: float, limit: float) -> dict[str, object]:
    """The figures of a line that is too small."""
    speeds = {"velocity": Show.VELOCITY(velocity), "limit": Show.VELOCITY(limit)}
    return {**speeds, "line": Show.SIZE(line), "works": _size_that_works(line, velocity / limit)}


def _in_the_bore(velocity: float, size: float, pressure: float, temperature: float) -> float:
    """A velocity on the nominal size, taken to the bore of a carbon steel body's class."""
    pressure_class = lowest_class(Grade.WCB, pressure, temperature) or PRESSURE_CLASSES[-1]
    return float(velocity * (size * INCH / end_bore(np.asarray(size), pressure_class)) ** 2)


class VelocityRules(MaterialRuleSet):
    def _limit_liquid(self, severity: Severity, message: Message, soft: float, alloy: float) -> None:
        """One limit of velocity for a body that is easily eroded, and another for the rest."""
        eroded = column("body_alloy").is_in(*EASILY_ERODED)
        for body, limit in ((~eroded, alloy), (eroded, soft)):
            self.flag((column("liquid_velocity") > limit) & body, severity, message.filled(limit=Show.VELOCITY(limit)))

    @explained(
        "velocity.liquid",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("A fast liquid erodes the body; an alloy stands more than carbon steel."),
    )
    @Rule(
        Sized(), Fluid(liquid=True), Thresholds(max_velocity_carbon_steel=MATCH.carbon, max_velocity_alloy=MATCH.alloy)
    )
    def liquid_is_not_too_fast(self, carbon: float, alloy: float) -> None:
        message = msg(
            "The liquid leaves at {liquid_velocity} at case {case}; the limit for {body_material} is {limit}."
        )
        self._limit_liquid(Severity.DEVIATION, message, carbon, alloy)
        self.flag(
            (column("liquid_velocity") > carbon) & flag("unlisted_material"),
            Severity.QUERY,
            msg("The liquid leaves at {liquid_velocity} at case {case}. Confirm that {body_material} stands it."),
        )

    @explained(
        "material.narrow_bore",
        Topic.MATERIAL,
        sources.PRACTICE,
        msg("Where the narrow bore of a high class makes a liquid too fast for carbon steel, the body is of an alloy."),
    )
    @Rule(
        Task(Job.SELECT),
        Line(liquid_velocity=MATCH.velocity, larger=MATCH.line),
        DesignPressure(MATCH.pressure),
        DesignTemperature(MATCH.temperature),
        Thresholds(max_velocity_carbon_steel=MATCH.most),
        TEST(
            lambda velocity, line, pressure, temperature, most: (
                velocity <= most < _in_the_bore(velocity, line, pressure, temperature)
            )
        ),
    )
    def narrow_bore_takes_an_alloy(self, velocity: float, line: float, pressure: float, temperature: float) -> None:
        message = msg("Even in the bore of a line-size body, the liquid would run at {velocity}, which erodes it.")
        fast = Show.VELOCITY(_in_the_bore(velocity, line, pressure, temperature))
        self._exclude(grades_of(*CARBON_STEELS), message.filled(velocity=fast))

    @explained("velocity.mixture", Topic.VELOCITY, sources.PRACTICE, msg("Droplets in a fast vapor erode the outlet."))
    @Rule(Sized(), Line(mixture_velocity=W()), NOT(OnVessel()), Thresholds(max_mixture_velocity=MATCH.most))
    def mixture_is_not_too_fast(self, most: float) -> None:
        limit = Show.VELOCITY(most)
        self.require(
            column("velocity") <= most,
            msg("The mixture leaves at {velocity} at case {case}; the limit is {limit}.", limit=limit),
        )
        self.remark(
            msg("The mixture leaves at up to {top_velocity}, within {limit}.", limit=limit),
            column("top_velocity") <= most,
        )

    @explained(
        "velocity.mach_limit",
        Topic.VELOCITY,
        sources.both(sources.campo_lopez("9.2.3"), sources.PRACTICE),
        msg("A gas's outlet Mach number is limited; intermittent duty allows more."),
    )
    @Rule(Fluid(liquid=False), Thresholds(max_mach=MATCH.usual, max_mach_intermittent=MATCH.most))
    def gas_is_not_too_fast(self, usual: float, most: float) -> None:
        limit = most if self.all(Intermittent) else usual
        self.declare(MachLimit(limit))
        self.require(
            column("mach") <= limit,
            msg("The outlet reaches Mach {mach} at case {case}; the limit is {limit}.", limit=limit),
        )
        self.remark(
            msg("The outlet reaches Mach {top_mach}, within {limit}.", limit=limit), column("top_mach") <= limit
        )

    @explained(
        "velocity.liquid_line",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("Where even a line-size body is too fast for a liquid, the line is too small."),
    )
    @Rule(
        Line(liquid_velocity=MATCH.velocity, larger=MATCH.line),
        Body(alloy=MATCH.body),
        Thresholds(max_velocity_carbon_steel=MATCH.carbon, max_velocity_alloy=MATCH.alloy),
        Task(Job.SELECT),
        TEST(lambda velocity, body, carbon, alloy: velocity > (carbon if body in EASILY_ERODED else alloy)),
    )
    def liquid_line_is_too_small(self, velocity: float, line: float, body: Alloy, carbon: float, alloy: float) -> None:
        limit = carbon if body in EASILY_ERODED else alloy
        self.rule_out(
            msg(
                "The line is too small: the liquid runs at {velocity} in {line}, and the limit is {limit}. It needs {works}.",
                **_too_fast(velocity, line, limit),
            )
        )

    @explained(
        "velocity.gas_line",
        Topic.VELOCITY,
        sources.campo_lopez("9.2.3"),
        msg("Where the outlet line itself is above the Mach limit, no valve can help."),
    )
    @Rule(
        Line(mach=MATCH.mach, outlet=MATCH.line),
        MachLimit(MATCH.limit),
        NOT(Vent()),
        TEST(lambda mach, limit: mach > limit),
        salience=DECIDE,
    )
    def gas_line_is_too_small(self, mach: float, line: float, limit: float) -> None:
        self.rule_out(
            msg(
                "The outlet line is too small: the gas would reach Mach {mach} in {line}, and the limit is {limit}. It needs {works}.",
                mach=mach,
                line=Show.SIZE(line),
                limit=limit,
                works=_size_that_works(line, mach / limit),
            )
        )

    @explained(
        "velocity.mixture_line",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("Where the outlet line itself is too fast for a two-phase stream, no valve can help."),
    )
    @Rule(
        Line(mixture_velocity=MATCH.velocity, outlet=MATCH.line),
        Fluid(phase=Phase.TWO_PHASE),
        NOT(OnVessel()),
        Thresholds(max_mixture_velocity=MATCH.limit),
        TEST(lambda velocity, limit: velocity > limit),
    )
    def mixture_line_is_too_small(self, velocity: float, line: float, limit: float) -> None:
        self.rule_out(
            msg(
                "The outlet line is too small: the mixture would run at {velocity} in {line}, and the limit is {limit}. It needs {works}.",
                **_too_fast(velocity, line, limit),
            )
        )

    @explained(
        "velocity.flashing_line",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg(
            "Where a flashing liquid is too fast for its outlet line, the valve belongs on the vessel that receives it."
        ),
    )
    @Rule(
        Line(mixture_velocity=MATCH.velocity, outlet=MATCH.line),
        Fluid(phase=Phase.LIQUID),
        NOT(IntoVessel()),
        Thresholds(max_mixture_velocity=MATCH.limit),
        TEST(lambda velocity, limit: velocity > limit),
    )
    def flashing_line_is_too_small(self, velocity: float, line: float, limit: float) -> None:
        self.declare(OnVessel())
        self.query(
            msg(
                "Can the valve discharge straight into its vessel? It is chosen for that. In {line} of pipe the mixture would run at {velocity}, above {limit}; a line would need {works}.",
                **_too_fast(velocity, line, limit),
            )
        )

    @explained(
        "velocity.into_vessel",
        Topic.VELOCITY,
        sources.DUTIES,
        msg("A drain or a blowdown that would be too fast for any body that its line allows is mounted on its vessel."),
    )
    @Rule(
        IntoVessel(),
        Line(mixture_velocity=MATCH.velocity),
        Pipe(inlet=MATCH.inlet, outlet=MATCH.outlet),
        Thresholds(max_mixture_velocity=MATCH.limit, max_body_ratio=MATCH.ratio),
        TEST(
            lambda velocity, inlet, outlet, limit, ratio: (
                velocity * max(outlet / (ratio * inlet), 1) ** 2 > limit * _BORE_SHARE
            )
        ),
        salience=1,
    )
    def drain_is_mounted_on_its_vessel(self, velocity: float, outlet: float) -> None:
        self.declare(OnVessel())
        self.note(
            msg(
                "In {line} of pipe the mixture would run at {velocity}: the valve is taken to be mounted on the vessel, where that does not bind.",
                line=Show.SIZE(outlet),
                velocity=Show.VELOCITY(velocity),
            )
        )

    @explained(
        "velocity.on_vessel",
        Topic.VELOCITY,
        sources.DUTIES,
        msg(
            "A valve that flashes into a vessel is not bound by a line's velocity, but is best no smaller than its inlet pipe."
        ),
    )
    @Rule(
        Sized(),
        OnVessel(),
        Line(mixture_velocity=W()),
        Pipe(inlet=MATCH.line),
        Thresholds(max_mixture_velocity=MATCH.most, weight_duty=MATCH.points),
    )
    def vessel_takes_the_jet(self, line: float, most: float, points: float) -> None:
        fast = column("top_velocity") > most
        self.flag(
            fast,
            Severity.CAUTION,
            msg(
                "The mixture leaves it at more than {limit}, too fast for a pipe: mount it directly on the receiving vessel, facing a target plate.",
                limit=Show.VELOCITY(most),
            ),
        )
        small = fast & (column("size") < line)
        self.penalize("margins", lambda grid: points * small.holds(grid))

    @explained(
        "velocity.solids",
        Topic.VELOCITY,
        sources.PRACTICE,
        msg("Solids wear a body at a lower velocity than a clean liquid does."),
    )
    @Rule(
        Sized(),
        Has(Trait.SLURRY),
        Fluid(phase=Phase.LIQUID),
        NOT(Holds(Medium.PULP)),
        Thresholds(max_slurry_velocity=MATCH.soft, max_slurry_velocity_alloy=MATCH.alloy),
    )
    def solids_are_not_too_fast(self, soft: float, alloy: float) -> None:
        message = msg("The solids leave at {liquid_velocity} at case {case}; above {limit} they wear {body_material}.")
        self._limit_liquid(Severity.CAUTION, message, soft, alloy)
