"""The claims of the paper's abstract, introduction and conclusion, and the rows that test each."""

import pandas as pd

from bankcap.denicolo.averages import distribution
from bankcap.denicolo.chain import Chain
from bankcap.denicolo.exhibits.comparisons import share_showing
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    FREE,
    HUMP,
    LIQUIDITY,
    MORE_LIQUIDITY,
    PCA,
    STRICT,
    less,
)
from bankcap.denicolo.exhibits.rankings import CORRELATION, LENDING, RANKINGS
from bankcap.denicolo.exhibits.readings import scaled_swings
from bankcap.denicolo.exhibits.runs import Study
from bankcap.denicolo.exhibits.tables import TOLERANCE
from bankcap.report.conclusions import Conclusion

DOWNTURN = "liquidity_ratio/Downturn"


def _closed_in_debt(chain: Chain) -> float:
    """The share of closed banks that have bonds outstanding."""
    closed = distribution(chain) * ~chain.solvent
    return float((closed * (chain.incoming[1] < 0)).sum() / (closed.sum() or 1))


def _welfare_gain(study: Study, published: pd.Series) -> str:
    """Our gain from the mild requirement against the paper's, given its sampling error."""
    gain = less(CAPITAL, FREE), "social"
    ours, theirs, spread = study.means[gain], published[gain], study.samples[gain].std()
    lead = (
        "This is within sampling error of the paper, and no refutation"
        if abs(ours - theirs) <= TOLERANCE * spread
        else "This is beyond sampling error of the paper"
    )
    return (
        f"{lead}: the gain from 4% is {ours:+.2f} here and {theirs:+.2f} there, and its standard "
        f"deviation across samples is {spread:.2f}."
    )


def conclusions(study: Study, published: pd.Series, rescaled: pd.Series) -> list[Conclusion]:
    """`published` has the paper's swings too, and `rescaled` is the means when E[M] is beta."""
    ours = study.means

    def listed(means: pd.Series, statistic: str, *regimes: str) -> str:
        return ", ".join(f"{means[regime, statistic]:.2f}" for regime in regimes)

    def both(statistic: str, *regimes: str) -> str:
        theirs = listed(published, statistic, *regimes)
        return f"{listed(ours, statistic, *regimes)} (paper: {theirs})"

    def claim(text: str, exhibit: str, rows: list[str], note: str) -> Conclusion:
        share = share_showing([x for row in rows for x in RANKINGS[exhibit][row]], study.samples)
        note += f" In our reading, {share:.0%} of 50-economy samples like the paper's show this."
        return Conclusion(text, [(exhibit, row) for row in rows], note)

    own_grid = "The verdict is for the grid that the paper prints."
    return [
        claim(
            "A mild capital requirement (4%) raises lending, and a strict one (12%) lowers it "
            "again.",
            "Section 4.3",
            ["Lending is hump-shaped in k"],
            f"Loans with no rule, at 4% and at 12%: {both('loans', *HUMP)}. {own_grid}",
        ),
        claim(
            "Welfare is higher with a mild capital requirement (4%) than with none or with a "
            "strict one (12%).",
            "Section 4.3",
            ["Welfare is hump-shaped in k"],
            f"{_welfare_gain(study, published)} "
            f"Social value with no rule, at 4% and at 12%: {both('social', *HUMP)}. With the "
            "discount factor rescaled to the mean that footnote 3 gives it: "
            f'{listed(rescaled, "social", *HUMP)} (errata: "The welfare gain from a mild '
            'requirement").',
        ),
        claim(
            "A sharp rise in the capital requirement, from 4% to 12%, lowers efficiency and "
            "welfare.",
            "Section 4.3",
            ["k=12% lowers efficiency and welfare"],
            f"Social value at 4% and at 12%: {both('social', CAPITAL, STRICT)}. {own_grid}",
        ),
        claim(
            "Adding a liquidity requirement lowers lending, efficiency and welfare.",
            "Section 4.3",
            ["The liquidity rule lowers lending and welfare"],
            f"Loans without and with it: {both('loans', CAPITAL, LIQUIDITY)}. Social value: "
            f"{both('social', CAPITAL, LIQUIDITY)}.",
        ),
        claim(
            "The losses from a liquidity requirement keep growing as it tightens.",
            "Section 4.3",
            ["A stricter liquidity rule lowers them further"],
            f"Loans at 20% and at 50%: {both('loans', LIQUIDITY, MORE_LIQUIDITY)}. Social value: "
            f"{both('social', LIQUIDITY, MORE_LIQUIDITY)}. The introduction makes this claim, but "
            "Table 5 shows no fall, and our change is within the error of the grid "
            '(errata: "A stricter liquidity rule").',
        ),
        claim(
            "Prompt corrective action beats capital and liquidity requirements in efficiency and "
            "welfare.",
            "Section 4.3",
            [
                "PCA beats k=4% in efficiency and welfare",
                "PCA beats both rules in efficiency and welfare",
            ],
            f"Social value under it and at 4%: {both('social', PCA, CAPITAL)}. But the percentage "
            f"of banks that it closes each year is {both('default_percent', PCA)}, so our lead may "
            "not have the paper's cause.",
        ),
        claim(
            "Prompt corrective action gives more lending than capital and liquidity requirements.",
            "Section 4.3",
            ["PCA lends more than k=4%", "PCA lends more than both rules"],
            f"Loans under it and at 4%: {both('loans', PCA, CAPITAL)}. Our model closes far more "
            "banks than the paper's, for no known reason. The sale of loans after equation 28, "
            f"which only a rerun models, applies to {_closed_in_debt(study.solved.chains[PCA]):.2%}"
            ' of them (errata: "Lending under PCA").',
        ),
        claim(
            "A mild capital requirement does not appear to raise the correlation of lending with "
            "the business cycle.",
            "Section 4.2",
            ["k=4% does not make lending more procyclical"],
            "The correlation of investment with the systematic shock, with no rule and at 4%: "
            f"{listed(ours, CORRELATION, FREE, CAPITAL)}. The paper hedges, and prints none. "
            f"The swing from downturn to upturn is {listed(ours, LENDING, FREE, CAPITAL)} in "
            f"levels and {listed(scaled_swings(ours), LENDING, FREE, CAPITAL)} per unit of loans. "
            f"Our averages of the paper's Table 2 give {listed(published, LENDING, FREE, CAPITAL)} "
            f"and {listed(scaled_swings(published), LENDING, FREE, CAPITAL)} "
            '(errata: "Procyclicality of lending").',
        ),
        claim(
            "A capital requirement gives banks an incentive to build liquidity buffers in a "
            "downturn.",
            "Section 4.2",
            ["k=4% raises liquidity in a downturn"],
            "The liquidity ratio in a downturn, with no rule and at 4%: "
            f"{listed(ours, DOWNTURN, FREE, CAPITAL)}. Our averages of the paper's Table 4 give "
            f"{listed(published, DOWNTURN, FREE, CAPITAL)}.",
        ),
    ]
