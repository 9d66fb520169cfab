"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from dataclasses import dataclass

from bankcap.parameters import ParameterSet, parameter
from bankcap.rosen.parameters import Parameters


@dataclass(frozen=True)
class Settings(ParameterSet):
    starts: int = parameter(30, "starts of the estimation", at_least=1)
    seed: int = parameter(0, "seed of those starts", at_least=0)


CHECKS = (Settings, Parameters)
READS_PANEL = True
