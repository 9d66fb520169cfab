"""The paper's words checked again at other values of each choice that is ours (docs/rosen.md)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from bankcap.report.reruns import Rerun
from bankcap.rosen import estimation
from bankcap.rosen.api import solve
from bankcap.rosen.exhibits import claims, experiments, policy_claims, tables
from bankcap.rosen.exhibits.checks import Claims
from bankcap.rosen.exhibits.experiments import optimal_by_speed
from bankcap.rosen.exhibits.runs import Study
from bankcap.rosen.solver import calibrate

CAPS = (2.5, 3.5, 5.4, 6.0, 10.0)  # each admits Table 3.4's penalties
CAPS_BY_SPEED = (2.5, 5.4)
PENALTY_FLOORS = (0.0, 0.1, 0.5)
REQUIREMENT_FLOORS = (0.06, 0.07)  # a floor above 8% would rule out the paper's own policy
PRICE_IMPACTS = (0.15, 0.157)
HIGHER_W2 = 0.25  # eq. 3.1 gives the value on the other side
STARTS = (0.13, 0.99)  # from below 0.125 the market misses the paper's initial equilibrium
FEWER_SPEEDS = (0.20, 0.33, 0.39), (0.70, 0.95)  # for Figure 3.5 under another cap
_AT_THE_SWITCH = ("Bank 2 starts to sell above 11%", "The discount jumps and portfolios shift")
_THIN = 4
_FITS = 4  # starts of an estimation


def _only(found: Claims, *rows: str) -> Claims:
    return {row: found[row] for row in rows}


def _changed(study: Study, **parameters: Any) -> Study:
    return replace(study, p=calibrate(study.p.replace(**parameters)), thin=_THIN)


def _market(study: Study) -> dict[str, Any]:
    sells = tables.table_3_4(study.policies).loc[[tables.SELLS]]
    return {**study.market(), "Table 3.4": sells}


def _figure_3_5(study: Study, psi3: float | None = None) -> Claims:
    rows = optimal_by_speed(study.p, "bank1", psi3=psi3)
    return policy_claims.figure_3_5(study.p, rows)


def _economy(study: Study) -> Iterator[Rerun]:
    """The readings that close the model."""
    printed = experiments.with_printed_weights(study.p)
    weights = {
        "eq. 3.1's": replace(study, p=printed, thin=_THIN),
        f"{HIGHER_W2} on safe securities": _changed(study, w2=HIGHER_W2, psi3=None),
    }
    for name, other in weights.items():
        by_speed = {"Table 3.3": claims.table_3_3(other.by_speed), "Figure 3.5": _figure_3_5(other)}
        fits = estimation.estimate(other.p, starts=_FITS)
        answers = other.theory() | _market(other) | by_speed
        answers["Section D.2"] = claims.section_d_2(other.p, fits)
        yield Rerun("the risk weights", name, answers)
    for psi3 in PRICE_IMPACTS:
        other = _changed(study, psi3=psi3)
        answers = _market(other) | {"Figure 3.5": _figure_3_5(other, psi3=psi3)}
        yield Rerun("the price impact", f"{psi3:g}", answers)
    for start in STARTS:
        answers = _market(_changed(study, Psi0=start))
        yield Rerun("the start of the search for an equilibrium", f"{start:g}", answers)


def _bounds(study: Study) -> Iterator[Rerun]:
    """The regulator's range of choice."""
    for cap in CAPS:
        answers = {"Section 3.3": study.optimum((study.p.phi_min, cap))}
        if cap in CAPS_BY_SPEED:
            p = study.p.replace(phi_max=cap)
            fast, slow = (optimal_by_speed(p, name, *FEWER_SPEEDS) for name in ("bank1", "bank2"))
            figure = policy_claims.figure_3_5(p, fast)
            answers["Figure 3.5"] = figure | policy_claims.surcharge_by_speed(fast, slow)
        yield Rerun("the cap on the penalty", f"{cap:g}", answers)
    for floor in PENALTY_FLOORS:
        found = study.optimum((min(floor, study.p.phi_max), study.p.phi_max))
        yield Rerun("the floor on the penalty", f"{floor:g}", {"Section 3.3": found})
    for floor in REQUIREMENT_FLOORS:
        other = _changed(study, kappa_min=floor)
        found = policy_claims.best_policy(study.policies, other.best, other.identical)
        found |= policy_claims.crossover(other.best, other.p.phi_max)
        yield Rerun("the floor on the requirement", f"{floor:.0%}", {"Section 3.3": found})


def _ranges(study: Study) -> Iterator[Rerun]:
    """How far, and in what steps, each tool is raised."""
    for small, large in ((0.155, 1.5), (0.2, 4.5)):
        other = replace(study, small_end=small, large_end=large, thin=_THIN)
        returns = policy_claims.marginal_returns(other.large, study.requirements[1])
        answers = {
            "Figure 3.3": claims.figure_3_3(other.small, other.large),
            "Section 3.3": _only(returns, "The penalty's return falls"),
            "Section 4.3": claims.section_4_3(other.stress_tests()),
        }
        yield Rerun("the size of small and large penalties", f"{small:g} and {large:g}", answers)
    for end in (0.14, 0.2):
        figure = claims.figure_3_4(*replace(study, kappa_end=end).requirements)
        figure = {row: claim for row, claim in figure.items() if row not in _AT_THE_SWITCH}
        yield Rerun("the highest requirement drawn", f"{end:.0%}", {"Figure 3.4": figure})
    for step in (0.00025, 0.0025, 0.005, 0.01):
        figure = claims.figure_3_4(*replace(study, kappa_step=step).requirements)
        yield Rerun("the step in the requirement", f"{100 * step:g}%", {"Figure 3.4": figure})
    for steps in (3, 30):
        returns = policy_claims.marginal_returns(study.large, study.requirements[1], steps)
        yield Rerun("the number of steps in a tool", str(steps), {"Section 3.3": returns})
    for phi in (0.5, study.phi_restricted):
        found = policy_claims.cheaper_tool(solve(study.p.replace(phi=phi)), *study.requirements)
        yield Rerun("the penalty compared", f"{phi:g}", {"Section 3.3": found})
    for alpha in (study.p.alpha1, study.p.alpha2):
        found = policy_claims.best_policy(
            study.policies, study.best, replace(study, alpha=alpha).identical
        )
        answers = {"Section 3.3": _only(found, "The surcharge is due to heterogeneity")}
        yield Rerun("the speed of identical banks", f"{alpha:g}", answers)


def _newer_tools(study: Study) -> Iterator[Rerun]:
    for scenario in (0.1, 0.3):
        found = claims.section_4_3(study.stress_tests(scenario))
        yield Rerun("the discount in a stress test", f"{scenario:g}", {"Section 4.3": found})
    for end in (0.025, 0.12):
        found = claims.section_4_4(replace(study, eta_end=end, thin=_THIN).buffer)
        yield Rerun("the largest buffer", f"{100 * end:g}%", {"Section 4.4": found})
    found = claims.section_4_4(replace(study, thin=_THIN).unreleased_buffer())
    yield Rerun("the buffer in a crisis", "still required as in eq. 4.1", {"Section 4.4": found})
    for g in (0.0, 0.5):
        found = claims.section_4_4(_changed(study, g=g).buffer)
        yield Rerun("the part of a buffer met by new equity", f"{g:.0%}", {"Section 4.4": found})


def _speeds(study: Study, fast: pd.DataFrame, edge: pd.DataFrame) -> Iterator[Rerun]:
    """The pairs of alphas."""
    grids = {
        "α₂ from 0.66": pd.concat([edge, fast]),
        "α₂ up to 0.80": fast[fast["alpha2"] <= 0.8],
        "α₁ in steps of 0.05": optimal_by_speed(study.p, "bank1", (0.2, 0.25, 0.3, 0.35)),
    }
    for name, rows in grids.items():
        figure = policy_claims.figure_3_5(study.p, rows)
        yield Rerun("the grid of speeds", name, {"Figure 3.5": figure})
    for points in (2, 9):
        table = claims.table_3_3(experiments.initial_by_speed(study.p, points))
        yield Rerun("the grid of speeds", f"{points} by {points}", {"Table 3.3": table})


def _thresholds(study: Study, fast: pd.DataFrame) -> Iterator[Rerun]:
    """How we read the paper's words."""
    for tie in (2e-6, 5e-4):
        found = policy_claims.best_penalties(study.policies, study.best, tie)
        found |= policy_claims.best_policy(study.policies, study.best, study.identical, tie)
        del found["Both tools are tightened"]
        yield Rerun(
            "the gap in value that is a tie", f"{tie:f}".rstrip("0"), {"Section 3.3": found}
        )
    for share in (0.01, 0.1):
        found = claims.figure_3_4(*study.requirements, constant=share)
        found = _only(found, "A surcharge leaves bank 2's risk alone")
        yield Rerun("the move that counts as constant", f"{share:.0%}", {"Figure 3.4": found})
    for far in (1.5, 4):
        found = policy_claims.figure_3_5(study.p, fast, far=far)
        found = _only(found, "The penalty is far above its initial value")
        yield Rerun("the multiple that counts as far", f"{far:g}", {"Figure 3.5": found})
    for none in (0, 0.005):
        found = _only(policy_claims.figure_3_5(study.p, fast, none=none), "Both banks sell")
        yield Rerun("the holding that counts as none", f"{none:g}", {"Figure 3.5": found})
    for share in (0.25, 0.75):
        found = claims.section_4_5(study.rule, study.penalty_alone, similar=share)
        found = _only(found, "The same share of asset 2 cuts risk alike")
        yield Rerun("the part that counts as similar", f"{share:.0%}", {"Section 4.5": found})


def _estimation(study: Study, seed: int) -> Iterator[Rerun]:
    for other in (seed + 1, seed + 2):
        found = claims.section_d_2(study.p, estimation.estimate(study.p, starts=_FITS, seed=other))
        yield Rerun("the seed of the estimation", str(other), {"Section D.2": found})
    free = [name for name in estimation.BOUNDS if not name.startswith("alpha")]
    found = claims.section_d_2(study.p, estimation.estimate(study.p, starts=_FITS, free=free))
    yield Rerun("the parameters estimated", "all but the speeds", {"Section D.2": found})


def every(study: Study, fast: pd.DataFrame, edge: pd.DataFrame, seed: int) -> list[Rerun]:
    """`fast` has Figure 3.5's policies, and `edge` those at the lowest alpha2 of Table 3.3."""
    return [
        *_bounds(study),
        *_economy(study),
        *_ranges(study),
        *_newer_tools(study),
        *_speeds(study, fast, edge),
        *_thresholds(study, fast),
        *_estimation(study, seed),
    ]
