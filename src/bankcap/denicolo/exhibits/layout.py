"""The regimes that the paper solves, and which statistic of which fills each published cell."""

from bankcap.denicolo.cycle import PANELS, QUARTILES
from bankcap.report import style

Pair = tuple[str, str]
Layout = dict[Pair, Pair]  # (row, column) -> (regime, statistic)

FREE, CAPITAL, LIQUIDITY, PCA = "Unregulated", "k=4%", "k=4%, ℓ=20%", "PCA"
STRICT, STRICT_LIQUIDITY, MORE_LIQUIDITY = "k=12%", "k=12%, ℓ=20%", "k=4%, ℓ=50%"
PCA_CAPITAL, PCA_LIQUIDITY = f"PCA, {CAPITAL}", f"PCA, {LIQUIDITY}"
COLOURS = {FREE: style.GREY, CAPITAL: style.BLUE, LIQUIDITY: style.ORANGE, PCA: style.GREEN}

TABLE_5: dict[str, dict[str, float]] = {
    FREE: {},
    CAPITAL: {"k": 0.04},
    STRICT: {"k": 0.12},
    LIQUIDITY: {"k": 0.04, "ell": 0.2},
    STRICT_LIQUIDITY: {"k": 0.12, "ell": 0.2},
    MORE_LIQUIDITY: {"k": 0.04, "ell": 0.5},
}
TABLE_6 = (FREE, PCA, CAPITAL, PCA_CAPITAL, LIQUIDITY, PCA_LIQUIDITY)
VARIANTS: dict[str, dict[str, float]] = {
    "λ=0": {"lam": 0.0},
    "λ=0.2": {"lam": 0.2},
    "m⁻=0.08": {"m_neg": 0.08},
    "δ=0.1": {"delta": 0.1},
}
REGIMES: dict[str, dict[str, float]] = {
    **TABLE_5,
    PCA: {"pca": True},
    PCA_CAPITAL: TABLE_5[CAPITAL] | {"pca": True},
    PCA_LIQUIDITY: TABLE_5[LIQUIDITY] | {"pca": True},
    **{
        f"{base}, {variant}": TABLE_5[base] | change
        for base in (CAPITAL, LIQUIDITY)
        for variant, change in VARIANTS.items()
    },
}
CYCLE = (FREE, CAPITAL, LIQUIDITY, PCA, PCA_CAPITAL)  # the regimes of Tables 2-4
FIGURE_4 = (FREE, CAPITAL, LIQUIDITY, PCA)
HUMP = (FREE, CAPITAL, STRICT)
COSTS = ("λ=0", "λ=0.2", "m⁻=0.08")
UNTABULATED = {  # Section 4.3.5 speaks of these, and no table has them
    f"{base}, {cost}": TABLE_5[base] | VARIANTS[cost] for base in (FREE, STRICT) for cost in COSTS
}

AMOUNTS = {
    "loans": "Loans (book)",
    "bonds": "Net bonds (book)",
    "capital": "Capital (book)",
    "equity": "Equity (market)",
    "deposits": "Deposits (market)",
    "enterprise": "Enterprise value",
    "government": "Government value",
    "social": "Social value",
}
ROWS = AMOUNTS | {"default_percent": "Default (%)", "intervention_percent": "PCA frequency (%)"}
RATIOS = {"Table 2": "investment", "Table 3": "capital_ratio", "Table 4": "liquidity_ratio"}

# Percentages that the text quotes: (statistic, from regime, to regime).
CHANGES = {
    "Change in loans from k=4% (%)": ("loans", FREE, CAPITAL),
    "Change in enterprise value from k=4% (%)": ("enterprise", FREE, CAPITAL),
    "Change in loans from adding ℓ=20% (%)": ("loans", CAPITAL, LIQUIDITY),
    "Change in enterprise value from adding ℓ=20% (%)": ("enterprise", CAPITAL, LIQUIDITY),
    "Change in social value from adding ℓ=20% (%)": ("social", CAPITAL, LIQUIDITY),
}

# The comparisons that the text argues from: each is a regime, and the one it is measured against.
COMPARISONS: dict[str, list[Pair]] = {
    "Table 5 differences": [
        (CAPITAL, FREE),
        (STRICT, CAPITAL),
        (LIQUIDITY, CAPITAL),
        (STRICT_LIQUIDITY, LIQUIDITY),
        (MORE_LIQUIDITY, LIQUIDITY),
    ],
    "Table 6 differences": [(PCA, CAPITAL), (PCA_CAPITAL, CAPITAL), (PCA_LIQUIDITY, LIQUIDITY)],
    "Table 7 differences": [
        *((f"{CAPITAL}, {variant}", CAPITAL) for variant in VARIANTS),
        (f"{LIQUIDITY}, δ=0.1", f"{CAPITAL}, δ=0.1"),
    ],
}
COMPARED = ("loans", "bonds", "enterprise", "government", "social")


def less(after: str, before: str) -> str:
    """The name of a difference between two regimes, which stands where a regime's name would."""
    return f"({after}) less ({before})"


def _differences(pairs: list[Pair]) -> Layout:
    return {(less(*pair), ROWS[name]): (less(*pair), name) for pair in pairs for name in COMPARED}


def _cycle_table(ratio: str) -> Layout:
    cells = {}
    for panel in PANELS:
        for column in QUARTILES:
            cells[f"{panel}: exp(u+v)", column] = FREE, f"edge/{panel}/{column}"
        for regime in CYCLE:
            for column in QUARTILES:
                cells[f"{panel}: {regime}", column] = regime, f"{ratio}/{panel}/{column}"
    return cells


def _steady_table(regimes: tuple[str, ...]) -> Layout:
    return {
        (row, regime): (regime, statistic)
        for statistic, row in ROWS.items()
        for regime in regimes
        if statistic != "intervention_percent" or "pca" in REGIMES[regime]
    }


def _table_7() -> Layout:
    cells = {}
    for base in CAPITAL, LIQUIDITY:
        columns = {FREE: FREE, "Base": base} | {name: f"{base}, {name}" for name in VARIANTS}
        for statistic, row in AMOUNTS.items():
            for column, regime in columns.items():
                cells[f"{base}: {row}", column] = regime, statistic
    return cells


LAYOUTS: dict[str, Layout] = {
    **{table: _cycle_table(ratio) for table, ratio in RATIOS.items()},
    "Table 5": _steady_table(tuple(TABLE_5)),
    "Table 6": _steady_table(TABLE_6),
    "Table 7": _table_7(),
    **{exhibit: _differences(pairs) for exhibit, pairs in COMPARISONS.items()},
    "Section 4.1": {
        ("Bank credit over deposits", ""): (CAPITAL, "credit_to_deposits"),
        ("Book leverage", ""): (CAPITAL, "book_leverage"),
    },
    "Section 4.3": {
        **{(name, ""): ("Change", name) for name in CHANGES},
        ("PCA frequency with u<0 and v>0 (%)", ""): (PCA, "intervention/u<0, v>0"),
        ("PCA frequency with u<0 and v<0 (%)", ""): (PCA, "intervention/u<0, v<0"),
    },
}
