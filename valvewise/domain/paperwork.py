"""What a data sheet or a quotation says beside its figures, and what reading it left open."""

import re
from typing import Annotated, Any

from pydantic import Field

from valvewise.domain.messages import Message, msg
from valvewise.domain.model import Model
from valvewise.domain.quantities import Reading, Text, listed
from valvewise.domain.special import Requirement
from valvewise.domain.vocabulary import Term

MAX_NOTES = 1000


class Accessory(Term):
    """What is ordered with the actuator only when the data sheet asks for it."""

    HANDWHEEL = "handwheel", msg("handwheel"), "hand wheel, manual override, volante, volante manual, mando manual"
    SOLENOID = "solenoid", msg("solenoid valve"), "sov, solenoide, valvula solenoide, electrovalvula"
    LIMIT_SWITCHES = (
        "limit_switches",
        msg("limit switches"),
        "limit switch, position switches, finales de carrera, final de carrera, interruptores de posicion",
    )
    POSITION_TRANSMITTER = (
        "position_transmitter",
        msg("position transmitter"),
        "position feedback, transmisor de posicion",
    )
    TRAVEL_STOP = "travel_stop", msg("travel stop"), "travel stops, limit stop, tope mecanico, tope de carrera"


class Unread(Model):
    """Something in a file that could change the answer and was not understood. `field` is the one it was meant for."""

    label: Text
    text: Text
    field: Text | None = None

    @property
    def question(self) -> Message:
        message = msg('What is meant by "{label}: {text}"? It was not understood, and nothing here allows for it.')
        return message.filled(label=self.label, text=self.text)


Accessories = Annotated[tuple[Accessory, ...], listed(Accessory.read)]
Specials = Annotated[tuple[Requirement, ...], listed(Requirement.read)]
Notes = Annotated[dict[Text, Text], Field(max_length=MAX_NOTES)]
Unreads = Annotated[tuple[Unread, ...], Field(max_length=MAX_NOTES)]


def understood_as(model: Model, field: str) -> object:
    """The value at a path such as `cases[0].p2`: a term, or else as a file would hold it. None if there is none."""
    value: Any = model
    written: Any = model.as_data()
    try:
        for step in re.findall(r"\w+", field):
            written = written[int(step) if step.isdigit() else step]
            value = value[int(step)] if step.isdigit() else getattr(value, step)
    except (LookupError, TypeError, AttributeError):
        return None
    return value if isinstance(value, Term) else value.text if isinstance(value, Reading) else written
