"""Duarte and Eisenbach (2018): how vulnerable banks are to one another's fire sales."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
