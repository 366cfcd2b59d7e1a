"""A name that a release offered may never be removed or renamed."""

from pathlib import Path

import pytest

from tests.released.surface import surface

RELEASES = sorted(Path(__file__).parent.glob("*/surface.txt"))


@pytest.mark.filterwarnings("ignore::pydantic.json_schema.PydanticJsonSchemaWarning")
@pytest.mark.parametrize("recorded", RELEASES, ids=lambda file: file.parent.name)
def test_all_that_a_release_offered_is_still_there(recorded):
    assert sorted(set(recorded.read_text(encoding="utf-8").splitlines()) - surface()) == []
