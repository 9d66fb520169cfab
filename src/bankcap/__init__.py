"""Five studies of bank capital and fire sales, rebuilt.

Each name loads on first use, so the import itself is quick.

Examples
--------
>>> import bankcap as bc
>>> result = bc.rosen.solve(kappa1=0.12)
>>> table, ax = result.to_frame(), result.plot()
"""

import sys

import lazy_loader

from bankcap import _aliases

__version__ = "0.1.0"

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
__all__ = [*__all__, "__version__"]

sys.meta_path.insert(0, _aliases.Finder)
