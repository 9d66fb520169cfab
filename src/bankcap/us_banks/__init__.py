"""Optimal capital for real US banks, and networks of debts estimated from each bank's totals."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
