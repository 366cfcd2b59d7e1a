"""What a run concluded about the service itself, as plain data."""

from typing import Any

from valvewise.domain.applications import Application
from valvewise.domain.results import Assumption, Requirements, Source
from valvewise.domain.vocabulary import Trim
from valvewise.engine.candidates import findings_of
from valvewise.engine.process_data import process_data
from valvewise.engine.run import Run
from valvewise.kb.language import facts


def conclusions_of(run: Run) -> dict[str, Any]:
    """The fields that the results of all three jobs share."""
    process, context = run.work.process, run.context
    by_rules = [assumed for _, assumed in sorted(run.work.assumptions, key=lambda pair: (pair[0].order, pair[1].field))]
    return {
        "tag": process.service.tag,
        "description": process.service.description,
        "requirements": requirements_of(run),
        "assumptions": tuple(
            Assumption(field=field, value=value, reason=reason)
            for field, value, reason in (*process.assumptions, *by_rules)
        ),
        "process": process_data(run),
        "trace": findings_of(run.work.notes, worst_first=False),
        "catalogs": tuple(Source(name=each.name, sha256=each.content_hash) for each in context.catalogs),
        "policy": Source(name="policy", sha256=context.policy.content_hash),
        "service": process.service,
    }


def requirements_of(run: Run) -> Requirements:
    policy = run.context.policy
    return Requirements(
        pressure_class=run.value(facts.Rating),
        body_material=run.value(facts.Body),
        min_size_in=run.value(facts.MinSize),
        required_fl=run.value(facts.RequiredFl),
        trim=run.value(facts.TrimCalled) or Trim.STANDARD,
        leakage_class=run.value(facts.Leakage),
        design_pressure_pag=run.value(facts.DesignPressure),
        design_temperature_k=run.value(facts.DesignTemperature),
        min_temperature_k=run.value(facts.MinTemperature),
        rating_pag=run.value(facts.Rating, "pressure"),
        shutoff_drop_pa=run.value(facts.ShutoffDrop),
        noise_limit_dba=run.value(facts.NoiseLimit),
        air_supply_pag=run.value(facts.AirSupply),
        fail=run.value(facts.Fail),
        characteristic=run.value(facts.Suits),
        preferred_travel_pct=(100 * policy.preferred_min_travel, 100 * policy.preferred_max_travel),
        application=run.value(facts.Duty) or Application.GENERAL,
        stroke_time_s=run.value(facts.StrokeTime),
        special_requirements=run.specials,
        allowed_travel_pct=(100 * policy.min_travel, 100 * policy.max_travel),
    )
