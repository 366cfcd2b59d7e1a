"""Materials of pipes, bodies, trims and soft parts, read from the names in data/material_names.csv."""

import re
from functools import cache, lru_cache
from typing import Annotated, ClassVar, NamedTuple, Self

from valvewise.domain.errors import FieldError, not_one_of
from valvewise.domain.messages import Message, msg
from valvewise.domain.quantities import Typed
from valvewise.domain.tables import data_rows
from valvewise.domain.units import plain
from valvewise.domain.vocabulary import Term, as_typed

# Words that may stand beside a material's name without changing it.
_LINED = frozenset(
    {"lined", "lining", "liner", "covered", "encapsulated", "revestido", "revestida", "revestimiento", "recubierto",
     "recubierta", "encapsulado", "forrado", "forrada"}
)  # fmt: skip
_FACED = frozenset({"faced", "facing", "hardfaced", "hardfacing", "overlay", "hf", "recargue", "aporte", "recubierto"})
_IDLE = frozenset(
    {"astm", "asme", "aisi", "ansi", "uns", "en", "din", "sa", "a", "b", "gr", "grade", "grado", "type", "tipo",
     "tp", "class", "cl", "cast", "casting", "forged", "forjado", "fundido", "body", "cuerpo", "pipe", "tubo",
     "tuberia", "seamless", "smls", "erw", "alloy", "aleacion", "material", "trim", "plug", "seat", "stem",
     "cage", "ring", "disc", "ball", "obturador", "asiento", "vastago", "jaula", "with", "w", "and", "y", "con",
     "de", "del", "al", "or", "o", "equal", "equivalent", "equivalente", "similar", "nace", "solid", "hard",
     "hardened", "endurecido", "ht", "h900", "h1075", "h1150", "dh1150", "insert", "inserts", "n", "psl1",
     "psl2", "a182", "a350", "a494", "a995", "a890", "a479", "a276", "a790", "a564", "b367", "b462", "b564",
     "b165", "b861", "sleeve", "diaphragm", "manguito", "diafragma"}
)  # fmt: skip
_LONGEST_NAME = 8  # words


class _Name(NamedTuple):
    row: dict[str, str]
    broad: bool


@cache
def _names() -> dict[str, _Name]:
    return {
        "".join(_words(name)): _Name(row, name.strip().startswith("~"))
        for row in data_rows("valvewise.domain", "material_names.csv")
        for name in row["names"].split(";")
    }


def _words(text: str) -> list[str]:
    text = re.sub(r"\bsa[ -]?(?=\d{3})", "a", plain(text).replace("¼", " 1/4"))
    # `SS316L` and `316SST` are two words each.
    text = re.sub(r"\b(ss|aisi|inox)(?=\d{3})|(?<=\d\d\d)(?=sst?\b)|(?<=\d\d\dl)(?=sst?\b)", r"\1 ", text)
    return re.findall(r"[a-z0-9]+", text)


@lru_cache(maxsize=1024)
def _named_in(text: str) -> tuple[_Name, ...]:
    """The materials that a text names, in its order; none if it has a word that we cannot account for."""
    words, names, found, start = _words(text[:200]), _names(), [], 0
    while start < len(words):
        ends = range(min(start + _LONGEST_NAME, len(words)), start, -1)
        end = next((end for end in ends if "".join(words[start:end]) in names), None)
        if end:
            found.append(names["".join(words[start:end])])
        elif words[start] not in _IDLE | _LINED | _FACED:
            return ()
        start = end or start + 1
    return tuple(found)


def _meant(text: str, column: str) -> list[str]:
    """What the closest names in a text mean for one part. A lining is what the fluid meets, whatever is behind it."""
    named = _named_in(text)
    linings = [each for each in named if each.row["pipe"].endswith("_lined") or each.row["pipe"] == "plastic"]
    closest = linings or [each for each in named if not each.broad]
    if not closest:  # of "duplex stainless steel" or "A335 alloy steel", the word that says most
        closest = sorted(named, key=lambda each: each.row["pipe"] in ("stainless_steel", "carbon_steel"))[:1]
    return list(dict.fromkeys(each.row[column] for each in closest))


class _Material(Term):
    """Known by its value and label, or by any one material's names in the table."""

    _column: ClassVar[str]

    @classmethod
    def meant_by(cls, value: object) -> Self | None:
        text = as_typed(value)
        if (term := super().meant_by(text)) is not None:
            return term
        meant = _meant(text, cls._column)
        return cls(meant[0]) if len(meant) == 1 and meant[0] else None


class Alloy(_Material):
    """A family of materials, for pipes and bodies."""

    CARBON = "carbon_steel", msg("carbon steel")
    LOW_TEMPERATURE = "low_temperature_carbon_steel", msg("low-temperature carbon steel")
    CHROME_MOLY = "chrome_moly", msg("Cr-Mo steel")
    CHROME_MOLY_22 = "chrome_moly_2.25", msg("2¼Cr-1Mo steel")  # of a pipe only; its body's family is CHROME_MOLY
    CHROME_5 = "chrome_5", msg("5Cr steel")
    CHROME_9 = "chrome_9", msg("9Cr steel")
    GRADE_91 = "grade_91", msg("grade 91 steel")
    STAINLESS = "stainless_steel", msg("stainless steel")
    STABILIZED = "stainless_347", msg("347 stainless steel")
    DUPLEX = "duplex", msg("duplex stainless steel")
    SUPER_DUPLEX = "super_duplex", msg("super duplex stainless steel")
    SIX_MOLY = "6mo", msg("6Mo stainless steel")
    ALLOY_20 = "alloy_20", msg("Alloy 20")
    MONEL = "monel", msg("Monel")
    NICKEL = "nickel", msg("nickel")
    INCONEL = "inconel", msg("Inconel")
    HASTELLOY_C = "hastelloy_c", msg("Hastelloy C")
    TITANIUM = "titanium", msg("titanium")
    ALUMINIUM_BRONZE = "aluminium_bronze", msg("aluminium bronze")
    COPPER_ALLOY = "copper_alloy", msg("copper or bronze")
    CUPRONICKEL = "cupronickel", msg("cupronickel")
    DUCTILE_IRON = "ductile_iron", msg("ductile iron")
    GREY_IRON = "grey_iron", msg("grey iron")
    FLUOROPOLYMER_LINED = "fluoropolymer_lined", msg("PTFE- or PFA-lined steel")
    RUBBER_LINED = "rubber_lined", msg("rubber-lined steel")
    PLASTIC = "plastic", msg("plastic")


class Grade(_Material):
    """A body material."""

    WCB = "A216 WCB"
    A105 = "A105"
    WCC = "A216 WCC"
    LCB = "A352 LCB"
    LCC = "A352 LCC"
    WC6 = "A217 WC6"
    WC9 = "A217 WC9"
    C5 = "A217 C5"
    C12 = "A217 C12"
    C12A = "A217 C12A"
    F91 = "A182 F91"
    CF8 = "A351 CF8"
    CF3 = "A351 CF3"
    CF8M = "A351 CF8M"
    CF3M = "A351 CF3M"
    CG8M = "A351 CG8M"
    CF8C = "A351 CF8C"
    DUPLEX = "A995 CD3MN"
    SUPER_DUPLEX = "A995 CD3MWCuN", msg("A995 CD3MWCuN (super duplex)")
    SIX_MOLY = "A351 CK3MCuN", msg("A351 CK3MCuN (6Mo)")
    ALLOY_20 = "A351 CN7M", msg("A351 CN7M (Alloy 20)")
    MONEL = "A494 M35-1", msg("A494 M35-1 (Monel)")
    NICKEL = "A494 CZ100", msg("A494 CZ100 (nickel)")
    INCONEL = "A494 CW6MC", msg("A494 CW6MC (Inconel 625)")
    HASTELLOY_C = "A494 CW12MW", msg("A494 CW12MW (Hastelloy C)")
    CW2M = "A494 CW2M", msg("A494 CW2M (Hastelloy C)")
    TITANIUM = "B367 C-2 titanium", msg("B367 C-2 titanium")
    ALUMINIUM_BRONZE = "B148 C95800 aluminium bronze", msg("B148 C95800 aluminium bronze")
    BRONZE = "B61 bronze", msg("B61 bronze")
    DUCTILE_IRON = "A395 ductile iron", msg("A395 ductile iron")
    GREY_IRON = "A126 B grey iron", msg("A126 B grey iron")
    PFA_LINED = "PFA-lined steel", msg("PFA-lined steel")
    PTFE_LINED = "PTFE-lined steel", msg("PTFE-lined steel")
    RUBBER_LINED = "rubber-lined steel", msg("rubber-lined steel")


class TrimStock(_Material):
    """What a plug, a seat ring or a cage is made of, or faced with."""

    SS304 = "304", msg("304 stainless steel")
    SS316 = "316", msg("316 stainless steel")
    SS316L = "316L", msg("316L stainless steel")
    SS347 = "347", msg("347 stainless steel")
    SS410 = "410", msg("hardened 410 stainless steel")
    SS416 = "416", msg("hardened 416 stainless steel")
    SS440C = "440C", msg("hardened 440C stainless steel")
    PH17_4 = "17-4PH", msg("hardened 17-4PH stainless steel")
    DUPLEX = "duplex", msg("duplex stainless steel")
    SUPER_DUPLEX = "super duplex", msg("super duplex stainless steel")
    SIX_MOLY = "6Mo", msg("6Mo stainless steel")
    ALLOY_20 = "Alloy 20", msg("Alloy 20")
    MONEL = "Monel 400"
    MONEL_K500 = "Monel K-500"
    NICKEL = "nickel", msg("nickel")
    INCONEL_625 = "Inconel 625"
    INCONEL_718 = "Inconel 718"
    HASTELLOY_C = "Hastelloy C"
    TITANIUM = "titanium", msg("titanium")
    ALUMINIUM_BRONZE = "aluminium bronze", msg("aluminium bronze")
    BRONZE = "bronze", msg("bronze")
    ALLOY_6 = "Alloy 6"
    CARBIDE = "tungsten carbide", msg("tungsten carbide")
    CERAMIC = "ceramic", msg("ceramic")
    PFA = "PFA"
    PTFE = "PTFE"
    ELASTOMER = "elastomer", msg("elastomer")


Alloy._column, Grade._column, TrimStock._column = "pipe", "body", "trim"
_FACINGS = (TrimStock.ALLOY_6, TrimStock.CARBIDE)


class Polymer(Term):
    """A soft seat, a seal, a diaphragm or a sleeve."""

    PTFE = "PTFE", None, "teflon, rptfe, pfa"
    PEEK = "PEEK"
    PCTFE = "PCTFE", None, "kel f"
    NATURAL_RUBBER = "natural rubber", msg("natural rubber"), "caucho natural, nr"
    EPDM = "EPDM"
    NBR = "NBR", None, "nitrile, buna n, nitrilo"
    FKM = "FKM", None, "viton, fpm"


class TrimBuild(NamedTuple):
    """A trim's materials: most often one, with or without a hard facing."""

    stocks: tuple[TrimStock, ...]
    facing: TrimStock | None = None

    @property
    def wetted(self) -> tuple[TrimStock, ...]:
        return (*self.stocks, self.facing) if self.facing else self.stocks

    @property
    def label(self) -> Message:
        if self.facing:
            return msg("{metal}, hardened with {facing} facing", metal=self.stocks, facing=self.facing)
        return msg("{parts}", parts=self.stocks)

    def __str__(self) -> str:
        return " + ".join(self.wetted)


def trim_meant_by(value: object) -> TrimBuild | None:
    """`316 + Stellite`, `416 plug, 17-4PH cage` or `Hastelloy C`. An unnamed hard facing is taken for Alloy 6."""
    text = as_typed(value)
    named = _named_in(text)
    linings = [TrimStock(each.row["trim"]) for each in named if each.row["pipe"].endswith("_lined")]
    if linings and _LINED & set(_words(text)):  # the fluid meets a lining, whatever is behind it
        return TrimBuild(tuple(dict.fromkeys(linings)))
    close = {each.row["trim"] for each in named if not each.broad} - set(_FACINGS)
    # Beside a grade, "stainless steel" only describes it.
    vague = ("316", "") if close or (len(named) > 1 and any("duplex" in each.row["trim"] for each in named)) else ()
    meant = [each.row["trim"] for each in named if not (each.broad and each.row["trim"] in vague)]
    if not meant or not all(meant):
        return None
    wetted = list(dict.fromkeys(map(TrimStock, meant)))
    stocks = tuple(each for each in wetted if each not in _FACINGS)
    facing = next((each for each in wetted if each in _FACINGS), None)
    if not stocks:
        return TrimBuild(tuple(wetted))
    return TrimBuild(stocks, facing or (TrimStock.ALLOY_6 if _FACED & set(_words(text)) else None))


def _read_trim(value: object) -> TrimBuild:
    if build := value if isinstance(value, TrimBuild) else trim_meant_by(value):
        return build
    raise FieldError(not_one_of(value, (each.value for each in TrimStock)))


TrimMaterial = Annotated[TrimBuild, Typed(_read_trim, str, "316 + Alloy 6")]
