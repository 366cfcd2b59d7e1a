"""The boxes of a project's forms: a typed bid, the policy, and the field that answers a query."""

from collections.abc import Sequence

from valvewise.domain.field_names import field_name
from valvewise.domain.messages import msg
from valvewise.domain.projects import Point, Query
from valvewise.domain.vocabulary import ActuatorType, FailAction, LeakageClass, Seal, Seat
from valvewise.engine.interview.questions import YES_NO
from valvewise.kb.language.rulebook import ANSWERS
from valvewise.reports.wording.labels import FIELDS, joined
from valvewise.web.data_sheet_fields import CASE_FIELDS, SERVICE_FIELDS, TRUE_FALSE, VALVE, Field, terms

OWN_VALVE = (
    *(field._replace(label=msg("Model")) if field.name == "valve.id" else field for field in VALVE.fields),
    Field("valve.body_material", msg("Body material")),
    Field("valve.port", FIELDS["valve.port"], "80 mm|3 in"),
    Field("valve.seat", msg("Seat"), options=terms(Seat)),
    Field("valve.leakage_class", FIELDS["shutoff.leakage_class"], options=terms(LeakageClass)),
)
BID = (
    *OWN_VALVE,
    Field("valve.trim_material", msg("Trim material")),
    Field("valve.seal", msg("Plug seal"), options=terms(Seal)),
    Field("valve.packing", msg("Packing"), options=terms(Seal)),
    Field("valve.rangeability", FIELDS["valve.rangeability"]),
    Field("valve.last_stage.area", FIELDS["valve.last_stage.area"], "6440 mm2|10 in2"),
    Field("valve.last_stage.fl", FIELDS["valve.last_stage.fl"]),
    Field("valve.last_stage.fd", FIELDS["valve.last_stage.fd"]),
    Field("actuator.type", msg("Actuator"), options=terms(ActuatorType)),
    Field("actuator.thrust", msg("Thrust"), "9 kN|2000 lbf"),
    Field("actuator.torque", msg("Torque"), "400 N.m|3500 lbf.in"),
    Field("actuator.fail", FIELDS["shutoff.fail"], options=terms(FailAction)),
    Field("price", msg("Price"), "8400 USD"),
    Field("delivery_weeks", msg("Delivery, weeks")),
    Field("valve.special_requirements", msg("Special requirements met"), "NACE MR0175", wide=True),
    Field("remarks", msg("Remarks"), wide=True),
)
CLAIMS = (("cv", msg("Required Cv")), ("travel", msg("Travel, %")), ("noise", msg("Noise")))
POLICY = (
    Field("neutral", msg("Generic valves only"), options=TRUE_FALSE),
    Field("approved_makers", msg("Approved makers"), wide=True),
    Field("exchange_rates", msg("Exchange rates"), "EUR=1.08 USD; GBP=1.27 USD", wide=True),
    Field("noise_limit", FIELDS["noise_limit"]),
    Field("leakage_class", FIELDS["shutoff.leakage_class"], options=terms(LeakageClass)),
    Field("air_supply", FIELDS["air_supply"]),
    Field("min_travel", msg("Least travel")),
    Field("max_travel", msg("Greatest travel")),
    Field("max_mach", msg("Greatest outlet Mach number")),
    Field("actuator_safety_factor", msg("Actuator's safety factor")),
)
_KNOWN = {field.name: field for field in SERVICE_FIELDS} | {
    f"cases.{field.name}": field._replace(name=f"cases.{field.name}") for field in CASE_FIELDS
}
_KNOWN["fluid.released_gas"] = _KNOWN["fluid.released_gas.mass_fraction"]._replace(name="fluid.released_gas")


def answering(query: Point | Query) -> list[Field]:
    """The boxes that answer a query."""
    choices = tuple((each, YES_NO.get(each, each)) for each in query.choices)
    return [
        _KNOWN.get(name)
        or Field(name, msg("Answer") if name.startswith(ANSWERS) else joined("", field_name(name)), options=choices)
        for name in query.fields
    ]


def likely_serves_all(group: Sequence[tuple[str, int, Query, str | None]]) -> bool:
    """Whether the other tags are ticked unasked: not across fluids, and never for a safe position."""
    return len({fluid for *_, fluid in group}) == 1 and "shutoff.fail" not in group[0][2].fields
