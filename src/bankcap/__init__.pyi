from . import denicolo as denicolo
from . import duarte_eisenbach as duarte_eisenbach
from . import errors as errors
from . import hong as hong
from . import occhino as occhino
from . import rosen as rosen
from .compendium import examples as examples
from .compendium import ledger as ledger
from .duarte_eisenbach.api import vulnerability as vulnerability
from .hong.api import capital as capital
from .hong.api import clear as clear
from .studies.sweeps import sweep as sweep

__version__: str
