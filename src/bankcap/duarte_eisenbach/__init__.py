"""Duarte and Eisenbach (2018): how vulnerable banks are to one another's fire sales."""

from bankcap.duarte_eisenbach.api import vulnerability
from bankcap.duarte_eisenbach.measures import Vulnerability
from bankcap.duarte_eisenbach.parameters import Parameters

__all__ = ["Parameters", "Vulnerability", "vulnerability"]
