from .single import describe as describe
from .single import solve as solve
from .sweeps import sweep as sweep
