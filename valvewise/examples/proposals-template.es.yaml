# La oferta de un proveedor, para rellenar (como tabla, con -o NOMBRE.xlsx)
# Sustituya las cifras de muestra, que responden a service-template. Borre lo que la oferta no diga: será una consulta.
proposals:
  - vendor: Nombre del proveedor
    tag: FV-100
    valve:
      style: globo               # globo | angular | tres vías | obturador excéntrico | sector de bola | bola | mariposa | macho | diafragma
      size: DN80
      pressure_class: 150        # clase de presión
      body_material: A216 WCB    # material del cuerpo
      trim: estándar             # estándar | anticavitación | bajo ruido
      plug: no balanceado       # obturador: no balanceado | balanceado | pilotado
      characteristic: lineal     # lineal | isoporcentual | apertura rápida
      rated_cv: 100              # Cv nominal (o rated_kv)
      rangeability: 50
      fl: 0,90
      xt: 0,72
      fd: 0,46
      port: 3 in                 # diámetro del orificio
      leakage_class: IV          # clase de fuga
      seat: metálico             # asiento: metálico | blando
      packing: ptfe              # empaquetadura: ptfe | grafito
    actuator: {type: diafragma, thrust: 9 kN, fail: cierra}   # empuje; torque (par) en una válvula rotativa
    claims:                      # las cifras del proveedor, por caso: Cv, apertura en % y, si lo da, noise (ruido)
      - {case: min, cv: 16,3, travel: 16}
      - {case: normal, cv: 42,6, travel: 43}
      - {case: max, cv: 66,6, travel: 67}
    price: 5200 USD
    delivery_weeks: 12           # plazo de entrega, en semanas
