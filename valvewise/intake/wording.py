"""The words of column headings, in English and Spanish and as abbreviated, reduced to what they mean."""

import re
from functools import lru_cache

from valvewise.domain.units import plain

# Each meaning, and the words and abbreviations that have it. Order, accents and case do not count in a heading.
_MEANINGS = {
    "tag": "etiqueta tagname tagno tagnumber",
    "number": "no nr nro num numero",
    "name": "nombre",
    "description": "descripcion desc descr",
    "service": "servicio",
    "case": "caso",
    "fluid": "fluido medium media medio producto product",
    "phase": "fase state estado",
    "flow": "caudal flujo gasto flowrate q",
    "mass": "masa masico",
    "pressure": "presion pres press p",
    "inlet": "entrada ent entr upstream",
    "outlet": "salida sal downstream out",
    "drop": "caida diferencial differential diff dif delta perdida loss",
    "temperature": "temperatura temp t",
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
    "weight": "peso wt",
    "molecular": "mol",
    "molecular weight": "mw pm",
    "ratio": "relacion razon",
    "heat": "heats calor calores",
    "compressibility": "compresibilidad",
    "speed": "velocidad velocity",
    "sound": "sonido sonic",
    "liquid": "liquido liq",
    "design": "diseno des dis dsgn",
    "min": "minimum minimo minima",
    "max": "maximum maximo maxima",
    "normal": "nor norm",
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
    "ends": "end extremos connection connections conexion conexiones",
    "shutoff": "cierre closeoff",
    "leakage": "leak fuga fugas estanqueidad hermeticidad tightness",
    "fail": "fallo falla failure failsafe",
    "position": "posicion pos",
    "action": "accion mode modo",
    "noise": "ruido spl",
    "limit": "limite allowable allowed admisible permitido",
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
    "coefficient": "coeficiente coef coeff",
}
_MEANING = {word: tuple(meaning.split()) for meaning, words in _MEANINGS.items() for word in words.split()}
_FILLERS = frozenset(
    "de del la el los las en al por para a of the at for on to per rate operating operation operacion oper op "  # noqa: SIM905
    "process proceso conditions condiciones data datos factor value valor time tiempo properties propiedades".split()
)
_PHRASES = {
    "aguas arriba": "inlet", "aguas abajo": "outlet", "shut off": "shutoff", "close off": "shutoff",
    "fail safe": "fail", "s g": "sg", "m w": "mw", "f l": "fl", "x t": "xt", "c v": "cv", "p 1": "p1", "p 2": "p2",
    "d p": "dp", "n °": "number",
}  # fmt: skip
_PHRASE = re.compile(rf"(?<!\S)({'|'.join(_PHRASES)})(?!\S)")


@lru_cache(maxsize=8192)
def meaning(text: str) -> frozenset[str]:
    """`Presión de entrada`, `Inlet press.` and `P1` give the same set."""
    text = plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text.replace("Δ", " delta ").replace("∆", " delta ")))
    text = re.sub(r"\b(q|t|p[12]?|dp|[ck]v|flow|temp)(min|max|norm?|normal)\b", r"\1 \2", text)
    text = _PHRASE.sub(lambda found: _PHRASES[found[0]], " ".join(re.findall(r"[^\W_]+|°", text)))
    return frozenset(part for word in text.split() if word not in _FILLERS for part in _MEANING.get(word, (word,)))
