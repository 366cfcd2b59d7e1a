"""The built-in makers' sources and caveats read in Spanish too."""

import re

from valvewise.catalogs.wording import source_text, worded
from valvewise.domain.messages import Language, Locale

SPANISH = Locale(Language.ES)


def test_every_built_in_caveat_and_source_has_its_spanish(advisor):
    series = [
        each
        for catalog in advisor.catalogs
        for each in catalog.series
        if each.maker in ("Fisher", "Danfoss", "Siemens")
    ]
    assert len(series) > 30
    for each in series:
        caveat = worded(each.caveat or "")
        assert str(caveat) == (each.caveat or "")
        assert [part for _, part in caveat.arguments if type(part) is str and part.strip()] == []
        assert not re.search(r"\b(pages|to|and|sheets?|April)\b", SPANISH.text(source_text(each.source)))


def test_a_users_words_stay():
    assert SPANISH.text(worded("Checked {twice} by us.")) == "Checked {twice} by us."
