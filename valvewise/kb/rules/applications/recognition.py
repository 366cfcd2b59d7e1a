"""What the description tells: which duty a service is, and what its fluid may carry."""

from valvewise.domain.applications import Application
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Phase, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Described, Duty, Envelope, Fluid, Has, Named
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import DECIDE, RECOGNISE, RuleSet, explained
from valvewise.kb.tables.applications import is_usual_for, recognised, traits_in


class RecognitionRules(RuleSet):
    @explained(
        "duty.recognised",
        Topic.DATA,
        sources.PRACTICE,
        msg(
            "Without a stated application, take the one that the description names, if the fluid and the drop could be its own."
        ),
    )
    @Rule(
        Described(MATCH.text),
        Fluid(phase=MATCH.phase),
        Envelope(whole_drop=MATCH.drop),
        NOT(Duty()),
        salience=RECOGNISE,
    )
    def description_names_the_duty(self, text: str, phase: Phase, drop: float) -> None:
        if application := recognised(text, phase, self.work.whole.chemistry.media, drop):
            self.declare(Duty(application))
            self.assume(
                "application",
                application,
                msg("Not given: recognised in the description. If that is wrong, state the application, or general."),
            )

    @explained(
        "duty.wrong_phase",
        Topic.DATA,
        sources.PRACTICE,
        msg("A stated application that is not one for the fluid's phase is a question."),
    )
    @Rule(Duty(MATCH.duty), Fluid(phase=MATCH.phase), TEST(lambda duty, phase: not is_usual_for(duty, phase)))
    def duty_is_for_another_phase(self, duty: Application, phase: Phase) -> None:
        message = msg(
            "Is the application right? It is given as {duty}, and its rules are applied, but the fluid's phase is: {phase}."
        )
        self.query(message.filled(duty=duty, phase=phase))

    @explained(
        "data.described_traits",
        Topic.DATA,
        sources.PRACTICE,
        msg("A description that speaks of solids or of H₂S, which the fluid is not said to carry, is a question."),
    )
    @Rule(Described(MATCH.text), Named(block="fluid", hazards_given=False), salience=DECIDE)
    def description_tells_of_more(self, text: str) -> None:
        hinted = {trait: carried for trait, carried in traits_in(text) if not self._knows(Has, trait)}
        if carried := tuple(trait for trait in hinted if hinted[trait]):
            message = msg(
                "The description suggests this of the fluid: {nature}. Is that so? The valve is not chosen for it."
            )
            self.ask("fluid.traits", message.filled(nature=carried))
        elif hinted:
            self.wonder("fluid.traits")
