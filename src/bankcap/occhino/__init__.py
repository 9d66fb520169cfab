"""Occhino (2017): bank capital requirements when bank losses have financial spillovers."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
