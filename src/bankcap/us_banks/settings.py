"""What the notebook takes from `params.yaml`, checked before anything long starts."""

from bankcap.us_banks.parameters import Assumptions

CHECKS = (Assumptions,)
