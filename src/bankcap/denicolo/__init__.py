"""De Nicolò, Gamba and Lucchetta (2014), Microprudential Regulation in a Dynamic Model of Banking.

`solve(k=0.04)` solves the bank's Bellman equation. `exact_means` averages the
solution over the distribution of states, and `simulate` does so by the paper's Monte Carlo.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
