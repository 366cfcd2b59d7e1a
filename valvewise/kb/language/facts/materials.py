"""What rules conclude about materials and construction."""

from valvewise.kb.language.facts.known import Known


class PipeAlloy(Known):
    """PipeAlloy(alloy)."""


class Unfit(Known):
    """Unfit(grades, firm): body materials ruled out. A firm exclusion binds the data sheet's own choice too."""


class Body(Known):
    """Body(grade), with its alloy."""


class Rating(Known):
    """Rating(pressure class), with its working pressure."""


class NoPtfe(Known):
    """NoPtfe(temperature): PTFE is outside its range there."""


class HardTrim(Known):
    """The trim must be hardened."""


class PackingKind(Known):
    """PackingKind(seal): PTFE or graphite."""


class Bonnet(Known):
    """Bonnet(description)."""


class EndsKind(Known):
    """EndsKind(ends)."""


class TrimMaterial(Known):
    """TrimMaterial(description), with `hardened`."""


class ShellTest(Known):
    """ShellTest(gauge)."""


class Special(Known):
    """Special(kind, words): a special requirement, and how the order line puts it."""
