"""What a data sheet says beside the process, and what reading it left open."""

from valvewise.kb.language.facts.known import Known


class LeftOut(Known):
    """LeftOut(question), and what it bears on: `valve`, `liquid` or `gas` (a property), or else `service`."""

    inputs = ("unread",)


class Extra(Known):
    """Extra(term): an accessory or a special requirement that the data sheet asks for."""

    inputs = ("accessories", "special_requirements")


class HazardousArea(Known):
    """HazardousArea(classification), in the data sheet's words."""

    inputs = ("area_class",)


class ShutoffInlet(Known):
    """ShutoffInlet(gauge): the pressure before the closed valve."""

    inputs = ("shutoff.p1",)
