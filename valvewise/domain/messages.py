"""Text for users: a translatable template plus figures, so language and units are chosen when it is shown."""

import math
import re
import string
from collections.abc import Callable
from enum import Enum, StrEnum
from fractions import Fraction
from functools import cache, lru_cache
from importlib import resources
from typing import Any, NamedTuple

from valvewise.domain.units import UNITS, Dimension


class Language(StrEnum):
    EN = "en"
    ES = "es"


class UnitSystem(StrEnum):
    METRIC = "metric"
    US = "us"
    INPUT = "input"  # each service in its own; metric for whatever belongs to none


class Show(Enum):
    """How an SI value is shown: its dimension, metric unit, US unit and significant digits."""

    ABSOLUTE = (Dimension.PRESSURE, "bar", "psi", 4, "a")
    GAUGE = (Dimension.PRESSURE, "bar", "psi", 4, "g")
    DROP = (Dimension.PRESSURE, "bar", "psi", 3)
    TEMPERATURE = (Dimension.TEMPERATURE, "°C", "°F", 3)
    MASS_FLOW = (Dimension.MASS_FLOW, "kg/h", "lb/h", 4)
    VOLUME_FLOW = (Dimension.VOLUME_FLOW, "m³/h", "gpm", 4)
    STANDARD_FLOW = (Dimension.STANDARD_FLOW, "Nm³/h", "scfh", 4)
    LEAK_RATE = (Dimension.VOLUME_FLOW, "ml/min", "ml/min", 3)
    DENSITY = (Dimension.DENSITY, "kg/m³", "lb/ft³", 4)
    VISCOSITY = (Dimension.KINEMATIC_VISCOSITY, "cSt", "cSt", 3)
    DYNAMIC_VISCOSITY = (Dimension.DYNAMIC_VISCOSITY, "cP", "cP", 3)
    LENGTH = (Dimension.LENGTH, "mm", "in", 4)
    HEAD = (Dimension.LENGTH, "m", "ft", 3)
    AREA = (Dimension.AREA, "mm²", "in²", 4)
    VELOCITY = (Dimension.VELOCITY, "m/s", "ft/s", 3)
    FORCE = (Dimension.FORCE, "kN", "lbf", 3)
    TORQUE = (Dimension.TORQUE, "N·m", "lbf·in", 3)
    POWER = (Dimension.POWER, "kW", "hp", 3)
    TIME = (Dimension.TIME, "s", "s", 2)
    NOISE = (Dimension.NOISE, "dBA", "dBA", 3)
    PERCENT = (Dimension.FRACTION, "%", "%", 3)
    SIZE = (None, "in", "in", 4)
    NUMBER = (None, "", "", 3)
    CV = (None, "", "", 4)

    def __init__(self, dimension: Dimension | None, metric: str, us: str, digits: int, basis: str = "") -> None:
        self.dimension, self.metric, self.us, self.digits, self.basis = dimension, metric, us, digits, basis

    def __call__(self, value: float) -> "Figure":
        return Figure(float(value), self)

    __hash__ = object.__hash__  # Enum's own is written in Python, and figures are hashed by the hundred


class Figure(NamedTuple):
    """An SI value (a nominal size in inches) and the way to show it: `Show.DROP(3e5)`."""

    value: float
    show: Show
    more_digits: int = 0


class Message(NamedTuple):
    """An English template and its arguments.

    An argument is a Figure, a number, a Message, a vocabulary term, a tuple of these (shown as a list),
    or a string, which is a user's text and is shown as it is.
    """

    template: str
    arguments: tuple[tuple[str, Any], ...] = ()

    def filled(self, **arguments: Any) -> "Message":
        """The same message with more arguments."""
        return Message(self.template, self.arguments + tuple(arguments.items()))

    def __str__(self) -> str:
        return ENGLISH.text(self)


def msg(template: str, /, **arguments: Any) -> Message:
    """Mark a literal for translation and attach its arguments."""
    return Message(template, tuple(arguments.items()))


@cache
def placeholders(template: str) -> tuple[str, ...]:
    return tuple(name for _, name, _, _ in string.Formatter().parse(template) if name)


@cache
def translations(language: Language) -> dict[str, str]:
    """Every gettext catalog of a language, merged. They are read as .po, so there is no build step."""
    if language is Language.EN:
        return {}
    from babel.messages.pofile import read_po

    merged: dict[str, str] = {}
    for file in sorted(resources.files("valvewise").joinpath("locale", language).iterdir(), key=lambda f: f.name):
        with file.open("rb") as stream:
            merged.update({str(entry.id): str(entry.string) for entry in read_po(stream) if entry.id and entry.string})
    return merged


class Locale(NamedTuple):
    """A language and a unit system: all that is needed to turn messages and figures into text.

    `own` are one service's units, which go before the system's.
    """

    language: Language = Language.EN
    units: UnitSystem = UnitSystem.METRIC
    own: tuple[tuple[Show, str], ...] = ()

    def gettext(self, template: str) -> str:
        return translations(self.language).get(template, template)

    def text(self, item: Any) -> str:
        """Any message or message argument as text."""
        if write := _WRITERS.get(type(item)):
            return write(self, item)
        if isinstance(item, float):
            return self.number(item)
        return self.text(item.label) if hasattr(item, "label") else str(item)

    def number(self, value: float, digits: int = 3) -> str:
        """A number to so many significant digits, never dropping whole units, with no trailing zeros."""
        if not math.isfinite(value):
            return "–" if math.isnan(value) else "∞"
        decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if abs(value) > 1e-9 else 0
        # A space groups thousands: neither language can take it for a decimal mark.
        text = f"{value:,.{decimals}f}".replace(",", "\u00a0" if abs(value) >= 1e4 else "")
        if decimals:
            text = text.rstrip("0").rstrip(".")
        text = "0" if text == "-0" else text
        return text.replace(".", ",") if self.language is Language.ES else text

    def unit(self, show: Show) -> str:
        symbol = self._symbol(show)
        return f"{symbol}({show.basis})" if show.basis and symbol not in ("bar", "psi") else symbol + show.basis

    def _symbol(self, show: Show) -> str:
        usual = show.us if self.units is UnitSystem.US else show.metric
        return next((symbol for kind, symbol in self.own if kind is show), usual) if self.own else usual

    def convert(self, figure: Figure) -> float:
        """The figure's number in this locale's unit."""
        show = figure.show
        if show.dimension is None:
            return figure.value
        return UNITS[show.dimension][self._symbol(show)].from_si(figure.value)

    @lru_cache(maxsize=1024, typed=True)  # noqa: B019  (a locale is a few words)
    def _figure(self, figure: Figure) -> str:
        if figure.show is Show.SIZE:
            whole, part = divmod(Fraction(figure.value).limit_denominator(8), 1)
            return " ".join(str(piece) for piece in (whole, part, "in") if piece)
        return f"{self.number(self.convert(figure), figure.show.digits + figure.more_digits)} {self.unit(figure.show)}".rstrip()

    def _message(self, message: Message) -> str:
        template, arguments = message
        if not arguments:
            return self.gettext(template)
        text, texts = self.text, {}
        for name, value in arguments:
            texts[name] = text(value)
        return self.gettext(template).format_map(texts)

    def _list(self, items: tuple[Any, ...]) -> str:
        texts = list(map(self.text, items))
        decimal_commas = self.language is Language.ES and any(re.search(r"\d,\d", text) for text in texts[:-1])
        return ("; " if decimal_commas else ", ").join(texts)


_WRITERS: dict[type, Callable[[Locale, Any], str]] = {
    Message: Locale._message,
    Figure: Locale._figure,
    tuple: Locale._list,
    str: lambda _, text: text,
}

ENGLISH = Locale()
