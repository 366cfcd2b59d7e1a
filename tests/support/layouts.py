"""One made-up service and two made-up bids, laid out as different offices would."""

from tests.support.files import delimited, grid, xlsx
from tests.support.pdfs import pdf, table

NUMBERED = """
PROJECT|Tank farm||||DATA SHEET|1 of 1
UNIT|300||||SPEC|IS-204
P.O.|||||TAG|FV-410
1|Fluid|Naphtha||||Crit Press PC|30 bara
|SERVICE CONDITIONS||Units|Max Flow|Norm Flow|Min Flow|Shut-Off
2||Flow Rate|m3/h|70|55|20|—
3||Inlet Pressure|barg|8|8.4|9|12
4||Outlet Pressure|barg|5|4.6|4|0
5||Inlet Temperature|°C|45|45|45
6||Spec Wt/Spec Grav/Mol Wt||0.72|0.72|0.72|—
7||Viscosity/Spec Heats Ratio|cP|0.4|0.4|0.4|—
8||Vapor Pressure Pv|bara|0.9|0.9|0.9|—
9||*Required Cv||*|*|*|—
10||*Travel|%|*|*|*|0
11||Allowable/*Predicted SPL|dBA|82/|82/|82/|—
13|LINE|Pipe Line Size|In|4" Sch 40|53|ACTUATOR|*Type|Spring diaphragm
14||& Schedule|Out|4" Sch 40|54||*Mfr & Model|*
15||Pipe Line Insulation|None||55||*Size|*
16|VALVE BODY/BONNET|*Type|Globe||56||Spring Action Open/Close|Close
17||*Size|*||57||*Max Allowable Pressure|*
18||ANSI Class|300||58||Bench Range|*
19||Max Press/Temp|16 barg / 110 °C||59||Handwheel Type|Side mounted
20||*Body/Bonnet Matl|A216 WCB||60||Air Failure Valve|Close
21||End Connection|RF flanged||61|POSITIONER|Input Signal|4-20 mA
22|TESTS|ANSI/FCI Leakage Class|IV||62||*Type|Smart
Rev|Date|Revision|Orig|App
0|2026-03-02|For enquiry|AB|CD
1|2026-05-11|For purchase|AB|CD
"""
SPANISH = """
HOJA DE DATOS DE VÁLVULA DE CONTROL
DATOS DE PROCESO
Fluido / Estado|Nafta / Líquido
|Unidad|Mínimo|Normal|Máximo
Caudal|m³/h|20|55|70
Presión aguas arriba|kPa man|900|840|800
Caída de presión|kPa|500|380|300
Temperatura de operación|°C||45|
Densidad relativa|||0,72|
Viscosidad|cP||0,4|
Presión de vapor|bar abs||0,9|
Presión crítica|bar abs||30|
TUBERÍA||Entrada|Salida
Diámetro|pulg|4|4
Cédula||40|40
CONDICIONES DE DISEÑO
Presión / Temperatura|16 barg / 110 °C
ΔP máx. con válvula cerrada|bar|12
CUERPO|||ACTUADOR
Tipo|Por proveedor||Tipo|Neumático
Tamaño|Por proveedor||Tamaño|Por proveedor
Clase de fuga|ANSI Clase IV||Posición de falla|Cerrada (aire abre)
Nivel de ruido máximo|< 82 dBA||Volante|Sí

Nº de tag|Servicio|Nº de línea|Rev.
FV-410|Nafta a tanque|4"-P-3012-A1|B
"""
SPECIFIED_AND_OFFERED = """
Control valve specification||Tag No.: FV-410
No.|Description|Specified|Offered|Unit|Remarks|Rev
1|General
1.1|Fluid|Naphtha
1.2|Phase|Liquid
1.3|Line size|4|4|in
1.4|Line schedule|40
2|Process data
2.1|Flow, minimum|20||m3/h||1
2.2|Flow, normal|55||m3/h
2.3|Flow, maximum|70||m3/h|At end of run|1
2.4|Inlet pressure, minimum flow|9||barg
2.5|Inlet pressure, normal flow|8.4||barg
2.6|Inlet pressure, maximum flow|8||barg
2.7|Outlet pressure, minimum flow|4||barg
2.8|Outlet pressure, normal flow|4.6||barg
2.9|Outlet pressure, maximum flow|5||barg
2.10|Temperature|45||°C
2.11|Specific gravity|0.72
2.12|Viscosity|0.4||cP
2.13|Vapour pressure|0.9||bara
2.14|Critical pressure|30||bara
3|Mechanical
3.1|Design pressure|16|19.6|barg
3.2|Design temperature|110|200|°C
3.3|Shut-off differential|12|15|bar
3.4|Seat leakage|Class IV|Class V
3.5|Failure position|Fail close|Fail close
3.6|Noise limit|82||dBA
3.7|Handwheel|Yes|Yes
"""
CASES_DOWN = """
Instrument specification
Service:|Naphtha to tank|||Tag:|{tag}
Fluid:|Naphtha|||State:|☒ Liquid ☐ Gas ☐ Steam
S.G.:|0.72|||Viscosity:|0.4 cP
Vapor pressure:|0.9 bara|||Critical pressure:|30 bara

Condition|Flow|P1|P2|Temp.
|m3/h|barg|barg|°C
Minimum|20|9|4|45
Normal|55|8.4|4.6|45
Maximum|70 (1)|8|5|45

Line:|4" Sch 40|||Design P / T:|16 barg / 110 °C
Max. shut-off ΔP:|12 bar|||Leakage:|FCI 70-2 Cl. IV
On air failure:|☐ Open ☒ Close|||Max. noise:|82 dB(A)
Notes:
(1) Includes the design margin. Handwheel required.
"""
PRINTOUT = """
Sizing report FV-410||||||||Rating|Leakage|Fail
Customer|Example Refining|||||||150|II|Open
Medium|Naphtha|||||||300|IV|Close
State of medium|liquid|||||||600|VI|Last
Variable|Unit|Cond. 1|Cond. 2|Cond. 3
Volume flow (Q)|m3/h|20|55|70
Inlet pressure (p1)|bar(g)|9|8.4|8
Outlet pressure (p2)|bar(g)|4|4.6|5
Inlet temperature (t1)|deg C|45|45|45
Relative density|-|0.72|0.72|0.72
Dynamic viscosity|mPa s|0.4|0.4|0.4
Vapour pressure (pv)|bar(a)|0.9|0.9|0.9
Critical pressure (pc)|bar(a)|30|30|30
Results
Kv calculated||7.6|23.9|34.3
Opening|%|31|61|70
Sound pressure level|dB(A)|58|62|61
Piping
Nominal size inlet / outlet|DN|100 / 100
Schedule||40
Requirements
Design pressure / temperature|barg / °C|16 / 110
Shut-off pressure drop|bar|12
Leakage class||IV
Safety position||closed
Max. sound level|dB(A)|82
Accessories||Handwheel, air set
"""
_FRONT = """
7>CONTROL VALVE DATA SHEET
2>Client|2>Example Refining|Tag No.|2>FV-410
2>Service|2>Naphtha to the tank farm, downstream of the cooler|Sheet|2>1 of 2
9vPROCESS|1|Fluid and state|4>Naphtha / Liquid
2||Units|Minimum|Normal|Maximum
3|Flow rate|m³/h|20|55|70
4|Inlet pressure|barg|9|8.4|8
5|Outlet pressure|barg|4|4.6|5
6|Temperature|°C|3>45
7|Specific gravity|–|3>0.72
8|Viscosity|cP||0.4|
9|Vapour / critical pressure|bara|3>0.9 / 30
2vLINE|10|Size|in|3>4
11|Schedule||3>40
2vDESIGN|12|Pressure|barg|3>16
13|Temperature|°C|3>110
"""
_BACK = """
2>Tag No.|2>FV-410|Sheet|2>2 of 2
3vVALVE|14|Shut-off differential pressure|bar|3>12
15|Seat leakage||3>ANSI/FCI 70-2 Class IV
16|Allowable noise|dBA|3>82
3vACTUATOR|17|Size||3>By vendor
18|Air failure position||3>Close
19|Handwheel||3>Required
"""
_WIDTHS = "(22mm, 8mm, 42mm, 16mm, 24mm, 24mm, 24mm)"
RULED = f"#set text(size: 8pt)\n{table(_FRONT, _WIDTHS)}#pagebreak()\n{table(_BACK, _WIDTHS)}"

DESCRIBED = """
Northfield Valves Ltd
Quotation no.|Q-2291||Date|2026-06-01

Pos.|Tag|Description|Qty|Unit price|Total
10|FV-410|3" globe control valve, CL300 RF, body A216 WCC, equal percentage, Cv 110, FL 0.90, leakage class IV, diaphragm actuator, fail close|1|7,250.00|7,250.00
20|PV-420|4" V-notch ball valve; ANSI 150 RF; CF8M; Cv=400; FL 0.60; mod. equal %; Class VI shut-off; piston actuator; air to close|2|9,100.50|18,201.00
||Subtotal|||25,451.00

Currency:|Euro
Delivery:|12 to 14 weeks from order
Validity:|30 days
"""
TAGS_ACROSS = """
OFERTA TÉCNICO-ECONÓMICA
Oferente:|Northfield Valves Ltd
Tag|Unidad|FV-410|PV-420
Tipo de cuerpo||Globo, guiado por jaula|Bola segmentada
Tamaño / Libraje||3" / 300#|4" / 150#
Material del cuerpo||A216 WCC|CF8M
Característica||Isoporcentual|Igual porcentaje modificado
Cv nominal||110|400
FL||0,90|0,60
Cv calculado (mín/nor/máx)||8,8 / 27,7 / 39,7|60 / 150 / 210
Estanqueidad||Clase IV|Clase VI (asiento blando)
Actuador||Diafragma y resorte|Pistón neumático
Acción ante falla||Cierra|Abre
Precio unitario|EUR|7.250,00|9.100,50
Plazo de entrega|semanas|12-14|14
"""
_SPECIFICATION = """
Valve specification sheet||||Tag number|{0}
Process||Min|Nor|Max
Flow|m3/h|20|55|70
Calculated Cv||{1}
Body|||Trim
Style|{2}||Characteristic|Eq. percent
Size|{3}||Rated Cv|{4}
Class|{5}||FL|{6}
Material|{7}||Material|316 SST
Actuator|||Shut-off|{8}
Type|{9}
Size|45
Fail mode|{10}
"""
_PRICES = "Item|Tag|Qty|Price each (EUR)|Lead time\n1|FV-410|1|7250|14 wks\n2|PV-420|1|9100.5|14 wks"
_SHEETS = (
    (
        "FV-410",
        "8.8|27.7|39.7",
        "Globe",
        "NPS 3",
        110,
        "CL300",
        0.9,
        "A216 WCC",
        "Class IV",
        "Spring & diaphragm",
        "Close",
    ),
    ("PV-420", "60|150|210", "Segmented ball", "NPS 4", 400, "CL150", 0.6, "CF8M", "Class VI", "Piston", "Open"),
)
_HEAD = "Item|Tag|Valve type|Size|Rating|Body material|Char.|Rated Cv|FL|Leakage|Actuator|Fail|Unit price (EUR)\n"
_OPEN = "(9mm, 16mm, 24mm, 12mm, 20mm, 18mm, 13mm, 13mm, 11mm, 17mm, 22mm, 10mm, 22mm)"
UNRULED = (
    '#set page(flipped: true, margin: 14mm, numbering: "1 of 1")\n#set text(size: 8pt)\n'
    "= Northfield Valves Ltd\nQuotation Q-2291\n\nDelivery: 14 weeks ARO\n"
    + table(
        _HEAD
        + '1|FV-410|Globe, cage guided, single seat|3"|CL300 RF|A216 WCC|EQ%|110|0.90|Class IV|Spring diaphragm|FC|7,250.00\n'
        '2|LV-415|Globe|2"|CL300 RF|A216 WCC|Linear|46|0.90|Class IV|Spring diaphragm|FC|5,100.00',
        _OPEN,
        "stroke: none, table.hline(y: 1),",
    )
    + "#pagebreak()\n"
    + table('3|PV-420|Segmented ball|4"|CL150 RF|CF8M|EQ%|400|0.60|Class VI|Piston|FO|9,100.50', _OPEN, "stroke: none,")
)

FORMS = {
    "numbered blocks": lambda: xlsx(grid(NUMBERED), ["B5:B15", "B16:B18", "B19:B24", "G16:G23", "G24:G25"]),
    "title block at the foot": lambda: delimited(grid(SPANISH), ";", "utf-8-sig"),
    "specified and offered": lambda: delimited(grid(SPECIFIED_AND_OFFERED)),
    "cases down, two to a sheet": lambda: xlsx(grid(CASES_DOWN.format(tag="FV-410") + CASES_DOWN.format(tag="FV-411"))),
    "a maker's printout": lambda: xlsx(grid(PRINTOUT)),
    "ruled PDF of two pages": lambda: pdf(RULED),
}
QUOTATIONS = {
    "descriptions and terms": lambda: delimited(grid(DESCRIBED)),
    "tags across": lambda: delimited(grid(TAGS_ACROSS), ";", "cp1252"),
    "cover, prices and sheets": lambda: xlsx(
        Cover=grid("Commercial offer\nSupplier|Northfield Valves Ltd\nDate|2026-06-01"),
        Prices=grid(_PRICES),
        **{each[0]: grid(_SPECIFICATION.format(*each)) for each in _SHEETS},
    ),
    "unruled PDF of two pages": lambda: pdf(UNRULED),
}
