"""What rules conclude about materials and construction."""

from valvewise.kb.language.facts.known import Known


class PipeAlloy(Known):
    """PipeAlloy(alloy)."""

    inputs = ("pipe.material",)


class Unfit(Known):
    """Unfit(grades, firm), with why and the rule: body materials ruled out. A firm exclusion binds the data sheet's own choice too."""


class Body(Known):
    """Body(grade), with its alloy."""


class Rating(Known):
    """Rating(pressure class), with its working pressure, and the least class that the data sheet or the fluid allows."""


class BeyondRating(Known):
    """BeyondRating(the highest class), with its working pressure, which is too low."""


class NoPtfe(Known):
    """NoPtfe(temperature): PTFE is outside its range there."""


class HardTrim(Known):
    """The trim must be hardened."""


class PackingKind(Known):
    """PackingKind(seal): PTFE or graphite."""


class Bonnet(Known):
    """Bonnet(description), with `standard`."""


class EndsKind(Known):
    """EndsKind(ends)."""


class TrimMaterial(Known):
    """TrimMaterial(description), with `hardened` and its `build`."""


class ShellTest(Known):
    """ShellTest(gauge)."""


class Special(Known):
    """Special(kind, words): a special requirement, and how the order line puts it."""


class Holds(Known):
    """Holds(medium), for each of the fluid's media, with any concentration."""

    inputs = ("fluid",)


class Precaution(Known):
    """Precaution(care): what the fluid asks of a valve besides its materials."""


class Hydrogen(Known):
    """Hydrogen(mole fraction)."""

    inputs = ("fluid",)


class Exposed(Known):
    """Exposed(compatibility): what the fluid does to each material; `judged` if the table is to decide."""


class ServiceTemperatures(Known):
    """ServiceTemperatures(span): from the coldest that any part gets to the design temperature."""


class Bodies(Known):
    """Bodies(grades): others that serve as well as the Body, the cheapest first."""


class LeastClass(Known):
    """LeastClass(pressure class), whatever the pressure."""


class StressRelief(Known):
    """StressRelief(why): carbon steel would crack as welded."""


class UnfitTrim(Known):
    """UnfitTrim(stocks), with why: trim materials ruled out."""


class VeryHardTrim(Known):
    """The trim must stand sand."""


class SoftSeat(Known):
    """SoftSeat(polymer): what a soft seat would be made of."""


class NoSoftSeat(Known):
    """NoSoftSeat(temperature): no polymer stands it."""


class SoftPart(Known):
    """SoftPart(polymer), of the candidate's seat, diaphragm or sleeve."""


class OfferedParts(Known):
    """trim, special: a vendor's or the user's own words for the trim material and the special requirements."""

    inputs = ("valve",)
