# Un servicio para rellenar (como hoja de datos, con -o NOMBRE.xlsx)
# Sustituya las cifras de muestra. Quite el # de una línea para usarla. Escriba cada cifra con su unidad.
tag: FV-100
description: Agua de refrigeración
fluid:                         # fluido
  name: agua                   # un fluido conocido aporta las propiedades que se omitan
  phase: líquido               # líquido | gas | vapor de agua | bifásico
  # specific_gravity: 0,80     # densidad relativa (o density); la de un gas, respecto al aire
  # vapor_pressure: 0,5 bara   # presión de vapor
  # critical_pressure: 30 bara # presión crítica
  # viscosity: 5 cP            # o cSt
  # molar_mass: 19,5           # peso molecular de un gas, con los dos siguientes
  # specific_heat_ratio: 1,27  # relación de calores específicos
  # compressibility: 0,98      # factor Z
  # traits: [inflamable]       # corrosivo | lodo | agrio | tóxico | inflamable | oxígeno | higiénico
design:                        # condiciones de diseño
  pressure: 10 barg
  temperature: 80 ºC
pipe:                          # tubería de entrada y de salida
  inlet: DN100                 # o 4 in
  outlet: DN100
  schedule: 40                 # cédula
  material: acero al carbono
shutoff:                       # cierre
  pressure_drop: 7 bar         # presión diferencial de cierre
  leakage_class: IV            # clase de fuga: II | III | IV | V | VI
  fail: cierra                 # posición de fallo: abre | cierra | última posición
# noise_limit: 85 dBA          # límite de ruido
# air_supply: 4 barg           # suministro de aire
cases:                         # p1 y p2 en barg o bara; el caudal de un gas, en masa, Nm3/h, Sm3/h, scfh o Am3/h
  - {name: min, flow: 20 m3/h, p1: 6 barg, p2: 4 barg, temperature: 30 ºC}
  - {name: normal, flow: 45 m3/h, p1: 5,7 barg, p2: 4,2 barg, temperature: 30 ºC}
  - {name: max, flow: 60 m3/h, p1: 5,5 barg, p2: 4,4 barg, temperature: 30 ºC}
# valve:                       # solo para "valvewise size"
#   style: globo
#   size: DN80
#   rated_cv: 110              # Cv nominal
#   characteristic: isoporcentual
#   fl: 0,90
