"""Patterns that the rules of several topics match."""

from valvewise.domain.vocabulary import Ends, Function, Plug, Style, Trait
from valvewise.kb.columns.grid import Job
from valvewise.kb.language.facts import Envelope, Specified, Task, Thresholds
from valvewise.kb.language.pyknow import MATCH, TEST, L

GIVEN_VALVE = Task(L(Job.REVIEW) | L(Job.SIZE))
WELDED_IN = Specified(ends=L(Ends.WELDED) | L(Ends.SOCKET_WELD))
# Binds `most`, the temperature above which sulfur corrodes steel.
HOT_FOR_SULFUR = (
    Envelope(hottest=MATCH.hottest),
    Thresholds(sulfidation_above=MATCH.most),
    TEST(lambda hottest, most: hottest > most),
)
# Binds `most`, the drop that one stage of a liquid's trim takes.
BEYOND_ONE_STAGE = (
    Envelope(drop=MATCH.drop),
    Thresholds(max_stage_drop=MATCH.most),
    TEST(lambda drop, most: drop > most),
)

# Values of a field
POISONOUS = L(Trait.TOXIC) | L(Trait.SOUR) | L(Trait.LETHAL)
THREE_WAY_DUTY = L(Function.MIXING) | L(Function.DIVERTING)
ANY_BALANCED = L(Plug.BALANCED) | L(Plug.PILOT)
NOT_FLEXIBLE = ~L(Style.DIAPHRAGM) & ~L(Style.PINCH)
