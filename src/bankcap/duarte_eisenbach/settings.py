"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from dataclasses import dataclass

from bankcap.duarte_eisenbach.parameters import Parameters
from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Settings(ParameterSet):
    top: int = parameter(100, "banks in the index each quarter", at_least=2)
    window: int = parameter(16, "quarters in each regression for the targets", at_most=60)
    seed: int = parameter(0, "seed of the simulations", at_least=0)


CHECKS = (Settings, Parameters)
READS_PANEL = True
