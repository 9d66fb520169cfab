"""Hong (2016): clearing and optimal capital in a network of banks.

`clear`, `capital` and `evaluate_capital` take files or DataFrames, as the commands do. The other
names work on arrays: build a `Problem` from a `Network`, returns and a `Goal`, and `solve` it.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
