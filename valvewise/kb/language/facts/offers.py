"""A vendor's claims, the parts of an arrangement, and how a selection came out."""

from valvewise.kb.language.facts.known import Known


class Claimed(Known):
    """case, cv, travel, noise as claimed; our_cv and our_travel (the nearer convention), our_noise; known (case)."""

    inputs = ("proposal.claims",)


class Recalculated(Known):
    """case, cause, cv: what the Cv comes to when that mistake is made."""

    inputs = ("proposal.claims",)


class WrongCv(Known):
    """WrongCv(case), with the claim and our figure."""


class Explained(Known):
    """Explained(case): a cause reproduces the claim."""


class Restriction(Known):
    """A plate or a silencer after the valve: silencer, open_area, holes_stated, attenuation, allowed (dBA)."""

    inputs = ("arrangement",)


class RestrictionCase(Known):
    """case, drop, cavitating, passable."""

    inputs = ("arrangement",)


class Branch(Known):
    """The valve is one of a pair. The small one of a parallel pair has the least Cv at its hand-over."""

    inputs = ("arrangement",)


class Outcome(Known):
    """found, and the first choice's trim_cost (over a standard trim's)."""


class Binding(Known):
    """Binding(topic): some entry that was sized fails on it."""


class Try(Known):
    """Try(arrangement)."""


class Leader(Known):
    """The first choice: plug, trim, cost, and the load on its seated plug."""


class Sought(Known):
    """Sought(reason): a rival is wanted from `among` the valves that pass, or that fail only on the topic `failing`.

    It is the one with the `least` of a column in whole units, and then the best. With `ahead`, it must have ranked
    above the first choice before either had an actuator.
    """


class Rival(Known):
    """Rival(reason), as sought: name, its figure for `least` and, if it passes, its load and any actuator."""


class TryNearMiss(Known):
    """No single valve passes, and one may miss by very little."""


class NearMiss(Known):
    """This run admits, with a caution, a valve that misses a limit of travel or noise by very little."""
