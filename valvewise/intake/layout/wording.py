"""The words of column headings, in English and Spanish and as abbreviated, reduced to what they mean."""

import re
from functools import lru_cache

from valvewise.domain.units import find_unit, plain

# Each meaning, and the words and abbreviations that have it. Order, accents and case do not count in a heading.
_MEANINGS = {
    "tag": "tags sigla etiqueta tagname tagno tagnumber identificacion",
    "number": "no nr nro num numero",
    "name": "nombre",
    "description": "descripcion desc descr",
    "service": "servicio",
    "case": "caso",
    "fluid": "fluido medium media medio producto product",
    "phase": "fase state estado",
    "flow": "caudal flujo gasto flowrate q",
    "volume": "vol volumetric volumetrico volumen",
    "mass": "masa masico",
    "pressure": "presion pres press p",
    "inlet": "entrada ent entr upstream ingreso before antes entering",
    "outlet": "salida sal downstream out egreso after despues leaving",
    "drop": "caida diferencial differential difference diferencia diff dif delta perdida loss",
    "temperature": "temperatura temp t ta",
    "inlet pressure": "p1 pin pe",
    "outlet pressure": "p2 pout",
    "inlet temperature": "t1",
    "pressure drop": "dp deltap",
    "vapor": "vapour vap",
    "vapor pressure": "pv pvap",
    "critical": "critica crit",
    "critical pressure": "pc pcrit",
    "density": "densidad dens rho ρ",
    "relative": "relativa rel",
    "specific": "especifica especifico especificos spec sp esp",
    "gravity": "gravedad grav gr",
    "specific gravity": "sg",
    "viscosity": "viscosidad visc μ",
    "weight": "peso wt wgt",
    "molecular": "mol",
    "molecular weight": "mw pm",
    "ratio": "relacion razon",
    "heat": "heats calor calores",
    "compressibility": "compresibilidad",
    "speed": "velocidad velocity",
    "sound": "sonido sonic sonoro sonora acustica acoustic",
    "liquid": "liquido liq",
    "design": "diseno des dis dsgn",
    "mechanical": "mecanico mecanica mech",
    "min": "minimum minimo minima minimos minimas lowest",
    "max": "maximum maximo maxima maximos maximas highest",
    "normal": "nor norm nrm normales",
    "pipe": "tuberia tub line linea piping caneria pipeline",
    "size": "tamano medida dn nps",
    "diameter": "diametro diam dia ø",
    "inside": "interior interno internal inner int",
    "schedule": "cedula sch sched ced",
    "wall": "pared",
    "thickness": "espesor",
    "insulation": "aislamiento aislacion",
    "material": "mat matl",
    "body": "cuerpo",
    "class": "clase classes clases",
    "ends": "end extremos conn connection connections conexion conexiones",
    "shutoff": "cierre closeoff shut closing",
    "leakage": "leak fuga fugas estanqueidad hermeticidad tightness",
    "fail": "fails fallo falla failure failsafe seguridad",
    "position": "posicion pos",
    "action": "accion mode modo",
    "noise": "ruido spl lpa",
    "limit": "limite allowable allowed admisible permitido permitida permisible permissible permitted aceptable acceptable",
    "level": "nivel",
    "air": "aire",
    "supply": "suministro alimentacion",
    "atmospheric": "atmosferica barometric barometrica",
    "atmospheric pressure": "patm",
    "function": "funcion",
    "valve": "valvula vlv",
    "type": "tipo",
    "style": "estilo",
    "rated": "nominal nom selected seleccionado",
    "required": "requerido req calculated calculado calc claimed declarado predicted previsto estimado",
    "characteristic": "caracteristica charact char caract",
    "stages": "stage etapas etapa",
    "rangeability": "rangeabilidad rangoabilidad",
    "plug": "obturador",
    "port": "orificio orifice puerto",
    "stroke": "carrera",
    "travel": "opening open apertura abertura lift recorrido",
    "rotation": "rotacion giro angle angulo",
    "seat": "asiento",
    "seal": "sello junta",
    "packing": "empaquetadura empaque estopada",
    "trim": "internos",
    "hole": "holes agujero agujeros",
    "last": "ultima",
    "actuator": "actuador act",
    "thrust": "empuje fuerza force",
    "torque": "par",
    "spring": "resorte muelle",
    "start": "inicio inicial",
    "effective": "efectiva efectivo",
    "vendor": "proveedor bidder oferente ofertante supplier licitante vendedor",
    "maker": "fabricante manufacturer marca brand make",
    "model": "modelo",
    "series": "serie",
    "source": "fuente",
    "price": "precio cost costo coste importe",
    "currency": "moneda divisa",
    "delivery": "entrega plazo lead",
    "weeks": "week semanas wks sem",
    "remarks": "remark observaciones obs notes note notas nota comments comment comentarios",
    "arrangement": "disposicion configuracion",
    "plate": "placa",
    "second": "segunda segundo 2nd",
    "catalog": "catalogo catalogue",
    "code": "codigo ref reference referencia",
    "unit": "units unidad unidades ud uds unid uom",
    "quantity": "qty cantidad cant",
    "revision": "rev",
    "date": "fecha",
    "area": "zona",
    "classification": "clasificacion classif clasif",
    "handwheel": "volante",
    "positioner": "posicionador",
    "solenoid": "solenoide",
    "bonnet": "bonete tapa",
    "stem": "vastago shaft eje",
    "direction": "direccion sentido",
    "application": "aplicacion",
    "instrument": "instrumento instrumentos instr inst",
    "equipment": "equipo equip",
    "nature": "naturaleza",
    "dynamic": "dyn dinamica din",
    "kinematic": "kin cinematica",
    "standard": "estandar std",
    "safe": "segura",
    "test": "prueba ensayo tests pruebas",
    "ambient": "ambiente amb",
    "requirements": "requirement requisitos requisito requerimientos",
    "special": "especial especiales",
    "accessories": "accesorios",
    "coefficient": "coeficiente coef coeff",
}
_MEANING = {word: tuple(meaning.split()) for meaning, words in _MEANINGS.items() for word in words.split()}
_FILLERS = frozenset(
    "de del la el los las en al por para a of the at for on to per rate operating operation operacion oper op "  # noqa: SIM905
    "operativa operativo tasa process proceso conditions condiciones data datos factor value valor time tiempo properties propiedades".split()
)
_PHRASES = {
    "aguas arriba": "inlet", "aguas abajo": "outlet", "shut off": "shutoff", "close off": "shutoff",
    "fail safe": "fail", "s g": "sg", "m w": "mw", "f l": "fl", "x t": "xt", "c v": "cv", "p 1": "p1", "p 2": "p2",
    "d p": "dp", "flow to": "flow direction", "stroke time": "stroking", "stroking time": "stroking",
    "travel time": "stroking", "tiempo de carrera": "stroking", "tiempo carrera": "stroking",
    "closing time": "stroking", "opening time": "stroking", "tiempo de cierre": "stroking", "tiempo de apertura": "stroking",
    "perdida de carga": "dp", "sin aire": "air fail", "hand wheel": "handwheel", "p id": "pid", "up stream": "inlet",
    "down stream": "outlet", "air set": "airset", "n °": "number",
}  # fmt: skip
_BETWEEN_FIELDS = re.compile(r"(?i)/|&|, | and | y ")
_PHRASE = re.compile(rf"(?<!\S)({'|'.join(_PHRASES)})(?!\S)")
_CUT_SHORT = re.compile(r"\b([a-z]{4,})\.")


def _in_full(found: re.Match[str]) -> str:
    """`Viscos.` is the one meaning that a word which starts so can have."""
    start = found[1]
    words = {_MEANING.get(word, (word,)) for word in (*_MEANING, *_MEANINGS) if word.startswith(start)}
    is_known = start in _MEANING or start in _MEANINGS or start in _FILLERS
    return " ".join(words.pop()) + " " if len(words) == 1 and not is_known else found[0]


@lru_cache(maxsize=8192)
def meaning(text: str) -> frozenset[str]:
    """`Presión de entrada`, `Inlet press.` and `P1` give the same set."""
    text += "1" if text.endswith(" A") else ""  # "Bidder A" is a name, and no heading with an article
    text = plain(
        re.sub(
            r"(?<=[a-z]{2})(?=[A-Z])", " ", text.replace("Δ", " delta ").replace("∆", " delta ").replace("δ", " delta ")
        )
    )
    text = re.sub(r"\b(q|t|p[12]?|dp|[ck]v|flow|temp)(min|max|norm?|normal)\b", r"\1 \2", text)
    text = _CUT_SHORT.sub(_in_full, text)
    text = _PHRASE.sub(lambda found: _PHRASES[found[0]], " ".join(re.findall(r"[^\W_]+|°", text)))
    return frozenset(part for word in text.split() if word not in _FILLERS for part in _MEANING.get(word, (word,)))


def shared_wordings(text: str) -> tuple[list[list[str]], list[str]]:
    """For each field of a heading such as `Size / Schedule inlet`, the ways to word it in full; and its units."""
    units: list[str] = []

    def without_units(found: re.Match[str]) -> str:
        own = units_in(found[1])
        units.extend(own)
        return " " if own else f" {found[1]} "

    if not _BETWEEN_FIELDS.search(text):
        return [], []
    text = re.sub(r"[(\[]([^()\[\]]*)[)\]]", without_units, text).strip(" :")
    rest, _, last = text.rpartition(" ")
    if len(last) > 1 and last.lower() != "in" and find_unit(last):
        text, units = rest, [last]
    parts = [part.split() for part in _BETWEEN_FIELDS.split(text)]
    if not (1 < len(parts) <= 5 and all(parts)):
        return [], []
    befores = [parts[0][:length] for length in range(len(parts[0]) - 1, -1, -1)]
    afters = [parts[-1][start:] for start in range(1, len(parts[-1]) + 1)]
    return [
        [" ".join(dict.fromkeys([*before, *part, *after])) for before in befores[-5:] for after in afters[-4:]]
        for part in parts
    ], units


def units_in(text: str) -> list[str]:
    """The unit that a text is, or the units of `barg / °C` or `barg (psig)`."""
    for pieces in ([text], text.split(" / "), re.split("[/,;]", text), text.removesuffix(")").rsplit(" (", 1)):
        if all(find_unit(piece) for piece in pieces):
            return [piece.strip() for piece in pieces]
    return []
