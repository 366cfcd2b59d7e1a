"""A spreadsheet's columns, in a workbook or in CSV."""

from typing import NamedTuple

from valvewise.domain.messages import Locale, Show


class Heading(NamedTuple):
    """A spreadsheet's column. Its values are SI numbers if it has a `show`; `width` is in characters.

    In a workbook, one that is `folded` shows only once the reader opens its group.
    """

    label: object
    show: Show | None = None
    width: float = 12
    folded: bool = False

    def text(self, locale: Locale) -> str:
        unit = locale.unit(self.show) if self.show else ""
        return f"{locale.text(self.label)} [{unit}]" if unit else locale.text(self.label)


def stored(number: float, *, converted: bool = False) -> float:
    """For a spreadsheet's cell: the JSON's six digits, and whole units beyond that.

    A result holds six digits in SI, so 18 psi comes back as 17.9999: what lies so near to a round figure is that figure.
    """
    for digits in (3, 4) if converted else ():
        if abs((rounded := float(f"{number:.{digits}g}")) - number) <= 6e-6 * abs(number):
            return rounded
    return float(f"{number:.6g}") if abs(number) < 1e6 else round(number)
