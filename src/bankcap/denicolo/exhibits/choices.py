"""The worded rows again, at other values of each choice that is ours. The docs list the ranges."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import pandas as pd

from bankcap.denicolo.exhibits import claims, figures, readings
from bankcap.denicolo.exhibits.calibration import table_a1
from bankcap.denicolo.exhibits.comparisons import judge
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    FREE,
    HUMP,
    LIQUIDITY,
    PCA,
    PCA_CAPITAL,
    REGIMES,
)
from bankcap.denicolo.exhibits.means import estimate, exact
from bankcap.denicolo.exhibits.rankings import CORRELATION, LENDING, RANKINGS, SECTION_4_3
from bankcap.denicolo.exhibits.regimes import Solved, solve_regimes
from bankcap.denicolo.exhibits.runs import Study
from bankcap.denicolo.model import refined
from bankcap.denicolo.parameters import Parameters
from bankcap.denicolo.three_period import ThreePeriods
from bankcap.report.reruns import Rerun

Label = tuple[str, str]  # a choice and its value
Variants = dict[Label, tuple[Solved, pd.Series]]

MAIN = (*HUMP, LIQUIDITY, PCA)  # the regimes behind the paper's claims
FINER = "a finer grid than the paper's"
COLLATERAL, ZERO_NODE = "the cost of selling collateral", "the bond node at zero"
RESCALED = "the discount factor", "rescaled as in footnote 3"
PRINTED = "every departure from the print", "turned off"
CLOSED, CYCLICALITY = "how closed banks are counted", "the measure of cyclicality"
SALES = {
    "with the injection in bonds": readings.LoanSale,
    "with capital topped up": readings.LoanSaleToppedUp,
}
LENGTHS = (50, 75, 150)  # of the paths in Table A1
ILLUSTRATIONS = {"p": (0.8, 0.95), "Z_L": (-0.08, -0.2), "lam": (0.0, 0.12)}


def variants(p: Parameters, study: Study) -> Variants:
    """The model solved under each other reading and on each other grid, with its means.

    The dearer ones solve only the main regimes. A switch is rerun at the value it does not have.
    """
    fine = refined(p)
    wide = fine.replace(L_u=p.L_u / (1 - p.delta) ** 2, B_d=-12, B_u=4, n_B=161)
    collateral = (COLLATERAL, "m⁻" if p.collateral_at_m_pos else "m⁺")
    zero_node = (ZERO_NODE, "off" if p.zero_bond_node else "on")
    again = partial(solve_regimes, solver=study.solved.solver)
    solved = {
        collateral: again(p.replace(collateral_at_m_pos=not p.collateral_at_m_pos)),
        zero_node: again(p.replace(zero_bond_node=not p.zero_bond_node), REGIMES),
        ("the bonds of a new bank", "one node higher"): again(
            p, (*MAIN, PCA_CAPITAL), readings.RestartAbove.on_grid
        ),
        RESCALED: again(p.replace(rescale_M=True), MAIN),
        ("the systematic shock", "annualised"): again(readings.annualised(p), MAIN),
        (FINER, "56 × 101"): again(fine),
        (FINER, "110 × 201"): again(refined(fine).replace(n_B=201), MAIN),
        (FINER, "56 × 161 with wider bounds"): again(wide, MAIN),
        (FINER, "9 × 11 shocks"): again(p.replace(n_u=9, n_v=11), MAIN),
    }
    found = {label: (one, estimate(one.chains, study.seed)) for label, one in solved.items()}
    printed = again(p.replace(collateral_at_m_pos=False, zero_bond_node=False), REGIMES)
    return found | {PRINTED: (printed, estimate(printed.chains, study.seed, readings.as_printed))}


def reruns(p: Parameters, small: ThreePeriods, study: Study, others: Variants) -> list[Rerun]:
    return [
        *(_solved_again(label, *variant) for label, variant in others.items()),
        *_closed_again(p, study),
        *_averaged_again(study),
        *_measured_again(p, study),
        *_illustrations(small),
        *(
            Rerun("the length of a path", f"{n} years", {"Table A1": table_a1(p, study.seed, n)})
            for n in LENGTHS
        ),
    ]


def _ranked(means: pd.Series) -> dict[str, claims.Claims]:
    return {exhibit: judge(checks, means) for exhibit, checks in RANKINGS.items()}


def _solved_again(label: Label, solved: Solved, means: pd.Series) -> Rerun:
    if label == PRINTED:  # Table 2's captioned ratio is not the investment that the rows rank
        means = means[~means.index.get_level_values(1).str.startswith("investment")]
    answers = _ranked(means) | {
        "Section 1": claims.section_1(solved.chains[FREE]),
        "Figure 4": claims.figure_4(solved.policies),
    }
    if label[0] == COLLATERAL:
        answers["Figure 2"] = claims.figure_2(figures.boundaries(solved.chains[FREE].bank.p))
    if solved.chains.keys() >= REGIMES.keys():
        answers["Appendix C"] = claims.appendix_c(solved.chains)
    return Rerun(*label, answers)


def _closed_again(p: Parameters, study: Study) -> Iterator[Rerun]:
    """The rows on PCA alone, if a bank that is closed in debt keeps some of its loans."""
    rows = {
        exhibit: {
            row: comparisons
            for row, comparisons in checks.items()
            if any(PCA in (one.first, one.second) for one in comparisons)
        }
        for exhibit, checks in RANKINGS.items()
    }
    for value, sale in SALES.items():
        sold = estimate(solve_regimes(p, [PCA], sale.on_grid).chains, study.seed)
        means = pd.concat([study.means.drop(PCA, level=0), sold])
        answers = {exhibit: judge(checks, means) for exhibit, checks in rows.items()}
        yield Rerun("the sale of loans at closure", value, answers)


def _averaged_again(study: Study) -> Iterator[Rerun]:
    chains, seed = study.solved.chains, study.seed
    main = {name: chains[name] for name in (*MAIN, PCA_CAPITAL)}
    yield Rerun(CLOSED, "solvent bank-years pooled", _ranked(exact(chains)))
    yield Rerun(CLOSED, "included", _ranked(exact(chains, readings.closed_banks_included)))
    printed_tax = estimate(main, seed, readings.next_years_tax)
    touched = ["loans", "enterprise", "government", *readings.WELFARE]
    values = printed_tax.index.get_level_values(1).isin(touched)
    yield Rerun("the tax in equation 24", "next year's", _ranked(printed_tax[values]))
    for other in seed + 1, seed + 2:
        yield Rerun("the seed", str(other), _ranked(estimate(main, other)))


def _measured_again(p: Parameters, study: Study) -> Iterator[Rerun]:
    solved, means = study.solved, study.means
    yield Rerun(CYCLICALITY, "correlation with u", _ranked(readings.correlations(solved.chains)))
    swings = pd.Series({(name, CORRELATION): means[name, LENDING] for name in (FREE, CAPITAL)})
    yield Rerun(CYCLICALITY, "swing in levels", _ranked(swings))
    for value, measure in {
        "swing per unit of loans": readings.scaled_swings(means),
        "correlation of the stock of loans": readings.stock_correlations(solved.chains),
        "slope in Figure 4": readings.slopes(solved.policies),
    }.items():
        for_correlation = measure.loc[:, [LENDING]].rename({LENDING: CORRELATION}, level=1)
        yield Rerun(CYCLICALITY, value, _ranked(pd.concat([measure, for_correlation])))
    equity = pd.Series({(name, "capital"): means[name, "equity"] for name in (PCA, CAPITAL)})
    yield Rerun(
        "the meaning of capital", "market equity", {"Section 4.3": judge(SECTION_4_3, equity)}
    )
    for value, leeway in ("halved", 0.5), ("doubled", 2.0):
        answers = {
            exhibit: judge(
                {row: x for row, x in checks.items() if x[0].within}, means, leeway=leeway
            )
            for exhibit, checks in RANKINGS.items()
        }
        row = "Deposits hardly depend on v"
        answers["Figure 3"] = {row: claims.figure_3(figures.fine_shocks(p), leeway)[row]}
        yield Rerun("what counts as a small difference", value, answers)


def _illustrations(small: ThreePeriods) -> Iterator[Rerun]:
    for name, values in ILLUSTRATIONS.items():
        for value in values:
            answers = {"Section 3": claims.conditions(replace(small, **{name: value}))}
            yield Rerun("the three-period example", f"{name} = {value:g}", answers)


def means_table(study: Study, others: Variants) -> pd.DataFrame:
    """Loans and social value in the main regimes, under each variant."""
    every: Mapping[Label, pd.Series] = {("the ledger", ""): study.means} | {
        label: means for label, (_, means) in others.items()
    }
    shown = {"Loans": "loans", "Social value": "social"}
    table = {
        (title, *label): {regime: means[regime, name] for regime in MAIN}
        for title, name in shown.items()
        for label, means in every.items()
    }
    return pd.DataFrame(table).T.rename_axis(["Mean", "Choice", "Value"]).round(3)
