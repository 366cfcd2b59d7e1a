"""Special requirements of an order, and whether a vendor's words grant them."""

import re

from valvewise.domain.messages import msg
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Term


class Requirement(Term):
    """In the order line's order. The other words are patterns by which a bid speaks of it."""

    NACE = "nace", msg("wetted parts to NACE MR0175 / ISO 15156 or MR0103"), r"\bnace\b,mr ?-?01 ?-?(75|03),iso ?15156"
    BELLOWS = "bellows", msg("bellows seal"), "bellow,fuelle"
    LOW_EMISSION = (
        "low_emission",
        msg("low-emission packing"),
        r"low[ -]?e(mission|\b),fugitiv,baja.? emision,15848,ta[ -]luft,api ?6(22|24|41),enviro-?seal,bellow,fuelle",
    )
    OXYGEN_CLEANING = (
        "oxygen_cleaning",
        msg("cleaned for oxygen service"),
        r"(oxygen|o2)\b.*clean,clean.*(oxygen|o2\b),limpi.*oxigeno,g-?4\.1,\bg-?93",
    )
    DEGREASING = (
        "degreasing",
        msg("degreased and dried"),
        "degreas,desengras,oil[ -]free,clean.*chlorine,chlorine.*clean,limpi.*cloro",
    )
    JACKET = "jacket", msg("steam jacket"), "jacket,camisa,encamisad,chaqueta"
    LINER = "liner", msg("hard outlet liner"), "liner,camisa de (salida|desgaste),manguito"
    FIRE_SAFE = "fire_safe", msg("fire-safe"), "fire[ -]?(safe|test),api ?(607|6fa),iso ?10497,fuego,ignifug"
    STROKE_TIME = (
        "stroke_time",
        msg("stroke time"),
        r"strok(e|ing)\b.*\d,(open|clos).*\d ?s(ec\w*)?\b,(carrera|apertura|cierre).*\d ?s(eg\w*)?\b",
    )
    NO_COPPER = (
        "no_copper",
        msg("no copper alloys"),
        "(no|without) (copper|yellow metal),copper[ -]free,(sin|libre de|exent. de) (aleaciones de )?cobre",
    )
    STRESS_RELIEF = (
        "stress_relief",
        msg("welds stress-relieved"),
        "pwht,stress[ -]?relie,alivio de tensiones,distension",
    )
    DECOMPRESSION = (
        "decompression",
        msg("seals that resist rapid decompression"),
        r"decompress,descompres,\b(rgd|aed)\b,m-?710",
    )
    VACUUM = "vacuum", msg("rated for full vacuum, with packing that seals inward"), r"vacuum,vacio,\bfv\b"
    HYGIENIC = (
        "hygienic",
        msg("polished and drainable, for cleaning in place"),
        r"hygien,higien,sanitar,\b3-?a\b,ehedg,\bcip\b",
    )
    WELD_STUBS = (
        "weld_stubs",
        msg("weld stubs of the pipe's alloy"),
        r"\bpups?\b,stub,transition piece,niple,carrete,pieza.? de transicion",
    )


# Requirements that a data sheet does not list by name, and its accessories.
_OTHER_PATTERNS = {
    "handwheel": "hand ?wheel|volante|manual override",
    "solenoid": "solenoid|electrovalvula",
    "limit_switches": "limit switch|proximity|final.?.? de carrera",
    "position_transmitter": "position (transmitter|feedback)|transmisor de posicion",
    "tracing": r"\btrac(ing|ed)\b|tracead|traceo",
    "vacuum_jacket": "vacuum[ -](jacket|insulat)|camisa de vacio",
    "travel_stop": "(travel|limit) stop|tope",
    "hazardous_area": r"atex|iecex|\bex ?(d|e|i[abc]|n)|zon[ea] ?[012]|div(ision)?\.? ?[12]|explosion|intrinsic|intrinsec|antideflagr",
}
# Words that hold a requirement's name and mean something else.
_OF_VACUUM = _OTHER_PATTERNS["vacuum_jacket"]
_LOOK_ALIKES: dict[str, str] = {
    Requirement.JACKET: f"{_OF_VACUUM}|camisa de (salida|desgaste)",
    Requirement.VACUUM: _OF_VACUUM,
    Requirement.LINER: "(ptfe|pfa|fep|rubber|epdm)[ -]liner",
}
_REFUSED = re.compile(r"\b(no|not|non|none|n/a|without|exclud\w*|exception|except|sin|exclui\w*|excluy\w*|excepcion)\b")
_OPEN = re.compile(r"\b(option\w*|opcion\w*|extra|adder|request|tb[acd]|later|pendiente|consultar|by others)\b|\?")


def grants(text: str, kind: str) -> bool | None:
    """True if a vendor's words offer a requirement, False if they refuse it, None if they are silent or leave it open."""
    pattern = "|".join(kind.words[2:]) if isinstance(kind, Requirement) else _OTHER_PATTERNS.get(kind)
    if pattern is None:
        return None
    text = re.sub(_LOOK_ALIKES[kind], " ", plain(text)) if kind in _LOOK_ALIKES else plain(text)
    answers = set[bool | None]()
    for clause in re.split(r"[;,\n]|\.\s|\b(?:but|pero)\b", text):
        if found := re.search(pattern, clause):
            rest = clause[: found.start()] + " " + clause[found.end() :]
            answers.add(False if _REFUSED.search(rest) else None if _OPEN.search(rest) else True)
    return answers.pop() if len(answers) == 1 else None


def place_in_order(kind: str) -> tuple[int, str]:
    return list(Requirement).index(kind) if isinstance(kind, Requirement) else len(Requirement), kind


def is_checked(kind: str) -> bool:
    """Others, such as a booster, are only our way to meet a requirement: a vendor may take another."""
    return isinstance(kind, Requirement) or kind in _OTHER_PATTERNS


def stroke_time_in(text: str) -> float | None:
    """The longest time, in s, that the clauses about the stroke give."""
    clauses = (each for each in re.split(r"[;\n]|,\s|\.\s", plain(text)) if grants(each, Requirement.STROKE_TIME))
    times = (found for each in clauses for found in re.findall(r"(\d+(?:[.,]\d+)?) ?s(?:e[cg]\w*)?\b", each))
    return max((float(each.replace(",", ".")) for each in times), default=None)
