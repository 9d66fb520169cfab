"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from dataclasses import dataclass

from bankcap.errors import InputError
from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Settings(ParameterSet):
    seed: int = parameter(0, "seed of the networks and scenarios", at_least=0)
    scenarios: int = parameter(1000, "scenarios of returns", at_least=10)
    networks: int = parameter(3, "networks for each number of creditors", at_least=1)
    draws: int = parameter(3, "draws of the core–periphery network", at_least=1)
    gap: float = parameter(1e-6, "gap at which a search stops", above=0, at_most=1)
    node_limit: int = parameter(3000, "nodes in each search", at_least=1, below=2**31)

    def check(self) -> None:
        if self.scenarios % 10:
            raise InputError(f"scenarios must be a multiple of 10, not {self.scenarios}.")


CHECKS = (Settings,)
