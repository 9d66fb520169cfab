from .api import vulnerability as vulnerability
from .parameters import Parameters as Parameters
from .results import Vulnerability as Vulnerability
