"""A document's reader has no input file and no policy file, so their keys and names give way to plain words."""

import re
from functools import cache
from typing import Any

from valvewise.domain.messages import Language, Locale, Message, msg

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
}  # fmt: skip
_TEMPLATES = {usual.template: plain.template for usual, plain in _WORDINGS.items()}
_KEY = re.compile(rf"(?:\b([Ss])et )?({'|'.join(map(re.escape, KEYS))})\b")
_SECOND_HAND = r"[,;] (at second hand|from public copies|de segunda mano|según fuentes secundarias|(de|según) copias públicas)$"
_HOW_TO_WRITE_NONE = r", (or write|o escriba) traits: \w+"
_LEFT_OUT = re.compile(f"{_SECOND_HAND}|{_HOW_TO_WRITE_NONE}")


@cache
def _plain(language: Language, template: str) -> str:
    return _without_keys(language, Locale(language).gettext(_TEMPLATES.get(template, template)))


def _without_keys(language: Language, words: str) -> str:
    usual, text = Locale(language), _LEFT_OUT.sub("", words)
    return _KEY.sub(lambda found: (f"{found[1]}tate " if found[1] else "") + usual.text(KEYS[found[2]]), text)


class PlainLocale(Locale):
    """It rewords templates, never their arguments, so a user's own text stays as it is."""

    __slots__ = ()

    def text(self, item: Any) -> str:
        # An issued revision may keep an earlier release's own words for a message.
        is_kept = isinstance(item, Message) and item.template == "{kept}"
        return _without_keys(self.language, super().text(item)) if is_kept else super().text(item)

    def gettext(self, template: str) -> str:
        return _plain(self.language, template)
