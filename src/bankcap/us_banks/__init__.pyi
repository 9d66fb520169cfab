from .network import EstimatedNetwork as EstimatedNetwork
from .network import estimate_network as estimate_network
