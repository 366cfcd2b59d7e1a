"""The rules, a module for each topic. To add a topic, add its class here, where an engineer would take it."""

# isort: off
from valvewise.kb.rules.data import DataRules
from valvewise.kb.rules.fluid import FluidRules
from valvewise.kb.rules.paperwork import PaperworkRules
from valvewise.kb.rules.applications.recognition import RecognitionRules
from valvewise.kb.rules.applications.power import PowerRules
from valvewise.kb.rules.applications.oil_and_gas import OilAndGasRules
from valvewise.kb.rules.applications.process import ProcessRules
from valvewise.kb.rules.applications.physics import PhysicsRules
from valvewise.kb.rules.materials.compatibility import CompatibilityRules
from valvewise.kb.rules.materials.media import MediumRules
from valvewise.kb.rules.materials.precautions import PrecautionRules
from valvewise.kb.rules.materials.body import BodyRules
from valvewise.kb.rules.materials.manual_valves import ManualValveRules
from valvewise.kb.rules.rating import RatingRules
from valvewise.kb.rules.regime import RegimeRules
from valvewise.kb.rules.style import StyleRules
from valvewise.kb.rules.capacity import CapacityRules
from valvewise.kb.rules.cavitation import CavitationRules
from valvewise.kb.rules.outgassing import OutgassingRules
from valvewise.kb.rules.dense import DenseRules
from valvewise.kb.rules.characteristic import CharacteristicRules
from valvewise.kb.rules.velocity import VelocityRules
from valvewise.kb.rules.outlet import OutletRules
from valvewise.kb.rules.noise import NoiseRules
from valvewise.kb.rules.trim import TrimRules
from valvewise.kb.rules.materials.polymer_limits import PolymerLimitRules
from valvewise.kb.rules.leakage import LeakageRules
from valvewise.kb.rules.leak_rate import LeakRateRules
from valvewise.kb.rules.materials.trim import TrimMaterialRules
from valvewise.kb.rules.materials.soft_parts import SoftPartRules
from valvewise.kb.rules.materials.special import SpecialRules
from valvewise.kb.rules.construction import ConstructionRules
from valvewise.kb.rules.flow_direction import FlowDirectionRules
from valvewise.kb.rules.actuator import ActuatorRules
from valvewise.kb.rules.fail_action import FailActionRules
from valvewise.kb.rules.stroking import StrokingRules
from valvewise.kb.rules.products import ProductRules
from valvewise.kb.rules.confirmations import ConfirmationRules
from valvewise.kb.rules.arrangement import ArrangementRules
from valvewise.kb.rules.proposal import ProposalRules
from valvewise.kb.rules.ranking import RankingRules
from valvewise.kb.rules.open_questions import OpenQuestionRules

RULE_SETS = (
    DataRules,
    FluidRules,
    PaperworkRules,
    RecognitionRules,
    PowerRules,
    OilAndGasRules,
    ProcessRules,
    PhysicsRules,
    CompatibilityRules,
    MediumRules,
    PrecautionRules,
    BodyRules,
    ManualValveRules,
    RatingRules,
    RegimeRules,
    StyleRules,
    CapacityRules,
    CavitationRules,
    OutgassingRules,
    DenseRules,
    CharacteristicRules,
    VelocityRules,
    OutletRules,
    NoiseRules,
    TrimRules,
    PolymerLimitRules,
    LeakageRules,
    LeakRateRules,
    TrimMaterialRules,
    SoftPartRules,
    SpecialRules,
    ConstructionRules,
    FlowDirectionRules,
    ActuatorRules,
    FailActionRules,
    StrokingRules,
    ProductRules,
    ConfirmationRules,
    ArrangementRules,
    ProposalRules,
    RankingRules,
    OpenQuestionRules,
)
