"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from dataclasses import dataclass

from bankcap.denicolo.parameters import Parameters
from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Settings(ParameterSet):
    economies: int = parameter(3000, "economies simulated", at_least=500, at_most=1_000_000)
    seed: int = parameter(0, "seed of the simulation", at_least=0, below=2**32)
    benefit: float = parameter(0.15, "yearly gain to shareholders in a diagnostic", at_least=0)


CHECKS = (Settings, Parameters)
