"""The field's closed word lists. Each term has its value in files, its label, and other words that mean it."""

import difflib
import re
from enum import StrEnum
from functools import cache
from typing import Any, Self

from pydantic import GetCoreSchemaHandler, GetJsonSchemaHandler
from pydantic_core import CoreSchema, core_schema

from valvewise.domain.errors import FieldError, not_one_of
from valvewise.domain.messages import Language, Locale, Message, msg
from valvewise.domain.units import plain


def as_typed(value: object) -> str:
    """A word that a file holds as a number, such as 316.0, as it was typed."""
    return f"{value:g}" if isinstance(value, float) else str(value)


def squeezed(text: str) -> str:
    """Only the letters, digits and percent signs of a text."""
    return re.sub(r"[^a-z0-9%]", "", plain(text))


class Term(StrEnum):
    """A member is declared as `value, label, "other, words"`."""

    label: Message
    words: tuple[str, ...]

    def __new__(cls, value: str, label: Message | None = None, words: str = "") -> Self:
        term = str.__new__(cls, value)
        term._value_ = value
        # Grades and roman numerals read the same in every language.
        term.label = label or Message("{term}", (("term", value),))
        term.words = (value, str(term.label), *filter(None, words.split(",")))
        return term

    @classmethod
    @cache
    def _by_word(cls) -> dict[str, Self]:
        return {squeezed(word): term for term in cls for word in term.words}

    @classmethod
    def meant_by(cls, value: object) -> Self | None:
        """The term that a word means, in English or Spanish."""
        return cls._by_word().get(squeezed(as_typed(value)))

    @classmethod
    def read(cls, value: object) -> Self:
        if (term := cls.meant_by(value)) is not None:
            return term
        # The choices are shown by their labels, so each of those must read back, in any language.
        known = {squeezed(Locale(language).text(term)): term for language in Language for term in cls} | cls._by_word()
        if (term := known.get(squeezed(str(value)))) is not None:
            return term
        text = str(value)[:60]
        if close := difflib.get_close_matches(squeezed(text), known, 1, 0.75):
            message = msg('"{text}" is not known. Did you mean {guess}? The choices are: {choices}.')
            raise FieldError(message.filled(text=text, guess=known[close[0]], choices=tuple(cls)))
        raise FieldError(not_one_of(value, cls))

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if type(value) is cls else cls.read(value),
            serialization=core_schema.to_string_ser_schema(when_used="json"),
        )

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        return {"type": "string", "enum": [term.value for term in cls]}


class Phase(Term):
    LIQUID = "liquid", msg("liquid"), "liquido, liq, l"
    GAS = "gas", msg("gas"), "g, gaseous, gaseoso, gaseosa"
    STEAM = (
        "steam",
        msg("steam"),
        "vapor de agua, vapor saturado, vapor recalentado, saturated steam, superheated steam",
    )
    TWO_PHASE = "two_phase", msg("two-phase"), "bifasico, bifasica, 2 phase, dos fases, 2 fases"


class Trait(Term):
    CORROSIVE = "corrosive", msg("corrosive"), "corrosivo, corrosiva"
    SLURRY = "slurry", msg("slurry"), "lodo, lodos, pulpa, solids, solidos, con solidos, abrasive, abrasivo"
    SOUR = "sour", msg("sour"), "agrio, amargo, h2s, nace"
    TOXIC = "toxic", msg("toxic"), "toxico, toxica"
    FLAMMABLE = "flammable", msg("flammable"), "inflamable, inflammable"
    OXYGEN = "oxygen", msg("oxygen"), "oxigeno"
    HYGIENIC = "hygienic", msg("hygienic"), "higienico, sanitario, sanitary"
    OUTGASSING = "outgassing", msg("outgassing"), "dissolved gas, live, gas disuelto, desgasificacion, desgasifica"
    COKING = "coking", msg("coking"), "coke, fouling, coquizante, coquiza, coque"
    SOLIDIFYING = "solidifying", msg("solidifying"), "freezing, molten, solidifica, solidificable, fundido"
    LETHAL = "lethal", msg("lethal"), "letal, highly toxic, muy toxico"


class Style(Term):
    GLOBE = "globe", msg("globe valve"), "globo, cage, jaula, single seat, simple asiento, valvula de globo"
    ANGLE = "angle", msg("angle valve"), "angular, angulo, en angulo, valvula angular"
    THREE_WAY = "three_way", msg("three-way valve"), "3 way, tres vias, 3 vias, valvula de tres vias"
    ECCENTRIC_PLUG = (
        "eccentric_plug",
        msg("eccentric plug valve"),
        "rotary plug, obturador excentrico, rotativa excentrica, valvula de obturador excentrico",
    )
    SEGMENTED_BALL = (
        "segmented_ball",
        msg("segmented ball valve"),
        "v ball, sector de bola, bola segmentada, valvula de sector de bola",
    )
    BALL = "ball", msg("ball valve"), "full ball, bola, esfera, valvula de bola"
    BUTTERFLY = "butterfly", msg("butterfly valve"), "mariposa, valvula de mariposa"
    PLUG = "plug", msg("plug valve"), "macho, valvula de macho"
    DIAPHRAGM = "diaphragm", msg("diaphragm valve"), "diafragma, membrana, valvula de diafragma"
    PINCH = "pinch", msg("pinch valve"), "sleeve, manguito, pellizco, valvula de manguito, valvula de pellizco"


GLOBES = frozenset({Style.GLOBE, Style.ANGLE, Style.THREE_WAY})
ROTARY = frozenset({Style.ECCENTRIC_PLUG, Style.SEGMENTED_BALL, Style.BALL, Style.BUTTERFLY, Style.PLUG})
FLEXIBLE = frozenset({Style.DIAPHRAGM, Style.PINCH})  # closed by a membrane, which also keeps the fluid in


class Feature(Term):
    """A way in which a series is built for a particular duty."""

    LINED = "lined", msg("lined"), "revestida, revestido, forrada"
    JACKETED = "jacketed", msg("jacketed"), "steam jacket, encamisada, enchaquetada, con camisa"
    HYGIENIC = "hygienic", msg("hygienic design"), "sanitary, sanitaria, higienica"
    CHOKE = "choke", msg("choke"), "estrangulador"
    DAMPER = "damper", msg("damper"), "registro, damper de mariposa"
    LARGE_PASSAGE = "large_passage", msg("large passages"), "dirty service, pasos amplios"
    CHARACTERISED = "characterised", msg("characterised cage"), "characterized, jaula caracterizada"
    MOTORISED = "motorised", msg("for its maker's electric actuators"), "motorized, motorizada"
    REPRESENTATIVE = "representative", msg("representative figures, of no one model"), "representativa"


class Direction(Term):
    """Which way the flow passes the plug or disc."""

    TO_OPEN = "to_open", msg("flow to open"), "open, fto, up, flow up, under, abre, flujo abre, tiende a abrir"
    TO_CLOSE = (
        "to_close",
        msg("flow to close"),
        "close, ftc, down, flow down, over, cierra, flujo cierra, tiende a cerrar",
    )
    FORWARD = "forward", msg("forward, as the body's arrow shows"), "forward flow, directo, flujo directo"
    REVERSE = "reverse", msg("reverse flow"), "inverso, flujo inverso"


class Trim(Term):
    STANDARD = "standard", msg("standard trim"), "estandar, std, normal, trim estandar"
    ANTI_CAVITATION = "anti_cavitation", msg("anti-cavitation trim"), "anticavitacion, anticav, trim anticavitacion"
    LOW_NOISE = "low_noise", msg("low-noise trim"), "lo db, bajo ruido, antirruido, trim de bajo ruido"


class Characteristic(Term):
    LINEAR = "linear", msg("linear"), "lineal, lin"
    EQUAL_PERCENTAGE = (
        "equal_percentage",
        msg("equal percentage"),
        "equal, eq, eqp, eq%, %, equal percent, isoporcentual, equiporcentual, igual porcentaje, porcentaje igual",
    )
    QUICK_OPENING = "quick_opening", msg("quick opening"), "quick open, qo, apertura rapida"


class Plug(Term):
    UNBALANCED = (
        "unbalanced",
        msg("unbalanced plug"),
        "desequilibrado, no balanceado, obturador desequilibrado, obturador no balanceado",
    )
    BALANCED = "balanced", msg("balanced plug"), "equilibrado, balanceado, obturador equilibrado, obturador balanceado"
    PILOT = "pilot", msg("pilot plug"), "pilotado, piloto, pilot balanced, obturador pilotado"


class Seat(Term):
    METAL = "metal", msg("metal seat"), "metalico, asiento metalico"
    SOFT = "soft", msg("soft seat"), "blando, ptfe, teflon, asiento blando"


class Seal(Term):
    PTFE = "ptfe", msg("PTFE"), "teflon"
    GRAPHITE = "graphite", msg("graphite"), "grafito"
    METAL = "metal", msg("metal"), "metalico, metalica"


class LeakageClass(Term):
    II = "II", None, "2, class ii, clase ii, cl ii, ansi ii, class 2, clase 2"
    III = "III", None, "3, class iii, clase iii, cl iii, ansi iii, class 3, clase 3"
    IV = "IV", None, "4, class iv, clase iv, cl iv, ansi iv, class 4, clase 4"
    V = "V", None, "5, class v, clase v, cl v, ansi v, class 5, clase 5"
    VI = "VI", None, "6, class vi, clase vi, cl vi, ansi vi, class 6, clase 6"

    @property
    def tightness(self) -> int:
        return int(self.words[2])


class FailAction(Term):
    OPEN = "open", msg("fail open"), "fo, opens, abre, abierta, abierto, fallo abre, falla abierta, abre por fallo"
    CLOSED = (
        "closed",
        msg("fail closed"),
        "fc, close, closes, fail close, cierra, cerrada, cerrado, fallo cierra, falla cerrada, cierra por fallo",
    )
    LAST = "last", msg("fail in place"), "fl, fail last, locked, ultima posicion, ultima, bloqueada, queda en posicion"


class ActuatorType(Term):
    SPRING_DIAPHRAGM = (
        "spring_diaphragm",
        msg("spring-diaphragm actuator"),
        "diaphragm, spring and diaphragm, diafragma, membrana, diafragma resorte, actuador de diafragma y resorte",
    )
    PISTON = "piston", msg("piston actuator"), "cylinder, cilindro, actuador de piston"
    ELECTRIC = "electric", msg("electric actuator"), "electrico, motor, actuador electrico"


class Ends(Term):
    FLANGED = "flanged", msg("flanged ends"), "flange, rf, rtj, bridas, bridada, bridas rf, extremos bridados"
    WELDED = "welded", msg("welded ends"), "bw, butt weld, soldada, soldados, extremos soldados"
    SOCKET_WELD = "socket_weld", msg("socket-weld ends"), "sw, socket, socket welded, enchufe, soldadura a enchufe"
    THREADED = "threaded", msg("threaded ends"), "npt, screwed, roscada, roscados, extremos roscados"
    CLAMP = "clamp", msg("hygienic clamp ends"), "tri clamp, abrazadera"


class Function(Term):
    """What the valve does in its line."""

    THROTTLING = "throttling", msg("throttling"), "two way, 2 way, control, regulacion, dos vias"
    MIXING = "mixing", msg("mixing"), "mix, converging, mezcla, mezcladora"
    DIVERTING = "diverting", msg("diverting"), "divert, diverging, desvio, desviadora, diversora"


class Provenance(Term):
    PUBLISHED = "published", msg("published")
    GENERIC = "generic", msg("generic (typical values, no maker's product)")
    USER = "user", msg("user's data")


class Arrangement(Term):
    SINGLE = "single", msg("single valve"), "simple, una valvula"
    WITH_PLATE = "with_plate", msg("valve with a plate"), "plate, placa, con placa"
    WITH_SILENCER = "with_silencer", msg("valve with a vent silencer"), "silencer, silenciador, con silenciador"
    SERIES = "series", msg("two valves in series"), "serie, en serie"
    PARALLEL = "parallel", msg("two valves in parallel"), "paralelo, en paralelo, split range, rango partido"


class Regime(Term):
    TURBULENT = "turbulent", msg("turbulent")
    TRANSITIONAL = "transitional", msg("transitional")
    LAMINAR = "laminar", msg("laminar")
    CAVITATING = "cavitating", msg("cavitating")
    FLASHING = "flashing", msg("flashing")
    TWO_PHASE = "two_phase", msg("two-phase")


class Severity(Term):
    NOTE = "note", msg("note")
    CAUTION = "caution", msg("caution")
    QUERY = "query", msg("query")
    DEVIATION = "deviation", msg("deviation")


class Topic(Term):
    """In the order in which an engineer takes them."""

    DATA = "data", msg("Data")
    RATING = "rating", msg("Rating")
    SIZE = "size", msg("Size")
    STYLE = "style", msg("Style")
    CAPACITY = "capacity", msg("Capacity")
    CAVITATION = "cavitation", msg("Cavitation")
    FLASHING = "flashing", msg("Flashing")
    TRAVEL = "travel", msg("Travel")
    CHARACTERISTIC = "characteristic", msg("Characteristic")
    VELOCITY = "velocity", msg("Velocity")
    NOISE = "noise", msg("Noise")
    LEAKAGE = "leakage", msg("Leakage")
    MATERIAL = "material", msg("Materials")
    ACTUATOR = "actuator", msg("Actuator")
    FAIL_ACTION = "fail_action", msg("Fail action")
    ARRANGEMENT = "arrangement", msg("Arrangement")
    CLAIM = "claim", msg("Claims")


class Status(Term):
    SELECTED = "selected", msg("selected")
    NO_CANDIDATE = "no_candidate", msg("no valve fits")
    INVALID = "invalid", msg("invalid input")


class Verdict(Term):
    COMPLIANT = "compliant", msg("compliant")
    OPEN_QUERIES = "open_queries", msg("open queries")
    NON_COMPLIANT = "non_compliant", msg("non-compliant")


class PressureBasis(Term):
    GAUGE = "gauge", msg("gauge"), "g, manometrica, relativa, man"
    ABSOLUTE = "absolute", msg("absolute"), "a, abs, absoluta"
