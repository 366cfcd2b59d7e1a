"""Where the rules come from."""

from valvewise.domain.messages import Message, msg


def campo_lopez(section: str) -> Message:
    return msg("A. Campo López, Válvulas de control: selección y cálculo, §{section}", section=section)


def both(first: Message, second: Message) -> Message:
    return msg("{first}; {second}", first=first, second=second)


CAMPO_LOPEZ = campo_lopez("9")
GOLATO = msg("M. A. Golato, Válvulas de control (Universidad Nacional de Tucumán)")
MONTERROSO = msg("G. S. Monterroso López (Universidad de San Carlos de Guatemala, 2012)")
SPIRAX = msg("Spirax Sarco TI-P133-47")
THESIS = msg("Oil-production practice, for valves sized to ANSI/ISA-75.01 (IEC 60534-2-1)")
PRACTICE = msg("Common practice; the figures are typical values")
SIZING = msg("IEC 60534-2-1")
NOISE = msg("IEC 60534-8-3 and IEC 60534-8-4")
RATINGS = msg("ASME B16.34, standard class, or EN 1092-1 for a PN; from public copies")
LEAKAGE = msg("ANSI/FCI 70-2, from public copies")
HANDBOOK = msg("Fisher's control valve handbook, and typical values of ours")
DUTIES = msg("Common practice for this duty; its figures are typical values")
COMPATIBILITY = msg("Our table of compatibility; each finding names its own source")
HYDROGEN = msg("API RP 941 and API RP 581, at second hand")
OXYGEN = msg("EIGA Doc 13/20, at second hand")
SOUR = msg("NACE MR0175 / ISO 15156, at second hand")
CAUSTIC = msg("The caustic chart of API RP 581, at second hand")
DATA_SHEET = msg("The service's data sheet")
CATALOG = msg("The catalog's own limits")
