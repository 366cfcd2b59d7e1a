import pytest

from valvewise import Policy
from valvewise.domain.vocabulary import ROTARY, Style
from valvewise.kb.tables.loads import torque_factors
from valvewise.kb.tables.typical import TYPICAL


@pytest.mark.parametrize("style", Style)
def test_every_table_has_the_style(style):
    assert style in TYPICAL, "kb/typical.py"
    assert style in Policy().style_points, "style_points in kb/data/policy.yaml"
    assert style in Policy().style_costs, "style_costs in kb/data/policy.yaml"
    assert style not in ROTARY or torque_factors(style, 4).friction > 0, "kb/loads.py"
