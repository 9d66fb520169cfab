"""Run HiGHS and Clarabel so that Ctrl-C stops them. SCIP sees it for itself.

Python handles a signal only between its own steps, and cvxpy keeps the solver out of reach. So
each is called here directly, on cvxpy's matrices, in a thread that can be told to stop.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

import clarabel
import highspy
import numpy as np
from scipy import sparse

Result = TypeVar("Result")


def _stoppable(work: Callable[[], Result], stop: threading.Event) -> Result:
    """Wait for `work`. On an interrupt set `stop`, which it obeys at its next step."""
    outcome: Future[Result] = Future()
    done = threading.Event()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            done.set()

    threading.Thread(target=run, name="solver", daemon=True).start()
    try:
        while not done.wait(0.1):  # On Windows an endless wait cannot be interrupted.
            pass
    finally:
        stop.set()
    return outcome.result()


def highs(data: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Minimise c'x where the first rows of Ax equal b, and the rest are at most b."""
    if "q" in data:  # cvxpy 1.8 states a linear program as a quadratic one
        stacked = {"A": sparse.vstack([data["A"], data["F"]]), "b": np.r_[data["b"], data["G"]]}
        data = data | stacked | {"c": data["q"]}
    matrix, upper, count = data["A"].tocsc(), data["b"], len(data["c"])
    low, high = (
        np.full(count, sign * np.inf) if data[name] is None else data[name].copy()
        for name, sign in (("lower_bounds", -1), ("upper_bounds", 1))
    )
    binary = np.array(data["bool_vars_idx"], int)
    low[binary], high[binary] = np.maximum(low[binary], 0), np.minimum(high[binary], 1)
    whole = np.zeros(count, np.int32)
    whole[[*binary, *data["int_vars_idx"]]] = 1
    lower = np.where(np.arange(len(upper)) < data["dims"].zero, upper, -np.inf)
    solver, stop = highspy.Highs(), threading.Event()
    for name, value in {"log_to_console": False, **options}.items():
        solver.setOptionValue(name, value)
    sizes = count, len(upper), matrix.nnz
    form = 1, 1, 0.0  # stored by column, minimised, with no constant
    arrays = data["c"], low, high, lower, upper, matrix.indptr, matrix.indices, matrix.data, whole
    model: list[Any] = [*sizes, *form, *arrays]
    solver.passModel(*model)
    for hook in (solver.cbSimplexInterrupt, solver.cbIpmInterrupt, solver.cbMipInterrupt):
        hook.subscribe(lambda event: event.interrupt() if stop.is_set() else None)
    _stoppable(solver.run, stop)
    return {
        "solution": solver.getSolution(),
        "info": solver.getInfo(),
        "model_status": solver.getModelStatus().name,
        "run_time": solver.getRunTime(),
    }


def cone(data: dict[str, Any], options: dict[str, Any]) -> Any:
    """Minimise c'x where b − Ax is zero, then non-negative, then in second-order cones."""
    sizes, settings, stop = data["dims"], clarabel.DefaultSettings(), threading.Event()
    for name, value in {"verbose": False, **options}.items():
        setattr(settings, name, value)
    kinds = [(clarabel.ZeroConeT, sizes.zero), (clarabel.NonnegativeConeT, sizes.nonneg)]
    kinds += [(clarabel.SecondOrderConeT, size) for size in sizes.soc]
    cones = [kind(size) for kind, size in kinds if size]
    no_squares = sparse.csc_matrix((len(data["c"]),) * 2)

    def work() -> Any:
        solver = clarabel.DefaultSolver(
            no_squares, data["c"], data["A"], data["b"], cones, settings
        )
        if hasattr(solver, "set_termination_callback"):  # from Clarabel 0.11
            solver.set_termination_callback(lambda _: stop.is_set())
        return solver.solve()

    return _stoppable(work, stop)
