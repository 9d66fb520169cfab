from .conclusions import read_claims as read_claims
from .ledger import Claim as Claim
from .ledger import read_ledger as read_ledger
from .ledger import scorecard as scorecard
from .notebook import Report as Report
from .power import read_power as read_power
from .retests import read_retests as read_retests
