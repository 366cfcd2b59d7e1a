"""Forms and quotations in many layouts all say the same."""

import pytest

from tests.support.layouts import FORMS, QUOTATIONS
from valvewise.intake.proposals import read_proposals
from valvewise.intake.services import read_services

BAR, ZERO = 1e5, 273.15


@pytest.mark.parametrize("layout", FORMS)
def test_a_form(layout):
    items = read_services(FORMS[layout]()).items
    assert [each.tag for each in items] == ["FV-410", "FV-411"][: 1 + ("two to a sheet" in layout)]
    for service in items:
        assert [problem.text() for problem in getattr(service, "problems", ())] == []
        fluid, cases = service.fluid, sorted(service.cases, key=lambda case: case.flow)
        outlets = [case.p2 or case.p1 - case.pressure_drop for case in cases]
        assert [case.flow * 3600 for case in cases] == pytest.approx([20, 55, 70])
        assert [case.p1 / BAR for case in cases] == pytest.approx([9, 8.4, 8])
        assert [p2 / BAR for p2 in outlets] == pytest.approx([4, 4.6, 5])
        assert {(case.p1.basis, round(case.temperature - ZERO)) for case in cases} == {("gauge", 45)}
        assert fluid.name in ("Naphtha", "Nafta")
        properties = (fluid.specific_gravity, fluid.viscosity, fluid.vapor_pressure, fluid.critical_pressure)
        assert properties == pytest.approx((0.72, 4e-4, 0.9 * BAR, 30 * BAR))
        assert (service.design.pressure, service.design.temperature) == pytest.approx((16 * BAR, 110 + ZERO))
        assert (service.pipe.inlet, service.pipe.schedule, service.noise_limit) == (4, "40", 82)
        shutoff = service.shutoff
        assert (shutoff.pressure_drop, shutoff.leakage_class, shutoff.fail) == (12 * BAR, "IV", "closed")
        assert (service.accessories, service.valve, service.unread) == (("handwheel",), None, ())


@pytest.mark.parametrize("layout", QUOTATIONS)
def test_a_quotation(layout):
    file = read_proposals(QUOTATIONS[layout]())
    bids = {bid.tag: bid for bid in file.proposals}
    assert (file.lost, list(bids)) == ((), ["FV-410", *(["LV-415"] if "PDF" in layout else []), "PV-420"])
    for tag, valve, actuator, price in (
        ("FV-410", ("globe", 3, 300, "A216 WCC", 110, 0.9, "IV"), ("spring_diaphragm", "closed"), 7250),
        ("PV-420", ("segmented_ball", 4, 150, "CF8M", 400, 0.6, "VI"), ("piston", "open"), 9100.5),
    ):
        bid, own = bids[tag], bids[tag].valve
        assert (
            own.style,
            own.size,
            own.pressure_class,
            own.body_material,
            own.rated_cv,
            own.fl,
            own.leakage_class,
        ) == valve
        assert (own.characteristic, (bid.actuator.type, bid.actuator.fail)) == ("equal_percentage", actuator)
        assert (bid.vendor, bid.price, bid.delivery_weeks, bid.unread) == (
            "Northfield Valves Ltd",
            (price, "EUR"),
            14,
            (),
        )
    if layout in ("tags across", "cover, prices and sheets"):
        assert [(claim.case, claim.cv) for claim in bids["FV-410"].claims] == [
            ("min", 8.8),
            ("normal", 27.7),
            ("max", 39.7),
        ]
