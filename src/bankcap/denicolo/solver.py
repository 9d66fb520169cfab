"""Policy iteration on the Bellman equation (eq. 17)."""

import numpy as np

from bankcap import memory
from bankcap.denicolo.bellman import Indices, Problem, sweep
from bankcap.denicolo.evaluation import evaluate
from bankcap.denicolo.model import Bank
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.shocks import Array
from bankcap.errors import ConvergenceError, InputError
from bankcap.progress import progress

BYTES_PER_STATE = 5  # a choice, and room for the recurrent core
BYTES_PER_POSITION = 100
EVALUATION_GAIN = 1e-7  # how far below the Bellman residual each policy is valued
EVALUATION_STEPS = 300


def as_problem(bank: Bank) -> Problem:
    """Tabulate the model for the compiled code."""
    p, shocks, L, B = bank.p, bank.shocks, bank.loans, bank.bonds
    # Every rule is eased by holding more bonds, so the nodes allowed are the highest ones.
    forbidden = ~bank.allowed(L[:, None], B, shocks.D[:, None, None])
    if forbidden.all(axis=(1, 2)).any():
        raise InputError(
            "No balance sheet on the grid meets the requirements when deposits are "
            f"{shocks.D.max():.3g}. Raise B_u or L_u, or lower k or ell."
        )
    rates = ("r_f", "r_d", "tau_pos", "tau_neg", "delta", "lam")
    return Problem(
        L,
        B,
        shocks.D,
        bank.inflow(shocks.D[:, None], shocks.D),
        np.outer(L**p.alpha, shocks.Z),
        bank.loan_outlay(L[:, None], L),
        shocks.prices,
        forbidden.sum(axis=2, dtype=np.int32),
        **{name: float(getattr(p, name)) for name in rates},
        pca=p.pca,
        trigger=float(p.trigger),
    )


def iterate(
    bank: Bank,
    tolerance: float,
    max_sweeps: int,
    start: Array | None = None,
    only: list[int] | None = None,
) -> tuple[Array, Indices, int, float]:
    """Alternate a Bellman sweep with the value of keeping its policy for ever.

    Returns the continuation values, the choices, the number of sweeps and the residual. A guess at
    those values, `start`, saves sweeps. With `only`, a position that the rules forbid is given its
    choices only at those loan nodes.
    """
    m = as_problem(bank)
    S, n_L, n_B = len(m.deposits), len(m.loans), len(m.bonds)
    allowed = np.arange(n_B) >= m.lowest[:, :, None]
    C = np.zeros((S, n_L, n_B)) if start is None else np.where(allowed, start, 0.0)
    choice = np.empty((S, n_L, n_B, S), np.int32)
    for sweeps in progress(iter(range(1, max_sweeps + 1)), "Bellman sweeps"):
        gain = np.where(allowed, sweep(m, C, choice, False) + bank.benefit - C, 0.0)
        residual = float(np.abs(gain).max())
        if residual <= tolerance:
            sweep(m, C, choice, True, only)
            return C, choice, sweeps, residual
        C += evaluate(
            gain.ravel(),
            choice.reshape(-1, S),
            allowed.ravel(),
            m.prices,
            EVALUATION_GAIN * residual,
            EVALUATION_STEPS,
        ).reshape(C.shape)
    raise ConvergenceError(
        f"The Bellman equation did not converge in {max_sweeps} sweeps: values still move by "
        f"{residual:.1e}, against a tolerance of {tolerance:.1e}. Allow more sweeps, loosen the "
        "tolerance or lower beta."
    )


def require_memory(p: Parameters) -> None:
    S = p.n_u * p.n_v
    positions = S * p.n_L * p.n_B
    memory.require(
        positions * (S * BYTES_PER_STATE + BYTES_PER_POSITION) + 40 * p.n_L**2,
        f"A grid of {p.n_L} x {p.n_B} with {p.n_u} x {p.n_v} shocks ({positions * S:,} states)",
        "Lower n_L, n_B, n_u or n_v.",
    )
