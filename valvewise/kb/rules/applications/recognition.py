"""Which duty a service is."""

from valvewise.domain.applications import Application
from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Phase, Topic
from valvewise.kb.language import sources
from valvewise.kb.language.facts import Described, Duty, Envelope, Fluid
from valvewise.kb.language.pyknow import MATCH, NOT, TEST, Rule
from valvewise.kb.language.rulebook import RECOGNISE, RuleSet, explained
from valvewise.kb.tables.applications import is_usual_for, recognised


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
