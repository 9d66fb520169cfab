"""The one way a user's table gets in (docs/inputs.md).

Every reader takes a path or a DataFrame. It returns what a clean file would give, or raises an
`InputError` that names the file, the row, the column and the cause.
"""

from bankcap.inputs.archives import members
from bankcap.inputs.by_asset import read_by_asset
from bankcap.inputs.choices import Choices
from bankcap.inputs.dates import parse_quarter
from bankcap.inputs.encoding import decode
from bankcap.inputs.formats import Source
from bankcap.inputs.holdings import read_holdings
from bankcap.inputs.network import read_network
from bankcap.inputs.reading import Reading
from bankcap.inputs.scenarios import read_scenarios
from bankcap.inputs.series import read_series
from bankcap.inputs.sheet import read_table
from bankcap.inputs.table import Table

__all__ = [
    "Choices",
    "Reading",
    "Source",
    "Table",
    "decode",
    "members",
    "parse_quarter",
    "read_by_asset",
    "read_holdings",
    "read_network",
    "read_scenarios",
    "read_series",
    "read_table",
]
