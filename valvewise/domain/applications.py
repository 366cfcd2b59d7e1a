"""The duties that a valve may be named for."""

from valvewise.domain.messages import msg
from valvewise.domain.vocabulary import Term


class Application(Term):
    GENERAL = "general", msg("general service"), "servicio general, none, ninguna"
    FEEDWATER = (
        "feedwater",
        msg("boiler feedwater"),
        "boiler feed water, agua de alimentacion, agua de alimentacion de calderas",
    )
    PUMP_RECIRCULATION = (
        "pump_recirculation",
        msg("pump recirculation"),
        "minimum flow, pump minimum flow, pump recycle, recirculacion de bomba, caudal minimo",
    )
    SPRAY_WATER = "spray_water", msg("spray water"), "attemperator, desuperheater, agua de atemperacion, atemperacion"
    TURBINE_BYPASS = "turbine_bypass", msg("turbine bypass"), "bypass de turbina, derivacion de turbina"
    HEATER_DRAIN = "heater_drain", msg("heater drain"), "drenaje de calentador"
    CONDENSER_DUMP = "condenser_dump", msg("dump to a condenser"), "descarga al condensador"
    BLOWDOWN = "blowdown", msg("boiler blowdown"), "continuous blowdown, purga, purga continua, purga de caldera"
    SOOTBLOWER = "sootblower", msg("sootblower steam"), "vapor de sopladores, sopladores de hollin"
    STEAM_LETDOWN = "steam_letdown", msg("steam letdown"), "reduccion de vapor"
    REBOILER_STEAM = "reboiler_steam", msg("heating steam"), "vapor de calefaccion, vapor a rehervidor"
    COMPRESSOR_ANTI_SURGE = (
        "compressor_anti_surge",
        msg("compressor anti-surge"),
        "anti surge, compressor recycle, antibombeo, antibombeo de compresor",
    )
    FLARE = "flare", msg("gas to flare"), "antorcha, tea, gas a antorcha"
    VENT = "vent", msg("vent"), "venteo"
    DEPRESSURING = "depressuring", msg("depressuring"), "gas blowdown, despresurizacion"
    SEPARATOR_LEVEL = "separator_level", msg("separator level"), "contactor level, nivel de separador"
    AMINE_LETDOWN = "amine_letdown", msg("rich amine letdown"), "rich amine, amina rica, descarga de amina rica"
    GLYCOL_LETDOWN = "glycol_letdown", msg("rich glycol letdown"), "rich glycol, glicol rico, descarga de glicol rico"
    CHOKE = "choke", msg("production choke"), "estrangulador, estrangulador de produccion"
    JOULE_THOMSON = "joule_thomson", msg("Joule-Thomson valve"), "jt, jt valve, valvula joule thomson"
    GAS_LETDOWN = "gas_letdown", msg("gas pressure reduction"), "regulacion de gas, reduccion de presion de gas"
    WATER_INJECTION = "water_injection", msg("water injection"), "inyeccion de agua"
    CHEMICAL_INJECTION = "chemical_injection", msg("chemical injection"), "inyeccion de quimicos"
    BURNER_FUEL = "burner_fuel", msg("fuel to burners"), "fuel gas, combustible a quemadores"
    HOT_SEPARATOR_LETDOWN = (
        "hot_separator_letdown",
        msg("hydroprocessing separator letdown"),
        "descarga de separador de hidroproceso",
    )
    COLUMN_BOTTOMS = "column_bottoms", msg("coking column bottoms"), "fondos de columna, fondos de columna coquizantes"
    TANK_BLANKETING = "tank_blanketing", msg("tank blanketing"), "blanketing, inertizacion, inertizacion de tanque"
    VACUUM_CONTROL = "vacuum_control", msg("vacuum control"), "vacuum, control de vacio"
    PH_CONTROL = "ph_control", msg("pH control"), "control de ph"
    HEATING_COIL = (
        "heating_coil",
        msg("heating or cooling coil"),
        "cooling coil, coil, bateria, serpentin, bateria de calor o frio",
    )
    DISTRICT_HEATING = "district_heating", msg("district heating"), "calefaccion urbana"
    COOLING_WATER = "cooling_water", msg("cooling water"), "agua de enfriamiento, agua de refrigeracion"
    FLUE_GAS = "flue_gas", msg("flue gas or combustion air"), "damper, gases de combustion, gases o aire de combustion"
    PULP_STOCK = "pulp_stock", msg("pulp stock"), "pulp, pasta de papel"
    MINERAL_SLURRY = "mineral_slurry", msg("mineral slurry"), "tailings, slurry, relaves, pulpa de mineral"
    LIME_DOSING = "lime_dosing", msg("lime slurry"), "lechada de cal"
