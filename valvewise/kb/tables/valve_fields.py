"""How a finding speaks of each of a valve's fields."""

from valvewise.domain.messages import Message, msg

FIELD_WORDS: dict[str, Message | str] = {
    "style": msg("the style of valve"),
    "size": msg("the body size"),
    "rated_cv": msg("the rated Cv"),
    "characteristic": msg("the inherent characteristic"),
    "curve": msg("the curve of Cv against travel"),
    "rangeability": msg("the rangeability"),
    "fl": "FL",
    "xt": "xT",
    "fd": "Fd",
    "jet": msg("the trim's flow passages"),
    "trim": msg("the kind of trim"),
    "plug": msg("the kind of plug"),
    "port": msg("the port diameter"),
    "seat": msg("the kind of seat"),
    "seal": msg("the material of the plug seal"),
    "leakage_class": msg("the seat leakage class"),
    "pressure_class": msg("the pressure class"),
    "body_material": msg("the body material"),
}


def please_state(what: Message | str) -> Message:
    return msg("Please state {what}.", what=what)


def only_an_indication(finding: Message, fields: tuple[Message | str, ...]) -> Message:
    message = msg("{finding} This is only an indication: it rests on typical values for {fields}.")
    return message.filled(finding=finding, fields=fields)
