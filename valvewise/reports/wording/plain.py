"""What a document says otherwise than the terminal. Messages are written plainly to begin with, so this is little."""

import re
from functools import cache

from valvewise.domain.messages import Language, Locale, msg

_WORDINGS = {
    msg('"{text}" does not say gauge or absolute. Write barg or bara (psig, psia), or set pressure_basis.'):
        msg('"{text}" does not say gauge or absolute. Write barg or bara (psig, psia).'),
    msg("Its figures are {maker}'s, retyped at second hand from: {source}. Confirm them with the maker, to whom valvewise has no tie."):
        msg("Its figures are {maker}'s, from: {source}. Confirm them with the maker."),
}  # fmt: skip
_TEMPLATES = {usual.template: plain.template for usual, plain in _WORDINGS.items()}
# A document says this once, with its methods, instead of after each source.
_SECOND_HAND = re.compile(r"[,;] (at second hand|from public copies|según (fuentes secundarias|copias públicas))$")


@cache
def _plain(language: Language, template: str) -> str:
    return _SECOND_HAND.sub("", Locale(language).gettext(_TEMPLATES.get(template, template)))


class PlainLocale(Locale):
    __slots__ = ()

    def gettext(self, template: str) -> str:
        return _plain(self.language, template)
