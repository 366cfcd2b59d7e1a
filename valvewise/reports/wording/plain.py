"""A document's reader has no input file and no policy file, so their keys and names give way to plain words."""

import re
from functools import cache

from valvewise.domain.messages import Language, Locale, msg

KEYS = {
    "design.fire_safe": msg("a fire-safe design"),
    "design.material": msg("the body material"),
    "design.min_temperature": msg("the lowest design temperature"),
    "design.trim_material": msg("the trim material"),
    "fluid.concentration": msg("the concentration"),
    "fluid.released_gas": msg("the gas that is released"),
    "fluid.traits": msg("the nature of the fluid"),
    "pipe.material": msg("the pipe material"),
    "shutoff.fail": msg("the fail action"),
}
# Whole messages. That standards were read at second hand is said once, with the methods.
_WORDINGS = {
    msg("Not given: the policy's value."): msg("Not given: the default of this study."),
    msg("Common practice; the figures are typical values, set in the policy"):
        msg("Common practice; the figures are typical values"),
    msg("Common practice for this duty; its figures are typical values, set in the policy"):
        msg("Common practice for this duty; its figures are typical values"),
    msg("The bids are in different currencies and the policy gives no exchange rate, so price does not rank them."):
        msg("The bids are in different currencies and no exchange rate was given, so price does not rank them."),
    msg("Is it toxic, flammable, sour, corrosive, oxidizing or abrasive? None of these is allowed for. Set fluid.traits, or write traits: none."):
        msg("Is it toxic, flammable, sour, corrosive, oxidizing or abrasive? None of these is allowed for."),
}  # fmt: skip
_TEMPLATES = {usual.template: plain.template for usual, plain in _WORDINGS.items()}
_KEY = re.compile(rf"(?:\b([Ss])et )?({'|'.join(map(re.escape, KEYS))})\b")
_SECOND_HAND = re.compile(r"[,;] (at second hand|from public copies|de segunda mano|(de|según) copias públicas)$")


@cache
def _plain(language: Language, template: str) -> str:
    usual = Locale(language)
    text = _SECOND_HAND.sub("", usual.gettext(_TEMPLATES.get(template, template)))
    return _KEY.sub(lambda found: (f"{found[1]}tate " if found[1] else "") + usual.text(KEYS[found[2]]), text)


class PlainLocale(Locale):
    """It rewords templates, never their arguments, so a user's own text stays as it is."""

    __slots__ = ()

    def gettext(self, template: str) -> str:
        return _plain(self.language, template)
