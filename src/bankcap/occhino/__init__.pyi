from .api import solve as solve
from .calibration import Targets as Targets
from .calibration import calibrate as calibrate
from .parameters import Parameters as Parameters
from .policy import optimal_requirement as optimal_requirement
from .policy import optimal_rule as optimal_rule
from .results import Equilibrium as Equilibrium
