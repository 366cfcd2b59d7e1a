"""A vendor's claims beside our figures, and what our Cv becomes when each usual mistake is made."""

import math
from collections.abc import Iterator

import numpy as np

from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import usual_case_name
from valvewise.domain.units import KV_PER_CV, ZERO_CELSIUS
from valvewise.domain.valve import Claim
from valvewise.engine.run import Run
from valvewise.kb.language import facts
from valvewise.kb.language.facts import Known
from valvewise.sizing import Conditions, Sized, size
from valvewise.sizing.arrays import Array

_STANDARD_OVER_NORMAL = (ZERO_CELSIUS + 15) / ZERO_CELSIUS


def _case_key(name: str) -> str:
    return usual_case_name(name).casefold()


def _nearest(claimed: float | None, ours: Array) -> float | None:
    """Of our figures under each convention for the piping factors, the one nearer to the claim."""
    known = [value for value in np.ravel(ours).tolist() if math.isfinite(value)]
    return min(known, key=lambda value: abs(value - claimed)) if known and claimed is not None else None


def claim_facts(run: Run, claims: tuple[Claim, ...]) -> Iterator[Known]:
    if not claims:
        return
    names = [duty.name for duty in run.work.process.duties]
    places = {_case_key(name): case for case, name in enumerate(names)} | {
        name: case for case, name in enumerate(names)
    }
    ours = _both_conventions(run, run.work.flow)
    placed = [(claim, places.get(claim.case, places.get(_case_key(claim.case)))) for claim in claims]

    def fits_every_case(cvs: Array) -> bool:
        """A mistake of method is made at every case. One that fits only some is a coincidence."""
        pairs = ((claim.cv, _nearest(claim.cv, cvs[..., at])) for claim, at in placed if at is not None)
        return all(abs(own / cv - 1) <= run.work.policy.cv_tolerance for own, cv in pairs if own and cv)

    mistakes = [(cause, cvs) for cause, cvs in _mistakes(run, ours) if fits_every_case(cvs)]
    for claim, case in placed:
        if case is None:
            yield facts.Claimed(case=claim.case, known=False)
            continue
        travel = None if claim.travel is None else claim.travel / 100
        level = run.grid.value("noise", 0, case)
        yield facts.Claimed(
            case=names[case],
            known=True,
            cv=claim.cv,
            travel=travel,
            noise=claim.noise and float(claim.noise),
            our_cv=_nearest(claim.cv, ours.cv[:, case]),
            our_travel=_nearest(travel, ours.travel[:, case]),
            our_noise=level if math.isfinite(level) else None,
        )
        others = [
            (msg("the process data of case {case}", case=name), ours.cv[:, other])
            for other, name in enumerate(names)
            if other != case
        ]
        for cause, cvs in [*((cause, cvs[..., case]) for cause, cvs in mistakes), *others]:
            if cv := _nearest(claim.cv, cvs):
                yield facts.Recalculated(case=names[case], cause=cause, cv=cv)


def _both_conventions(run: Run, flow: Conditions, *, reducers: bool = True, curve: bool = True) -> Sized:
    """Rows: piping factors at the operating Cv, and at the rated Cv."""
    valves, pipes, curves = run.grid.hardware
    pipes = pipes if reducers else pipes._replace(inlet_reducer=0.0, outlet_reducer=0.0)
    both = [
        size(valves, flow, pipes, curves if curve else None, rated_piping_factors=rated, noise=False)
        for rated in (False, True)
    ]
    return Sized(*(np.concatenate(pair) for pair in zip(*both, strict=True)))


def _mistakes(run: Run, ours: Sized) -> Iterator[tuple[Message, Array]]:
    flow, atmosphere = run.work.flow, run.work.process.atmosphere
    gas = run.work.process.duties[0].liquid is None

    def shifted(by: float) -> Array:
        moved = flow._replace(p1=flow.p1 + by, p2=flow.p2 + by, gas_density=flow.gas_density * (1 + by / flow.p1))
        return _both_conventions(run, moved).cv

    yield msg("Kv quoted as Cv"), ours.cv * KV_PER_CV
    yield msg("reducers ignored"), _both_conventions(run, flow, reducers=False).cv
    yield (
        msg("gauge pressure taken for absolute, or the reverse"),
        np.stack([shifted(-atmosphere), shifted(atmosphere)]),
    )
    yield msg("the rated FL or xT used at part travel"), _both_conventions(run, flow, curve=False).cv
    if gas:
        # The whole drop in the equation, with Y either held at 2/3 or left to fall.
        ratio = np.maximum((flow.p1 - flow.p2) / ours.choked_drop, 1)
        held = ours.cv / np.sqrt(ratio)
        yield msg("choking ignored"), np.stack([held, np.where(ratio < 3, held * 2 / np.abs(3 - ratio), np.nan)])
        volumes = [flow._replace(mass_flow=flow.mass_flow * _STANDARD_OVER_NORMAL**power) for power in (1, -1)]
        yield (
            msg("normal volume (0 °C) taken for standard (15 °C), or the reverse"),
            np.stack([_both_conventions(run, each).cv for each in volumes]),
        )
    else:
        # A liquid far above its vapor pressure cannot choke.
        yield msg("choking ignored"), _both_conventions(run, flow._replace(p1=flow.p1 + 1e11, p2=flow.p2 + 1e11)).cv
