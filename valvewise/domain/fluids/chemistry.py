"""What a fluid is to the materials that hold it."""

from typing import NamedTuple

from valvewise.domain.messages import Message, msg
from valvewise.domain.vocabulary import Term


class Medium(Term):
    """Fluids that attack materials alike. The table of compatibility is written by medium."""

    WATER = "water", msg("water")  # fresh or treated water, steam and its condensate
    FEEDWATER = "feedwater", msg("boiler feedwater")
    PURE_WATER = "pure_water", msg("demineralized water")
    SEA_WATER = "sea_water", msg("sea water")
    BRINE = "brine", msg("chloride brine")  # produced water too
    DEAERATED_BRINE = "deaerated_brine", msg("deaerated brine")
    SOUR_WATER = "sour_water", msg("sour water")
    INERT = "inert", msg("inert gas")  # air, nitrogen, noble gases, dry CO₂, halocarbon refrigerants
    FLUE_GAS = "flue_gas", msg("flue gas")
    HYDROGEN = "hydrogen", msg("hydrogen")
    SYNTHESIS_GAS = "synthesis_gas", msg("synthesis gas")  # and carbon monoxide
    OXYGEN = "oxygen", msg("oxygen")
    HYDROCARBON = "hydrocarbon", msg("hydrocarbon")  # sourness is a trait
    HEAVY_OIL = "heavy_oil", msg("heavy oil")  # residues, bitumen and other sulfur-bearing heavy cuts
    THERMAL_OIL = "thermal_oil", msg("thermal oil")
    SOLVENT = "solvent", msg("neutral organic liquid")  # alcohols, ketones, esters, ethers
    CHLORINATED_SOLVENT = "chlorinated_solvent", msg("chlorinated solvent")
    GLYCOL = "glycol", msg("glycol")
    ACETYLENE = "acetylene", msg("acetylene")
    REACTIVE_MONOMER = "reactive_monomer", msg("reactive monomer")  # ethylene oxide and the like, which rust sets off
    AMINE = "amine", msg("amine")
    AMMONIA = "ammonia", msg("ammonia")  # anhydrous or in water
    UREA = "urea", msg("urea solution")
    CAUSTIC = "caustic", msg("caustic")  # sodium and potassium hydroxide
    ALKALINE_SALT = "alkaline_salt", msg("alkaline solution")  # carbonates, silicates, lime
    NEUTRAL_SALT = "neutral_salt", msg("salt solution")  # sulfates and nitrates, without chloride
    PULPING_LIQUOR = "pulping_liquor", msg("pulping liquor")
    SULFURIC_ACID = "sulfuric_acid", msg("sulfuric acid")  # and oleum, as above 100 %
    HYDROCHLORIC_ACID = "hydrochloric_acid", msg("hydrochloric acid")
    NITRIC_ACID = "nitric_acid", msg("nitric acid")
    PHOSPHORIC_ACID = "phosphoric_acid", msg("phosphoric acid")
    HYDROFLUORIC_ACID = "hydrofluoric_acid", msg("hydrofluoric acid")
    ORGANIC_ACID = "organic_acid", msg("organic acid")
    ACID_CHLORIDE = "acid_chloride", msg("acid chloride solution")  # ferric chloride and the like
    DRY_CHLORINE = "dry_chlorine", msg("dry chlorine")
    WET_CHLORINE = "wet_chlorine", msg("wet chlorine")
    FLUORINE = "fluorine", msg("fluorine")
    BROMINE = "bromine", msg("bromine")
    HYPOCHLORITE = "hypochlorite", msg("hypochlorite")  # and chlorine dioxide
    PEROXIDE = "peroxide", msg("hydrogen peroxide")
    DRY_ACID_GAS = "dry_acid_gas", msg("dry acid gas")  # HCl, SO₂ and H₂S with no water
    WET_ACID_GAS = "wet_acid_gas", msg("wet acid gas")  # CO₂ or SO₂ with water
    SULFUR = "sulfur", msg("molten sulfur")
    NITRATE_MELT = "nitrate_melt", msg("molten nitrate salt")
    FOOD = "food", msg("food")
    PULP = "pulp", msg("pulp stock")
    MINERAL_SLURRY = "mineral_slurry", msg("mineral slurry")


class Chemistry(NamedTuple):
    """With no `media`, nothing is known of what the fluid does to materials."""

    recognized_as: Message | None = None
    keys: frozenset[str] = frozenset()  # in the fluid library, of the fluid and of its components
    media: frozenset[Medium] = frozenset()
    concentration: float | None = None  # mass fraction of the solute
    hydrogen: float = 0.0  # mole fractions in the gas
    hydrogen_sulfide: float = 0.0
