"""What several tags have in common is said once, with the tags."""

from collections.abc import Sequence

from valvewise.domain.messages import msg
from valvewise.reports.render.blocks import Text

_ALL = msg("all tags")


def tags_text(tags: Sequence[str], among: Sequence[str], everyone: Text = _ALL) -> Text:
    """The tags, or where that is much shorter, those that are left out."""
    own = dict.fromkeys(tags)
    others = tuple(tag for tag in dict.fromkeys(among) if tag not in own)
    if len(own) < 3 or 3 * len(others) > len(own):
        return tuple(own)
    return msg("{everyone} but {tags}", everyone=everyone, tags=others) if others else everyone
