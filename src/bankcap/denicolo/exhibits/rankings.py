"""How Sections 4.2 and 4.3 rank the regimes. Each entry is a ledger row."""

from bankcap.denicolo.cycle import PANELS
from bankcap.denicolo.exhibits.comparisons import Checks, Comparison, above, near
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    COSTS,
    CYCLE,
    FREE,
    LIQUIDITY,
    MORE_LIQUIDITY,
    PCA,
    PCA_CAPITAL,
    PCA_LIQUIDITY,
    REGIMES,
    STRICT,
    STRICT_LIQUIDITY,
    less,
)

OUTCOMES = ("loans", "enterprise", "social")
LITTLE, SIMILAR = 0.01, 0.2  # what we take for a negligible change, and for a similar ratio
K, ELL = REGIMES[LIQUIDITY]["k"], REGIMES[LIQUIDITY]["ell"]
LENDING, DEBT, CORRELATION = "investment/Cycle", "debt/Cycle", "correlation"
CAPITAL_RATIO, LIQUIDITY_RATIO = "capital_ratio/Cycle", "liquidity_ratio/Cycle"
LONG = ", δ=0.1"


def _hump(statistic: str, variant: str = "") -> list[Comparison]:
    mild = CAPITAL + variant
    return above(mild, FREE + variant, statistic) + above(mild, STRICT + variant, statistic)


def _hump_at_other_costs(statistic: str) -> list[Comparison]:
    return [one for cost in COSTS for one in _hump(statistic, f", {cost}")]


def _under_both_rules(first: str, second: str, within: float | None = None) -> list[Comparison]:
    """One of Table 7's columns against another, in each of its panels."""
    return [
        Comparison(name, base + first, base + second, within)
        for base in (CAPITAL, LIQUIDITY)
        for name in OUTCOMES
    ]


SECTION_4_2: Checks = {
    "Lending is procyclical in every regime": [Comparison(LENDING, name, 0) for name in CYCLE],
    "Unregulated capital ratios are procyclical": above(FREE, 0, CAPITAL_RATIO),
    "Unregulated liquidity ratios are countercyclical": above(0, FREE, LIQUIDITY_RATIO),
    "k=4% does not make lending more procyclical": above(FREE, CAPITAL, CORRELATION),
    "k=4% does not widen the swing in lending": above(FREE, CAPITAL, LENDING),
    "k=4% makes debt less procyclical": above(FREE, CAPITAL, DEBT),
    "k=4% makes capital ratios less procyclical": above(FREE, CAPITAL, CAPITAL_RATIO),
    "k=4% makes liquidity more countercyclical": above(FREE, CAPITAL, LIQUIDITY_RATIO),
    "k=4% softens the fall in lending in a downturn": above(CAPITAL, FREE, "investment/Downturn"),
    "k=4% raises liquidity in a downturn": above(CAPITAL, FREE, "liquidity_ratio/Downturn"),
    "k=4% alone meets the liquidity rule in a downturn": above(
        CAPITAL, ELL, "liquidity_ratio/Downturn"
    ),
    "Banks hold more than each rule requires": [
        Comparison(f"{ratio}/{panel}", regime, level)
        for ratio, regime, level in (
            ("capital_ratio", CAPITAL, K),
            ("liquidity_ratio", LIQUIDITY, ELL),
        )
        for panel in PANELS
    ],
    "ℓ=20% makes lending less procyclical": above(CAPITAL, LIQUIDITY, LENDING),
    "ℓ=20% makes debt less procyclical": above(CAPITAL, LIQUIDITY, DEBT),
    "ℓ=20% makes capital ratios more procyclical": above(LIQUIDITY, CAPITAL, CAPITAL_RATIO),
    "ℓ=20% makes liquidity less countercyclical": above(LIQUIDITY, CAPITAL, LIQUIDITY_RATIO),
    "ℓ=20% adds little capital in a downturn": near(
        LIQUIDITY, CAPITAL, SIMILAR, "capital_ratio/Downturn"
    ),
    "ℓ=20% adds little liquidity in a downturn": near(
        LIQUIDITY, CAPITAL, SIMILAR, "liquidity_ratio/Downturn"
    ),
    "PCA makes lending less procyclical": above(FREE, PCA, LENDING),
    "PCA makes debt less procyclical": above(FREE, PCA, DEBT),
    "PCA makes capital ratios less procyclical": above(FREE, PCA, CAPITAL_RATIO),
    "PCA makes liquidity more countercyclical": above(FREE, PCA, LIQUIDITY_RATIO),
    "Capital ratios are more procyclical under PCA than k=4%": above(PCA, CAPITAL, CAPITAL_RATIO),
    "PCA leaves less capital in a downturn": above(CAPITAL, PCA, "capital_ratio/Downturn"),
    "PCA cuts lending less than k=4% in a downturn": above(PCA, CAPITAL, "investment/Downturn"),
}

SECTION_4_3: Checks = {
    "Lending is hump-shaped in k": _hump("loans"),
    "Welfare is hump-shaped in k": _hump("social"),
    "The hump remains if issuance costs are transfers": _hump("issuance"),
    "The hump remains if liquidation costs are transfers": _hump("liquidation"),
    "Lending keeps its hump at other costs": _hump_at_other_costs("loans"),
    "Welfare keeps its hump at other costs": _hump_at_other_costs("social"),
    "k=4% raises lending": above(CAPITAL, FREE, "loans"),
    "k=4% lowers debt": above(CAPITAL, FREE, "bonds"),
    "k=4% lowers default": above(FREE, CAPITAL, "default_percent"),
    "k=4% raises government value": above(CAPITAL, FREE, "government"),
    "k=12% lowers debt further": above(STRICT, CAPITAL, "bonds"),
    "k=12% lowers efficiency and welfare": above(CAPITAL, STRICT, "enterprise", "social"),
    "The liquidity rule lowers lending and welfare": above(CAPITAL, LIQUIDITY, *OUTCOMES),
    "A stricter liquidity rule lowers them further": above(LIQUIDITY, MORE_LIQUIDITY, *OUTCOMES),
    "With ℓ=20%, a higher k raises them a little": above(STRICT_LIQUIDITY, LIQUIDITY, *OUTCOMES),
    "PCA lends more than an unregulated bank": above(PCA, FREE, "loans"),
    "PCA lends more than k=4%": above(PCA, CAPITAL, "loans"),
    "PCA lends more than both rules": above(PCA, LIQUIDITY, "loans"),
    "PCA beats k=4% in efficiency and welfare": above(PCA, CAPITAL, "enterprise", "social"),
    "PCA beats both rules in efficiency and welfare": above(PCA, LIQUIDITY, "enterprise", "social"),
    "PCA gives more capital than k=4%": above(PCA, CAPITAL, "capital"),
    "More banks exit under PCA than at k=4%": above(PCA, CAPITAL, "default_percent"),
    "PCA is never triggered in a boom": above(0.005, PCA, "intervention/u>0"),
    "Adding PCA to k=4% costs a little": above(CAPITAL, PCA_CAPITAL, *OUTCOMES),
    "Adding PCA to both rules changes little": near(PCA_LIQUIDITY, LIQUIDITY, LITTLE, *OUTCOMES),
    "Issuance costs lower lending and welfare": _under_both_rules("", ", λ=0.2"),
    "Liquidation costs change little": _under_both_rules(", m⁻=0.08", "", LITTLE),
    "Longer loans raise lending": above(CAPITAL + LONG, CAPITAL, "loans"),
    "The liquidity rule costs more with longer loans": above(
        less(LIQUIDITY, CAPITAL), less(LIQUIDITY + LONG, CAPITAL + LONG), *OUTCOMES
    ),
}

RANKINGS = {"Section 4.2": SECTION_4_2, "Section 4.3": SECTION_4_3}
