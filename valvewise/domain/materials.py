"""The names of materials."""

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Term


class Alloy(Term):
    """A family of steels, for pipes and bodies."""

    CARBON = (
        "carbon_steel",
        msg("carbon steel"),
        "cs, steel, acero, acero al carbono, acero carbono, ac carbono, ac al carbono, ac, a106, a106 b, a106 gr b, "
        "astm a106 gr b, a53, a53 b, api 5l, api 5l b, api 5l gr b",
    )
    LOW_TEMPERATURE = (
        "low_temperature_carbon_steel",
        msg("low-temperature carbon steel"),
        "ltcs, a333, a333 gr 6, a333 6, acero al carbono de baja temperatura",
    )
    CHROME_MOLY = (
        "chrome_moly",
        msg("Cr-Mo steel"),
        "cr mo, alloy steel, acero aleado, cromo molibdeno, acero cr mo, p11, p22, a335, a335 p11, a335 p22",
    )
    STAINLESS = (
        "stainless_steel",
        msg("stainless steel"),
        "stainless, ss, inox, inoxidable, acero inoxidable, ac inox, ac inoxidable, acero inox, 304, 304l, 316, 316l, "
        "ss304, ss316, ss304l, ss316l, 304 ss, 316 ss, 316l ss, aisi 304, aisi 316, aisi 316l, a312, a312 tp316, "
        "a312 tp304, a312 tp316l, a312 tp304l",
    )
    DUPLEX = "duplex", msg("duplex stainless steel"), "2205, acero duplex, acero inoxidable duplex"


class Grade(Term):
    """A body material with a pressure-temperature table."""

    WCB = "A216 WCB", None, "wcb, astm a216 wcb, a216 gr wcb, astm a216 gr wcb, carbon steel, acero al carbono, cs"
    A105 = "A105", None, "astm a105, a105n"
    WCC = "A216 WCC", None, "wcc, astm a216 wcc, a216 gr wcc, astm a216 gr wcc"
    LCB = "A352 LCB", None, "lcb, astm a352 lcb, a352 gr lcb, astm a352 gr lcb"
    LCC = "A352 LCC", None, "lcc, astm a352 lcc, a352 gr lcc, astm a352 gr lcc"
    WC6 = "A217 WC6", None, "wc6, astm a217 wc6, a217 gr wc6, astm a217 gr wc6"
    WC9 = "A217 WC9", None, "wc9, astm a217 wc9, a217 gr wc9, astm a217 gr wc9"
    CF8 = "A351 CF8", None, "cf8, astm a351 cf8, a351 gr cf8, astm a351 gr cf8, 304, ss304, 304 ss, aisi 304"
    CF8M = (
        "A351 CF8M",
        None,
        "cf8m, astm a351 cf8m, a351 gr cf8m, astm a351 gr cf8m, 316, ss316, 316 ss, aisi 316, stainless steel, "
        "acero inoxidable, inox",
    )
    DUPLEX = "A995 CD3MN", None, "cd3mn, astm a995 cd3mn, a995 4a, duplex, 2205"
