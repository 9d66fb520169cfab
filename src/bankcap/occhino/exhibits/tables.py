"""Tables 2 to 6, and the numbers in the text."""

import pandas as pd

from bankcap.occhino.exhibits.experiments import NO_SHOCK, Experiments
from bankcap.occhino.exhibits.labels import LABELS, RATES
from bankcap.occhino.model import SMALL_SHOCK

ROWS = {
    "parameters": "beta gamma B mu sigma_omega A nu alpha sigma_xi e1 e2 e3 kappa d0 m0 C",
    "steady state": "c1 c2 c3 r1 r2 l1 l2 z k y p s d b q_s q_d q_b Xb R1 Ll E V",
    "tau2": "Xb q_b q_b_b b l2 k y p pz Ll a2 c2 c3 r2",
    "theta2": "l2 k y q_b_b b p pz Ll a2 Xb q_b c2 c3 r2",
    "kappa": "E V q_d_d d l1 c1 r1 Xb q_b q_b_b b l2 k y p pz Ll a2 c2 c3 r2",
}
PERCENT = "% difference"
BENCHMARK_RISK, HIGH_RISK = "benchmark σ_ξ", "high σ_ξ"
DERIVATIVE, STEP = "derivative", "step of 0.01"
RULE = {
    "log_l1": "Rule: log of lending (l1)",
    "Xb": "Rule: expected spread (X_b)",
    "a1": "Rule: bank assets (a1)",
    "r1": "Rule: risk-free rate (r1)",
}


def _column(values: dict[str, float], rows: str) -> pd.Series:
    return pd.Series({LABELS[name].row: values[name] for name in ROWS[rows].split()})


def _change(old: pd.Series, new: pd.Series, names: list[str]) -> pd.DataFrame:
    """Before, after and the percent difference, which the paper leaves out for rates."""
    percent = (100 * (new / old - 1)).drop([LABELS[x].row for x in RATES], errors="ignore")
    return pd.concat([old, new, percent], axis="columns", keys=names)


def _shock_table(
    study: Experiments, shock: str, cases: dict[str, dict[str, float]]
) -> pd.DataFrame:
    sizes = (0.0, SMALL_SHOCK)
    states = [f"{LABELS[shock].symbol} = {NO_SHOCK[shock] + size:g}" for size in sizes]
    halves = []
    for case, changes in cases.items():
        old, new = (_column(study.after(shock, size, **changes), shock) for size in sizes)
        halves.append(_change(old, new, [f"{case}, {name}" for name in (*states, PERCENT)]))
    return pd.concat(halves, axis="columns")


def table_2(study: Experiments) -> pd.DataFrame:
    """Parameters and the steady state."""
    parameters = _column(study.parameters.to_dict(), "parameters")
    return pd.concat([parameters, _column(study.economy().values(), "steady state")]).to_frame("")


def table_3(study: Experiments) -> pd.DataFrame:
    """A net-worth shock, at two levels of risk."""
    return _shock_table(study, "tau2", {BENCHMARK_RISK: {}, HIGH_RISK: study.high_risk})


def table_4(study: Experiments) -> pd.DataFrame:
    """A technology shock, at two levels of risk."""
    return _shock_table(study, "theta2", {BENCHMARK_RISK: {}, HIGH_RISK: study.high_risk})


def table_5(study: Experiments) -> pd.DataFrame:
    """A higher capital requirement."""
    old, new = (_column(study.economy(None, **x).values(), "kappa") for x in ({}, study.high_kappa))
    return _change(old, new, ["κ = 0.10", "κ = 0.15", PERCENT])


def table_6(study: Experiments) -> pd.DataFrame:
    """A technology shock, at two capital requirements."""
    return _shock_table(study, "theta2", {"κ = 0.10": {}, "κ = 0.15": study.high_kappa})


TABLES = {
    "Table 2": table_2,
    "Table 3": table_3,
    "Table 4": table_4,
    "Table 5": table_5,
    "Table 6": table_6,
}


def spillovers(study: Experiments) -> pd.DataFrame:
    """Psi as the derivative of eq. 49, and as the slope over Table 3's shock."""
    economies = {BENCHMARK_RISK: study.economy(), HIGH_RISK: study.economy(None, **study.high_risk)}
    rows = {
        name: {DERIVATIVE: economy.Psi(), STEP: economy.Psi(step=SMALL_SHOCK)}
        for name, economy in economies.items()
    }
    return pd.DataFrame(rows).T


def section_4_1(study: Experiments) -> dict[str, float]:
    """The two targets that stand behind the printed alpha and C."""
    steady = study.economy().values()
    return {
        "Investment over output (k/y)": steady["k"] / steady["y"],
        "Optimal requirement (κ)": study.optimum.kappa,
    }


def section_4_2(study: Experiments) -> dict[str, float]:
    """The spillover and the spread that the text gives."""
    step, risky = study.choices.Psi_step, study.economy(None, **study.high_risk)
    return {
        f"Spillover (Ψ), {BENCHMARK_RISK}": study.economy().Psi(step=step),
        f"Spillover (Ψ), {HIGH_RISK}": risky.Psi(step=step),
        "High volatility (σ_ξ)": risky.parameters.sigma_xi,
        f"Credit spread (X_b), {HIGH_RISK}": risky.period2().Xb,
    }


def section_4_3_2(study: Experiments) -> dict[str, float]:
    """The optimal rule, and what it makes of a gain of 1% of a bank's value."""
    rule, gain = study.rule.coefficients, study.economy().period1.V / 100
    return {row: rule[name] for name, row in RULE.items()} | {
        "1% of bank value (V)": gain,
        "Rule: response to 1% of bank value": gain * rule["a1"],
    }


SECTIONS = {
    "Section 4.1": section_4_1,
    "Section 4.2": section_4_2,
    "Section 4.3.2": section_4_3_2,
}
NUMBERS = TABLES | SECTIONS


def optimal_responses(study: Experiments) -> pd.DataFrame:
    """The derivatives from which the rule is solved."""
    columns = {"log_l1": "Log of lending (l1)"} | {x: label.row for x, label in LABELS.items()}
    return study.rule.responses.rename(index=columns, columns=columns).rename_axis("Per unit of")
