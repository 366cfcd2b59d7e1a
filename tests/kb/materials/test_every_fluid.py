"""Every fluid of the library, cold and hot: what the order line says is wetted, against the compatibility table."""

import pytest

from tests.support.fluids import temperature_range, usual_service
from valvewise.domain.fluids.library import library
from valvewise.domain.materials import Grade, TrimStock, trim_meant_by
from valvewise.domain.resolving.resolve import resolve
from valvewise.domain.vocabulary import Seal
from valvewise.kb.tables.compatibility import GRAPHITE, Compatibility, Exposure, Wetted
from valvewise.kb.tables.materials import MATERIALS, POLYMERS, STOCKS

SEALS = {Seal.PTFE: "ptfe", Seal.GRAPHITE: GRAPHITE}


def wetted(materials):
    yield MATERIALS[Grade(materials.body)].family, Wetted.BODY
    # A sleeve or a diaphragm is the soft part, below.
    stocks = set(trim_meant_by(str(materials.trim)).wetted) - {TrimStock.ELASTOMER}
    yield from ((STOCKS[stock].family, Wetted.TRIM) for stock in stocks)
    if materials.soft_part:
        yield POLYMERS[materials.soft_part].family, Wetted.SOFT
    yield from ((SEALS[seal], Wetted.SOFT) for seal in (materials.seal, materials.packing) if seal in SEALS)


@pytest.mark.parametrize("key", sorted(library()))
def test_no_wetted_material_is_rejected_and_none_unknown_goes_unasked(advisor, key):
    coldest, hottest = temperature_range(key)
    for temperature in (coldest, (coldest + hottest) / 2, hottest):
        service = usual_service(key, temperature)
        chemistry, result = resolve(service).chemistry, advisor.select(service, top=1)
        if not result.candidates:
            assert result.rejected.nearest or any(each.severity == "deviation" for each in result.trace), temperature
            continue
        valve = result.candidates[0]
        table = Compatibility(Exposure(tuple(chemistry.media), frozenset(), chemistry.concentration, temperature))
        parts, seen = list(wetted(valve.materials)), (temperature, str(valve.description))
        assert [part for part in parts if table.attacks(*part)] == [], seen
        asked = any(each.severity == "query" and each.topic == "material" for each in valve.findings)
        assert asked or [part for part in parts if not table.suits(*part)] == [], seen
