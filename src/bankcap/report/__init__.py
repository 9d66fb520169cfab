"""The ledger, and the tables and figures behind it. Nothing here knows any paper."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
