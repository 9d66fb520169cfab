from .api import Study as Study
from .api import study as study
from .network import EstimatedNetwork as EstimatedNetwork
from .network import estimate_network as estimate_network
from .parameters import Assumptions as Assumptions
