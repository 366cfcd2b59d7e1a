"""Which bodies can do the job: size against the line, and style against the service."""

from valvewise.domain.messages import Show, msg
from valvewise.domain.pressure_classes import class_name
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import FLEXIBLE, Function, Severity, Style, Topic, Trait, Trim
from valvewise.kb.columns.grid import Job
from valvewise.kb.language import sources
from valvewise.kb.language.conditions import column, flag
from valvewise.kb.language.facts import (
    Envelope,
    Erosive,
    Fluid,
    Has,
    MinSize,
    Pipe,
    Rating,
    Special,
    Task,
    Thresholds,
    Use,
)
from valvewise.kb.language.pyknow import MATCH, TEST, Rule
from valvewise.kb.language.rulebook import DECIDE, RuleSet, explained
from valvewise.kb.rules.patterns import THREE_WAY_DUTY, WELDED_IN

_LIGHT_ROTARY = (Style.BALL, Style.SEGMENTED_BALL, Style.BUTTERFLY, Style.ECCENTRIC_PLUG)


class StyleRules(RuleSet):
    @explained(
        "size.half_line",
        Topic.SIZE,
        sources.both(sources.campo_lopez("9.2.1"), sources.SPIRAX),
        msg("A body far smaller than its line is overstressed by it, and vibrates."),
    )
    @Rule(Pipe(inlet=MATCH.line), Thresholds(min_body_ratio=MATCH.ratio))
    def body_is_not_much_smaller_than_line(self, line: float, ratio: float) -> None:
        least, pipe = Show.SIZE(line * ratio), Show.SIZE(line)
        self.declare(MinSize(line * ratio))
        self.note(msg("The inlet pipe is {pipe}, so the body must be at least {least}.", pipe=pipe, least=least))
        self.require(
            column("size") >= line * ratio,
            msg("A {size} body is too small for the {pipe} line; the least is {least}.", pipe=pipe, least=least),
        )

    @explained("size.line", Topic.SIZE, sources.PRACTICE, msg("A body is no larger than the larger pipe."))
    @Rule(Pipe(larger=MATCH.line))
    def body_is_not_larger_than_line(self, line: float) -> None:
        self.require(column("size") <= line, msg("A {size} body is larger than the {pipe} line.", pipe=Show.SIZE(line)))

    @explained(
        "size.inlet",
        Topic.SIZE,
        sources.PRACTICE,
        msg("A body is not much larger than its inlet pipe, and best no larger."),
    )
    @Rule(
        Pipe(inlet=MATCH.line, larger=MATCH.larger),
        Task(MATCH.job),
        Thresholds(max_body_ratio=MATCH.ratio, weight_duty=MATCH.points),
        TEST(lambda line, larger: larger > line),
    )
    def body_is_not_much_larger_than_inlet(self, line: float, job: Job, ratio: float, points: float) -> None:
        self.flag(
            column("size") > line * ratio,
            Severity.DEVIATION if job is Job.SELECT else Severity.CAUTION,
            msg("A {size} body is out of all proportion to the {pipe} inlet line.", pipe=Show.SIZE(line)),
        )
        self.penalize("style", lambda grid: points * (grid["size"] / line - 1))

    @explained(
        "style.two_way", Topic.STYLE, sources.GOLATO, msg("A three-way valve serves only for mixing or diverting.")
    )
    @Rule(Use(function=Function.THROTTLING))
    def throttling_needs_two_ports(self) -> None:
        self.require(
            column("style") != Style.THREE_WAY,
            msg("A three-way valve is for mixing or diverting; this service throttles one stream."),
        )

    @explained("style.three_way", Topic.STYLE, sources.GOLATO, msg("Mixing and diverting call for a three-way valve."))
    @Rule(Use(function=MATCH.function & THREE_WAY_DUTY))
    def mixing_needs_three_ports(self, function: Function) -> None:
        self.note(
            msg(
                "The duty is {function}: a three-way valve. Each case is the flow and drop of one path; both paths have the same Cv.",
                function=function,
            )
        )
        self.require(
            column("style") == Style.THREE_WAY,
            msg("The duty is {function}, which needs a three-way valve.", function=function),
        )

    @explained(
        "style.high_class",
        Topic.STYLE,
        sources.campo_lopez("9.3"),
        msg("High classes tend to exclude ball, butterfly and eccentric plug valves."),
    )
    @Rule(Rating(MATCH.needed), Thresholds(rotary_max_class=MATCH.most), TEST(lambda needed, most: needed > most))
    def high_class_favours_globes(self, needed: int) -> None:
        self.flag(
            column("style").is_in(*_LIGHT_ROTARY),
            Severity.CAUTION,
            msg("This style is unusual for throttling in {needed}.", needed=class_name(needed)),
        )

    @explained(
        "style.welded",
        Topic.STYLE,
        sources.campo_lopez("9.3"),
        msg("Welded ends tend to exclude ball, butterfly and eccentric plug valves."),
    )
    @Rule(WELDED_IN)
    def welded_ends_favour_globes(self) -> None:
        self.flag(
            column("style").is_in(*_LIGHT_ROTARY),
            Severity.CAUTION,
            msg("This style is seldom made with welded ends, and cannot then be serviced in the line."),
        )

    @explained(
        "style.max_drop", Topic.STYLE, sources.CATALOG, msg("A series throttles only up to its own limit of drop.")
    )
    @Rule(Envelope(drop=MATCH.drop), Rating())
    def series_stands_the_drop(self, drop: float) -> None:
        self.require(
            column("max_drop") >= drop,
            msg("The series throttles at most {max_drop}; the service drops {most}.", most=Show.DROP(drop)),
        )

    @explained(
        "style.slurry",
        Topic.STYLE,
        sources.PRACTICE,
        msg("Solids exclude cages and drilled trims, and favour ball, eccentric plug and diaphragm valves."),
    )
    @Rule(Has(Trait.SLURRY), salience=DECIDE)
    def solids_need_a_clear_passage(self) -> None:
        self.note(
            msg("The fluid carries solids: no cage or drilled trim; a ball, eccentric plug or diaphragm valve suits.")
        )
        self.require(~flag("cage"), msg("Solids would block its cage."))
        clear = column("style").is_in(Style.SEGMENTED_BALL, Style.BALL, Style.ECCENTRIC_PLUG, *FLEXIBLE)
        swept = column("style") == Style.ANGLE
        if not self.all(Erosive):  # whose jet sweeps any angle body
            swept &= flag("large_passage") | flag("choke")
        self.flag(~(clear | swept), Severity.CAUTION, msg("Solids settle in this style of body, or wear it."))

    @explained(
        "style.hygienic",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A hygienic service needs a body that drains and cleans in place."),
    )
    @Rule(Has(Trait.HYGIENIC))
    def hygiene_needs_no_pockets(self) -> None:
        self.require(~flag("cage"), msg("A cage cannot be cleaned in place."))
        self.flag(
            ~flag("hygienic"),
            Severity.CAUTION,
            msg("It is not listed as hygienic: it needs a version with no pockets, that drains."),
        )

    @explained(
        "style.fire_safe",
        Topic.STYLE,
        sources.PRACTICE,
        msg("A valve whose pressure boundary is a polymer cannot be fire-safe."),
    )
    @Rule(Special(Requirement.FIRE_SAFE))
    def fire_safe_excludes_diaphragms(self) -> None:
        self.require(~column("style").is_in(*FLEXIBLE), msg("Its diaphragm or sleeve would fail in a fire."))

    @explained(
        "style.erosive",
        Topic.STYLE,
        sources.GOLATO,
        msg("Erosive flow favours an angle body, which discharges straight into the pipe."),
    )
    @Rule(Erosive(), Thresholds(weight_erosion=MATCH.points))
    def erosion_favours_an_angle(self, points: float) -> None:
        self.note(msg("The outlet stream is erosive: an angle body is preferred."))
        self._prefer("style", (Style.ANGLE,), points)
        self.flag(
            column("style").is_in(Style.BUTTERFLY, Style.PLUG, *FLEXIBLE),
            Severity.CAUTION,
            msg("The erosive stream strikes this style's sealing faces."),
        )

    @explained("style.liquid_trim", Topic.STYLE, sources.PRACTICE, msg("Anti-cavitation trims are for liquids."))
    @Rule(Fluid(gas=True))
    def gas_takes_no_liquid_trim(self) -> None:
        self.require(
            (column("trim") != Trim.ANTI_CAVITATION) | flag("large_passage"),
            msg("An anti-cavitation trim is made for liquids alone."),
        )

    @explained("style.gas_trim", Topic.STYLE, sources.PRACTICE, msg("Low-noise trims are for gases and steam."))
    @Rule(Fluid(liquid=True))
    def liquid_takes_no_gas_trim(self) -> None:
        self.require(column("trim") != Trim.LOW_NOISE, msg("A low-noise trim is made for gas and steam alone."))
