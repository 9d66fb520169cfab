from . import denicolo as denicolo
from . import duarte_eisenbach as duarte_eisenbach
from . import errors as errors
from . import hong as hong
from . import occhino as occhino
from . import rosen as rosen
from . import us_banks as us_banks
from .compendium import examples as examples
from .compendium import ledger as ledger
from .duarte_eisenbach.api import vulnerability as vulnerability
from .hong.api import capital as capital
from .hong.api import clear as clear
from .hong.api import evaluate_capital as evaluate_capital
from .studies.sweeps import sweep as sweep
from .studies.widgets import sliders as sliders
from .us_banks.network import estimate_network as estimate_network

__version__: str
