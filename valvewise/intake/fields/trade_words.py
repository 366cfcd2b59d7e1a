"""The trade's wording of styles, trims, classes and actions, read by its words and not as whole phrases."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from typing import TypeVar

from valvewise.domain.units import plain
from valvewise.domain.vocabulary import (
    ActuatorType,
    Characteristic,
    Direction,
    Ends,
    FailAction,
    Function,
    LeakageClass,
    Phase,
    Plug,
    Seal,
    Seat,
    Style,
    Term,
    Trim,
)

_T = TypeVar("_T", bound=Term)
Words = tuple[str, ...]

# Beside each term's own words. The longest phrase wins; one under None means nothing, and hides its words.
_CUES: Mapping[type[Term], Mapping[Term | None, str]] = {
    Style: {
        Style.GLOBE: "sliding stem, double seat, double seated, single seated, doble asiento",
        Style.THREE_WAY: "3way, 3 w",
        Style.ECCENTRIC_PLUG: "eccentric rotary, rotary globe, excentric plug, eccentric rotating, globo rotativa, "
        "rotativo excentrico, tapon excentrico",
        Style.SEGMENTED_BALL: "segment, segmented, vee ball, v notch, v port ball, ball v port, characterized ball, "
        "sector, segmento, bola v, bola en v, bola caracterizada",
        Style.BUTTERFLY: "hpbv, bfv, hpbfv, double offset, triple offset, eccentric disc, eccentric disk",
        Style.DIAPHRAGM: "weir",
        None: "plug, diaphragm, diafragma, membrana, sleeve",
    },
    Characteristic: {
        Characteristic.EQUAL_PERCENTAGE: "percentage, percent, pct, eql, equi, equipercentage, porcentual, iso %",
        Characteristic.QUICK_OPENING: "on off, todo nada, quick",
        None: "%",
    },
    Trim: {
        Trim.STANDARD: "contoured, contour, parabolic, parabolico, ported, full area, full port, reduced, microflow, "
        "micro, cage guided, post guided, top guided, single seat, single port, convencional",
        Trim.ANTI_CAVITATION: "anti cav, cavitation, cavitacion, anticavitation",
        Trim.LOW_NOISE: "noise, ruido, lodb, low db, anti noise, quiet, silent",
    },
    Plug: {Plug.UNBALANCED: "unbal, un balanced, non balanced, not balanced, no equilibrado, desbalanceado", Plug.BALANCED: "bal"},
    Seat: {
        Seat.METAL: "hard, stellite, stellited, estelitado, hardfaced, cocr, 316, 410, 416, 440c, ss, sst, inox",
        Seat.SOFT: "rptfe, tfe, peek, epdm, nbr, fkm, viton, resilient, elastomer, elastomero",
    },
    Seal: {Seal.PTFE: "tfe, rptfe", Seal.GRAPHITE: "grafoil, graphoil, graph"},
    FailAction: {
        FailAction.CLOSED: "air to open, air opens, ato, aire abre, aire para abrir, abre con aire, normally closed, "
        "nc, afc, f c, shut, cerrar, cierre, energize to open",
        FailAction.OPEN: "air to close, air closes, atc, aire cierra, aire para cerrar, cierra con aire, "
        "normally open, afo, f o, abrir, apertura, energize to close",
        FailAction.LAST: "fip, lock, lock up, in place, stay put, as is, fai, freeze, hold, fldo, fldc",
        None: "flow to open, flow to close, drift open, drift close, drift closed, flujo abre, flujo cierra, "
        "signal to open, signal to close, push down to close, push down to open",
    },
    ActuatorType: {
        # The numbers are Fisher's models, as the titles of their bulletins and manuals name them.
        ActuatorType.SPRING_DIAPHRAGM: "diaph, multispring, multi spring, membrane, multirresorte, "
        "656, 657, 667, 1051, 1052, 2052, 3024c",
        ActuatorType.PISTON: "rack, scotch yoke, pinion, pinon, cremallera, 585c, 685, 685se, 685sr, 1061",
        ActuatorType.ELECTRIC: "electrical, motorized, motorised, motorizado, electrica",
        None: "electro hydraulic, electric hydraulic",
    },
    Ends: {Ends.FLANGED: "r f, ff, flg, flgd, brida, bridado, bridadas, raised face, ring joint, wafer, lug, lugged",
           Ends.WELDED: "bwe, buttweld, butt welded", Ends.THREADED: "fnpt, bsp, bspp, thd, rosca, roscado"},
    Phase: {Phase.LIQUID: "liquida, liquids", Phase.GAS: "gases", Phase.TWO_PHASE: "mixed, multiphase, mixto, mixta"},
    Function: {Function.THROTTLING: "modulating, modulante, regulating"},
    Direction: {Direction.TO_OPEN: "under plug, under seat", Direction.TO_CLOSE: "over plug, over seat"},
}  # fmt: skip
# These give way to a narrower term that is named with them: an angle globe is an angle valve.
_GIVES_WAY_TO: Mapping[Term, set[Term]] = {
    Style.GLOBE: {Style.ANGLE, Style.THREE_WAY, Style.ECCENTRIC_PLUG},
    Style.BALL: {Style.SEGMENTED_BALL},
    Trim.STANDARD: {Trim.ANTI_CAVITATION, Trim.LOW_NOISE},
    Plug.BALANCED: {Plug.PILOT},
    Function.THROTTLING: {Function.MIXING, Function.DIVERTING},
}
_DOUBTS = frozenset({"or", "o", "u", "not", "no", "non", "sin", "without", "except", "tbc", "tbd", "if", "si", "?",
                     "option", "optional", "opcional", "alt", "alternative"})  # fmt: skip
_STANDARDS = re.compile(r"\b(?:fci ?70[- .]?2|(?:iec|en) ?60?534[- ]4|b ?16\.\d+|ansi ?70[- ]2)(?:[-:] ?\d{4})?")
_TICKED = re.compile(r"(?:[☒☑✓✔■●]|[\[(] ?[xX] ?[\])])([^☒☑✓✔■●☐□○\[(]+)")
_BOX = re.compile(r"[☒☑✓✔■●☐□○]|[\[(] ?[xX]? ?[\])]")
_OF_LEAKAGE = re.compile(
    r"(cl|class)?([iv]+|\d+)|cl|clas+e?|ansi|asme|fci|iec|isa|en|per|to|acc|according|as|segun|de|seat|seated|asiento|"
    r"metal\w*|soft|blando|ptfe|leak\w*|fugas?|shut|off|shutoff|cierre|tso|tight|bubble|std|standard|min|minimum|with|"
    r"con|[lg]\d?|%"
)
_BY_DIGIT = dict(zip("23456", LeakageClass, strict=False))
_STAGES = re.compile(r"\b(\d\d?)[ -]?(?:stages?|etapas?)\b")


def without_standards(text: str) -> str:
    return _STANDARDS.sub(" ", plain(text))


def stages_in(text: str) -> str | None:
    """The digits of `3-stage` or `2 etapas`."""
    found = _STAGES.search(plain(text))
    return found[1] if found else None


def ticked(text: str) -> str:
    """Of `☒ Open ☐ Close`, the choice that is ticked. A text with no boxes stays as it is."""
    boxes = list(_BOX.finditer(text))
    if len(boxes) < 2:
        return text
    if boxes[0].start() > 0 and not text[boxes[-1].end() :].strip():  # each box follows its choice
        starts = [0, *(box.end() for box in boxes)]
        text = "".join(box[0] + text[start : box.start()] for start, box in zip(starts, boxes, strict=False))
    return " ".join(choice.strip() for choice in _TICKED.findall(text))


def _words(text: str) -> Words:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:300])
    return tuple(re.findall(r"[a-z\d]+|[%?]", re.sub(r"=\s*%", " eq % ", plain(text))))


@cache
def _cues(kind: type[Term]) -> dict[Words, Term | None]:
    own = {_words(word): term for term in kind for word in term.words if len(word.strip()) > 1}
    more = {_words(cue): term for term, cues in _CUES.get(kind, {}).items() for cue in cues.split(",")}
    return {**own, **more}


@lru_cache(maxsize=2048)
def _term_in(kind: type[Term], text: str) -> Term | None:
    words, cues = list(_words(ticked(text))), _cues(kind)
    found: set[Term] = set()
    for length in range(5, 0, -1):
        for start in range(len(words) - length + 1):
            if (cue := tuple(words[start : start + length])) in cues:
                found.update(filter(None, [cues[cue]]))
                words[start : start + length] = [""] * length
    found = {term for term in found if not found & _GIVES_WAY_TO.get(term, set())}
    return found.pop() if len(found) == 1 and _DOUBTS.isdisjoint(words) else None


def term_in(kind: type[_T], text: str) -> _T | None:
    """The one term that a text names. None if it names none, or two, or hedges."""
    term = kind.meant_by(text) or (_leakage_in(text) if kind is LeakageClass else _term_in(kind, text))
    return term if isinstance(term, kind) else None


def _leakage_in(text: str) -> Term | None:
    """A numeral counts anywhere; a digit, only after the word for class."""
    text = re.sub(r"\biv[- ]s1\b", "iv", without_standards(ticked(text)))
    named = re.findall(r"(?:\b|(?<=cl)|(?<=class))(ii|iii|iv|v|vi)\b|\b(?:class|clase|cl)\W*([2-6])\b(?![.,]\d)", text)
    classes = {LeakageClass(numeral.upper()) if numeral else _BY_DIGIT[digit] for numeral, digit in named}
    others = [word for word in _words(text) if not _OF_LEAKAGE.fullmatch(word)]
    return classes.pop() if len(classes) == 1 and not others else None


def is_wanted(text: str) -> bool | None:
    """Whether the box beside "Handwheel" or "NACE" says yes. To name a kind or a standard is to say yes."""
    words = _words(ticked(text))
    if text in ("☐", "□") or (
        words and words[0] in ("no", "not", "none", "n", "nil", "without", "sin", "ninguno", "ninguna", "false", "0")
    ):
        return False
    if text in ("☒", "☑", "✓", "✔"):
        return True
    hedges = {*_DOUBTS, "hold", "later", "pending", "pendiente", "see", "ver", "excluded", "extra", "adder"} - {"si"}
    return True if words and hedges.isdisjoint(words) else None
