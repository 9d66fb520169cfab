"""Hand a program to an open solver, and read back both its best point and its bound."""

import math
import warnings
from dataclasses import dataclass
from typing import Any

import cvxpy as cp

from bankcap.errors import ConvergenceError
from bankcap.hong.formulations import interrupts

FEASIBILITY = 1e-8
SCIP_FEASIBILITY = 1e-7  # it asks a thousandth of this of its LP solver, whose floor is 1e-10
FEW_BINARIES = 64  # With no more, HiGHS branches to the optimum sooner than its heuristics end.
HEURISTICS = ("feasibility_jump", "rins", "rens", "root_reduced_cost")


@dataclass(frozen=True)
class Outcome:
    """`bound` is a lower bound on a minimum without a constant term. `found`: variables are set."""

    bound: float
    found: bool
    finished: bool


def solve_program(
    program: cp.Problem, gap: float = 1e-7, seconds: float = math.inf, nodes: int | None = None
) -> Outcome:
    """Use HiGHS for linear programs, Clarabel for cones, and SCIP for cones with binaries."""
    if all(row.args[0].is_pwl() and row.args[1].is_pwl() for row in program.constraints):
        solver, read = cp.HIGHS, _read_highs
        options: dict[str, Any] = {
            "mip_rel_gap": gap,
            "mip_abs_gap": 0.0,
            "mip_feasibility_tolerance": FEASIBILITY,
            "mip_max_nodes": nodes or 2**31 - 1,
            "time_limit": seconds,
        }
    elif program.is_mixed_integer():
        solver, read = cp.SCIP, _read_scip
        limits = {"limits/gap": gap, "limits/time": min(seconds, 1e20), "limits/nodes": nodes or -1}
        options = {"scip_params": limits | {"numerics/feastol": SCIP_FEASIBILITY}}
    else:
        solver, read = cp.CLARABEL, _read_clarabel
        options = dict.fromkeys(("tol_gap_abs", "tol_gap_rel", "tol_feas"), 1e-10)
        options |= {"time_limit": seconds, "max_threads": 1}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # cvxpy's advice; the outcome says the same
        warnings.filterwarnings("ignore", "invalid value", module="cvxpy")  # 0 times an open bound
        data, chain, inverse = program.get_problem_data(solver, solver_opts=options)
        if solver == cp.HIGHS and len(data["bool_vars_idx"]) <= FEW_BINARIES:
            options |= {f"mip_heuristic_run_{name}": False for name in HEURISTICS}
        if solver == cp.SCIP:
            raw = chain.solve_via_data(program, data, solver_opts=options)
        else:
            raw = (interrupts.highs if solver == cp.HIGHS else interrupts.cone)(data, options)
        outcome = read(raw, program.is_mixed_integer())
        if outcome.found:
            program.unpack_results(raw, chain, inverse)
    return outcome


def _failed(solver: str, status: str) -> ConvergenceError:
    return ConvergenceError(
        f"{solver} stopped with status {status!r}. Try another method, and look for banks or "
        "debts whose sizes differ by many orders of magnitude."
    )


def _read_highs(raw: dict[str, Any], integer: bool) -> Outcome:
    status, info = raw["model_status"], raw["info"]
    if status not in ("kOptimal", "kTimeLimit", "kSolutionLimit", "kIterationLimit"):
        raise _failed("HiGHS", status)
    finished = status == "kOptimal"
    if integer:
        return Outcome(info.mip_dual_bound, math.isfinite(info.objective_function_value), finished)
    return Outcome(info.objective_function_value if finished else -math.inf, finished, finished)


def _read_scip(raw: dict[str, Any], integer: bool) -> Outcome:
    model = raw["model"]
    status = model.getStatus()
    if status == "userinterrupt":
        raise KeyboardInterrupt
    if status not in ("optimal", "gaplimit", "timelimit", "nodelimit"):
        raise _failed("SCIP", status)
    return Outcome(model.getDualbound(), model.getNSols() > 0, status in ("optimal", "gaplimit"))


def _read_clarabel(raw: Any, integer: bool) -> Outcome:
    status = str(raw.status)
    if status == "MaxTime":
        return Outcome(-math.inf, False, False)
    if status not in ("Solved", "AlmostSolved"):
        raise _failed("Clarabel", status)
    # A dual point that is not quite feasible proves nothing.
    return Outcome(raw.obj_val_dual if raw.r_dual < FEASIBILITY else -math.inf, True, True)
