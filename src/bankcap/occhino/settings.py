"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from dataclasses import dataclass

from bankcap.parameters import ParameterSet, parameter


@dataclass(frozen=True)
class Settings(ParameterSet):
    growth_quarters: int = parameter(4, "span of Table 1's growth rates", at_least=1, at_most=4)


CHECKS = (Settings,)
