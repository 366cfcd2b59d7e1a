"""Manual valves and fittings: their resistance, and what their materials stand."""

from typing import NamedTuple

from valvewise.domain.messages import msg
from valvewise.domain.units import KV_PER_CV
from valvewise.domain.vocabulary import Term
from valvewise.sizing.losses import AV_PER_CV, av_of_k, k_of_av


class ManualValveType(Term):
    GLOBE = "globe", msg("globe valve"), "globo"
    Y_GLOBE_60 = "y_globe_60", msg("Y-pattern globe valve, stem at 60°"), "globo en y 60"
    Y_GLOBE_45 = "y_globe_45", msg("Y-pattern globe valve, stem at 45°"), "globo en y 45"
    ANGLE = "angle", msg("angle valve"), "angular, angulo"
    GATE = "gate", msg("gate valve"), "compuerta"
    BALL = "ball", msg("ball valve"), "bola, esfera"
    BUTTERFLY = "butterfly", msg("butterfly valve"), "mariposa"
    SWING_CHECK = "swing_check", msg("swing check valve"), "check, retencion"
    LIFT_FOOT = "lift_foot", msg("foot valve with strainer, lift disc"), "pie"
    HINGED_FOOT = "hinged_foot", msg("foot valve with strainer, hinged disc"), "pie con bisagra"


class Fitting(Term):
    ELBOW_90 = "elbow_90", msg("90° elbow"), "elbow, codo, codo 90"
    LONG_ELBOW_90 = "long_elbow_90", msg("long-radius 90° elbow"), "codo de radio largo"
    ELBOW_45 = "elbow_45", msg("45° elbow"), "codo 45"
    RETURN_BEND = "return_bend", msg("return bend"), "curva 180"
    TEE_RUN = "tee_run", msg("tee, straight run"), "te paso directo"
    TEE_BRANCH = "tee_branch", msg("tee, branch"), "te ramal"
    ENTRANCE = "entrance", msg("pipe entrance"), "entrada"
    EXIT = "exit", msg("pipe exit"), "salida"


class ManualMaterial(Term):
    BRONZE = "bronze", msg("bronze"), "bronce"
    PVC = "pvc", msg("PVC")
    NICKEL_PLATED = "nickel_plated", msg("nickel-plated metal"), "niquelada, niquelado"
    FORGED_STEEL = "forged_steel", msg("forged steel"), "forged, acero forjado"
    STAINLESS_STEEL = "stainless_steel", msg("stainless steel"), "stainless, inoxidable, acero inoxidable"


# Le/D when open: Crane's figures, as in Monterroso López. Those of ball and butterfly valves and of the fittings
# are typical values.
LENGTH_RATIOS: dict[Term, float] = {
    ManualValveType.GLOBE: 340,
    ManualValveType.Y_GLOBE_60: 175,
    ManualValveType.Y_GLOBE_45: 145,
    ManualValveType.ANGLE: 145,
    ManualValveType.GATE: 13,
    ManualValveType.BALL: 3,
    ManualValveType.BUTTERFLY: 45,
    ManualValveType.SWING_CHECK: 135,
    ManualValveType.LIFT_FOOT: 420,
    ManualValveType.HINGED_FOOT: 75,
    Fitting.ELBOW_90: 30,
    Fitting.LONG_ELBOW_90: 20,
    Fitting.ELBOW_45: 16,
    Fitting.RETURN_BEND: 50,
    Fitting.TEE_RUN: 20,
    Fitting.TEE_BRANCH: 60,
}
GATE_LENGTH_RATIOS = {0.25: 900, 0.5: 160, 0.75: 35, 1.0: 13}
FIXED_K = {Fitting.ENTRANCE: 0.5, Fitting.EXIT: 1.0}
# Monterroso López's typical upper limits, in Pa gauge and K. The pressures hold at moderate temperatures.
MATERIAL_LIMITS = {
    ManualMaterial.BRONZE: (2.06e6, 561.0),
    ManualMaterial.PVC: (1.55e6, 333.0),
    ManualMaterial.NICKEL_PLATED: (2.06e6, 478.0),
    ManualMaterial.FORGED_STEEL: (345e6, 728.0),
    ManualMaterial.STAINLESS_STEEL: (345e6, 1144.0),
}


def turbulent_friction(bore: float) -> float:
    """Crane's fT: the friction factor of clean steel pipe in fully turbulent flow, so that K = fT·Le/D."""
    from fluids.friction import ft_Crane

    return float(ft_Crane(bore))


class Resistance(NamedTuple):
    """One resistance in a bore, in all five ways. Av is in m²."""

    k: float
    le_d: float
    cv: float
    kv: float
    av: float


def resistance(
    bore: float,
    *,
    k: float | None = None,
    le_d: float | None = None,
    cv: float | None = None,
    kv: float | None = None,
    av: float | None = None,
) -> Resistance:
    """From any one of the five."""
    friction = turbulent_friction(bore)
    k = k or (le_d or 0.0) * friction
    av = float(av_of_k(k, bore)) if k else av or (cv or (kv or 0.0) / KV_PER_CV) * AV_PER_CV
    k = float(k_of_av(av, bore))
    return Resistance(k, k / friction, av / AV_PER_CV, av / AV_PER_CV * KV_PER_CV, av)
