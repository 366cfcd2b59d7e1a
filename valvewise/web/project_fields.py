"""The boxes of a project's forms: a typed bid, the policy, and the field that answers a query."""

from collections.abc import Iterable

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import ActuatorType, FailAction, LeakageClass, Seal, Seat, Term
from valvewise.reports.project.sections import label_of
from valvewise.reports.wording.labels import FIELDS, joined
from valvewise.web.data_sheet_fields import CASE_FIELDS, SERVICE_FIELDS, VALVE, Field, Options


def _terms(kind: Iterable[Term]) -> Options:
    return tuple((term.value, term) for term in kind)


OWN_VALVE = (
    *(field._replace(label=msg("Model")) if field.name == "valve.id" else field for field in VALVE.fields),
    Field("valve.body_material", msg("Body material")),
    Field("valve.port", FIELDS["valve.port"], "80 mm|3 in"),
    Field("valve.seat", msg("Seat"), options=_terms(Seat)),
    Field("valve.leakage_class", FIELDS["shutoff.leakage_class"], options=_terms(LeakageClass)),
)
BID = (
    *OWN_VALVE,
    Field("valve.trim_material", msg("Trim material")),
    Field("valve.seal", msg("Plug seal"), options=_terms(Seal)),
    Field("valve.packing", msg("Packing"), options=_terms(Seal)),
    Field("valve.rangeability", FIELDS["valve.rangeability"]),
    Field("valve.last_stage.area", FIELDS["valve.last_stage.area"], "6440 mm2|10 in2"),
    Field("valve.last_stage.fl", FIELDS["valve.last_stage.fl"]),
    Field("valve.last_stage.fd", FIELDS["valve.last_stage.fd"]),
    Field("actuator.type", msg("Actuator"), options=_terms(ActuatorType)),
    Field("actuator.thrust", msg("Thrust"), "9 kN|2000 lbf"),
    Field("actuator.torque", msg("Torque"), "400 N.m|3500 lbf.in"),
    Field("actuator.fail", FIELDS["shutoff.fail"], options=_terms(FailAction)),
    Field("price", msg("Price"), "8400 USD"),
    Field("delivery_weeks", msg("Delivery, weeks")),
    Field("valve.special_requirements", msg("Special requirements met"), "NACE MR0175", wide=True),
    Field("remarks", msg("Remarks"), wide=True),
)
CLAIMS = (("cv", msg("Required Cv")), ("travel", msg("Travel, %")), ("noise", msg("Noise")))
POLICY = (
    Field("neutral", msg("Generic valves only"), options=(("true", msg("yes")), ("false", msg("no")))),
    Field("approved_makers", msg("Approved makers"), wide=True),
    Field("noise_limit", FIELDS["noise_limit"]),
    Field("leakage_class", FIELDS["shutoff.leakage_class"], options=_terms(LeakageClass)),
    Field("air_supply", FIELDS["air_supply"]),
    Field("min_travel", msg("Least travel")),
    Field("max_travel", msg("Greatest travel")),
    Field("max_mach", msg("Greatest outlet Mach number")),
    Field("actuator_safety_factor", msg("Actuator's safety factor")),
)
_KNOWN = {field.name: field for field in SERVICE_FIELDS} | {
    f"cases.{field.name}": field._replace(name=f"cases.{field.name}") for field in CASE_FIELDS
}


def answering(name: str) -> Field:
    return _KNOWN.get(name) or Field(name, joined("", label_of(name)))
