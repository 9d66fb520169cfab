"""Rosen (2018): capital regulation and systemic risk when fire sales are endogenous."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
