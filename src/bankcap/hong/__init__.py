"""Hong (2016): clearing and optimal capital in a network of banks.

`clear` and `capital` take files or DataFrames, as the commands do. The other names do the same work
on arrays: build a `Problem` from a `Network`, returns and a `Goal`, and `solve` it.
"""

from bankcap.hong.api import capital, clear, solve
from bankcap.hong.clearing import Equilibrium, clear_scenarios
from bankcap.hong.generators import core_periphery, random_network
from bankcap.hong.model import Problem
from bankcap.hong.network import Network
from bankcap.hong.parameters import DefaultCosts, FireSales, Goal
from bankcap.hong.results import Clearing, Solution

__all__ = [
    "Clearing",
    "DefaultCosts",
    "Equilibrium",
    "FireSales",
    "Goal",
    "Network",
    "Problem",
    "Solution",
    "capital",
    "clear",
    "clear_scenarios",
    "core_periphery",
    "random_network",
    "solve",
]
