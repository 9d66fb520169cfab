from .api import exact_means as exact_means
from .api import solve as solve
from .parameters import Parameters as Parameters
from .results import Solution as Solution
from .simulation import Sample as Sample
from .simulation import simulate as simulate
