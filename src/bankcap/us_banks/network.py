"""From each bank's totals to an estimate of who owes whom."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from bankcap import memory
from bankcap.errors import ConvergenceError, InputError, notify
from bankcap.inputs.choices import Choices
from bankcap.inputs.formats import Source
from bankcap.inputs.reading import Reading, readings
from bankcap.inputs.totals import read_totals
from bankcap.parameters import ParameterSet, parameter
from bankcap.results import Result
from bankcap.us_banks import matrices
from bankcap.us_banks.matrices import Array
from bankcap.us_banks.parameters import METHODS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TOLERANCE = 1e-9
_BANKS_SHOWN, _DEBTS_SHOWN = 40, 5
_BIAS = {
    "max-entropy": "Maximum entropy tends to understate contagion: compare with min-density.",
    "min-density": "Minimum density tends to overstate contagion: compare with max-entropy, and "
    "with other seeds.",
}
_HOME = {"assets": "outside_assets", "liabilities": "outside_debt"}


@dataclass(frozen=True)
class _Options(ParameterSet):
    method: str = parameter("max-entropy", "how the totals are spread", choices=METHODS)
    seed: int = parameter(0, "of a random method", at_least=0)
    share: float = parameter(
        1.0, "the part of the totals that is with listed banks", above=0, at_most=1
    )


@dataclass(frozen=True, eq=False)
class EstimatedNetwork(Result):
    """Debts between banks that meet their totals. `clear` and `capital` take it as their debts.

    Attributes
    ----------
    method, seed
        How it was estimated. Maximum entropy has no seed.
    matrix
        A square table in which row owes column.
    banks
        Each bank's totals, and the parts of them that the network does not hold:
        ``assets_sent_outside`` and ``liabilities_sent_outside``.
    residual
        The largest miss of a bank's total, as a share of all debts between banks.
    inputs
        How the table of totals was read.
    """

    method: str
    seed: int | None
    matrix: pd.DataFrame
    banks: pd.DataFrame
    residual: float
    inputs: tuple[Reading, ...] = ()

    @property
    def links(self) -> int:
        """The number of debts."""
        return int(np.count_nonzero(self.matrix.to_numpy()))

    @property
    def total(self) -> float:
        """The sum of the debts."""
        return float(self.matrix.to_numpy().sum())

    @property
    def sent_outside(self) -> dict[str, float]:
        """The ``assets`` and the ``liabilities`` that the network does not hold."""
        return {side: float(self.banks[f"{side}_sent_outside"].sum()) for side in _HOME}

    def to_frame(self) -> pd.DataFrame:
        """One row for each debt: ``debtor``, ``creditor`` and ``amount``."""
        owed, names = self.matrix.to_numpy(), self.matrix.index.rename(None)
        memory.require(16 * self.links, f"A list of {self.links:,} debts", "Use `matrix`.")
        present, codes = owed > 0, np.arange(len(names), dtype=np.int16)
        sides = {"debtor": codes[:, None], "creditor": codes}
        table = {
            role: pd.Categorical.from_codes(np.broadcast_to(code, owed.shape)[present], names)
            for role, code in sides.items()
        }
        return pd.DataFrame(table | {"amount": owed[present]}, copy=False)

    def _outside(self) -> list[str]:
        given = {side: self.banks[f"interbank_{side}"].sum() for side in _HOME}
        return [
            f"Sent outside the system: {amount:,.6g} of interbank {side} "
            f"({100 * amount / given[side]:.3g}%). Each bank's part, {side}_sent_outside, belongs "
            f"in its {_HOME[side]}: add it there, unless that already counts it."
            for side, amount in self.sent_outside.items()
            if amount
        ]

    def _answer(self) -> Sequence[str | pd.DataFrame]:
        size, seed = len(self.banks), "" if self.seed is None else f", seed {self.seed}"
        found = (
            f"Estimated network ({self.method}{seed}): {self.links:,} of {size * (size - 1):,} "
            f"possible debts among {size:,} banks, {self.total:,.6g} in all."
        )
        said = "\n".join([found, *(self._outside() or ["Nothing was sent outside the system."])])
        return [said, *(("The largest debts:", self._largest()) if self.links else ())]

    def _largest(self) -> pd.DataFrame:
        """Found without `to_frame`, which may not fit in memory."""
        owed, names = self.matrix.to_numpy(), self.matrix.index.to_numpy()
        debtors = np.argsort(-owed.max(axis=1), kind="stable")[:_DEBTS_SHOWN]
        places = np.argsort(-owed[debtors], axis=None, kind="stable")[:_DEBTS_SHOWN]
        rows, creditors = np.divmod(places, len(names))
        amounts = owed[debtors[rows], creditors]
        table = {"debtor": names[debtors[rows]], "creditor": names[creditors], "amount": amounts}
        return pd.DataFrame(table).head(np.count_nonzero(amounts))

    def _evidence(self) -> Sequence[str | pd.DataFrame]:
        more = f"The first {_BANKS_SHOWN} banks are shown. " * (len(self.banks) > _BANKS_SHOWN)
        rule = (
            "Of the side with the larger sum, every bank keeps the same share inside, as far as "
            "the others can take it. "
        ) * any(self.sent_outside.values())
        return [self.banks.head(_BANKS_SHOWN), f"{more}{rule}{_BIAS[self.method]}"]

    def _draw(self, ax: Axes) -> None:
        from bankcap.us_banks import plots

        plots.debts(self.matrix, f"Debts estimated by {self.method}", ax)


def estimate_network(
    totals: Source,
    method: str = "max-entropy",
    *,
    seed: int = 0,
    share: float = 1.0,
    decimal: str | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: Iterable[str] | None = None,
    keep: Iterable[str] | None = None,
) -> EstimatedNetwork:
    """Estimate who owes whom from each bank's totals.

    Totals need not balance. The side with the smaller sum stays whole, and every bank keeps the
    same share of the other side, as far as the other banks can take it. The rest is sent outside
    the system. It is still owed: count such liabilities in ``outside_debt``, and such assets in
    ``outside_assets``.

    Parameters
    ----------
    totals
        A path or DataFrame with ``bank``, ``interbank_assets`` and ``interbank_liabilities``.
    method
        ``max-entropy`` spreads debts as evenly as the totals allow, and tends to understate
        contagion. ``min-density`` draws a network with few links, and tends to overstate it.
    seed
        Fixes the draw of ``min-density``.
    share
        The part of every total that is with banks in the table. The rest is sent outside.
    decimal
        The file's decimal mark, where that is in doubt.
    columns
        The heading that has each role, as in ``{"bank": "RSSD"}``.
    ignore
        Columns or banks to leave out.
    keep
        Banks that only look like summary rows.

    Returns
    -------
    EstimatedNetwork
        Its ``to_frame()`` lists the debts, and its ``banks`` say what was sent outside.

    Examples
    --------
    >>> import bankcap as bc
    >>> files = bc.examples()
    >>> debts = bc.estimate_network(files / "totals.csv", "min-density", seed=1)
    >>> round(debts.sent_outside["assets"], 6)  # the banks lend more than they borrow
    35.0
    >>> result = bc.clear(files / "banks.csv", debts)
    >>> table, ax = debts.to_frame(), debts.plot()
    """
    options, choices = _Options(method, seed, share), Choices(columns, None, ignore, keep)
    with readings() as read:
        table = read_totals(totals, decimal, choices)
    choices.check_used()
    found = spread(table, options.method, options.seed, options.share, (*read,))
    for sentence in found._outside():
        notify(sentence)
    return found


def spread(
    totals: pd.DataFrame, method: str, seed: int, share: float, inputs: tuple[Reading, ...] = ()
) -> EstimatedNetwork:
    """The same for totals that have been read, and are indexed by bank."""
    given = {side: totals[f"interbank_{side}"].to_numpy() for side in _HOME}
    _refuse_impossible(given["assets"], given["liabilities"], totals.index)
    memory.require(9 * len(totals) ** 2, f"The debts of {len(totals):,} banks", "Give fewer banks.")
    inside = matrices.balance(share * given["assets"], share * given["liabilities"])
    if random := method == "min-density":
        owed = matrices.min_density(*inside, np.random.default_rng(seed))
    else:
        owed = matrices.max_entropy(*inside)
    misses = np.abs([owed.sum(axis=0) - inside[0], owed.sum(axis=1) - inside[1]])
    residual = float(misses.max() / (inside[0].sum() or 1))
    if not residual <= _TOLERANCE:
        raise ConvergenceError(
            f"{method} missed the totals by {residual:.1e}. Try the other method."
        )
    outside = {
        f"{side}_sent_outside": np.maximum(given[side] - kept, 0)
        for side, kept in zip(_HOME, inside, strict=True)
    }
    debtors, creditors = totals.index.rename("debtor"), totals.index.rename("creditor")
    matrix = pd.DataFrame(owed, debtors, creditors, copy=False)
    banks = totals.assign(**outside).reset_index()
    return EstimatedNetwork(method, seed if random else None, matrix, banks, residual, inputs)


def _refuse_impossible(assets: Array, liabilities: Array, names: pd.Index) -> None:
    with np.errstate(over="ignore"):
        if not np.isfinite(assets.sum() + liabilities.sum()):
            raise InputError("The totals are too large to add up. Give them in a larger unit.")
    if (bank := matrices.overreaching(assets, liabilities)) is not None:
        lent, borrowed = (np.delete(side, bank).sum() for side in (assets, liabilities))
        raise InputError(
            f"No network can meet the totals of {names[bank]!r}, as a bank cannot lend to itself. "
            f"It lends {assets[bank]:,.10g} where the other banks borrow {borrowed:,.10g}, and "
            f"borrows {liabilities[bank]:,.10g} where they lend {lent:,.10g}. Check its figures, "
            "add its counterparties to the table, or take out what it has with other parties."
        )
