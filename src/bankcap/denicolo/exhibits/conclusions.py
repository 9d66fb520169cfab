"""The claims of the paper's abstract and conclusion, and the rows that test each."""

import pandas as pd

from bankcap.denicolo.exhibits.comparisons import share_showing
from bankcap.denicolo.exhibits.layout import CAPITAL, FREE, HUMP, LIQUIDITY, PCA, STRICT
from bankcap.denicolo.exhibits.rankings import LENDING, RANKINGS
from bankcap.denicolo.exhibits.study import Study
from bankcap.report.conclusions import Conclusion

LOAN_SALE = "the sale of loans at closure, described after equation 28, which we leave out"


def conclusions(study: Study, published: pd.Series, rescaled: pd.Series) -> list[Conclusion]:
    """`published` has the paper's swings too, and `rescaled` is the means when E[M] is beta."""
    ours = study.means

    def listed(means: pd.Series, statistic: str, *regimes: str) -> str:
        return ", ".join(f"{means[regime, statistic]:.2f}" for regime in regimes)

    def both(statistic: str, *regimes: str) -> str:
        theirs = listed(published, statistic, *regimes)
        return f"{listed(ours, statistic, *regimes)} (paper: {theirs})"

    def claim(
        text: str, exhibit: str, rows: list[str], note: str, unvaried: str = ""
    ) -> Conclusion:
        share = share_showing([x for row in rows for x in RANKINGS[exhibit][row]], study.samples)
        note += f" In our reading, {share:.0%} of 50-economy samples like the paper's show this."
        return Conclusion(text, [(exhibit, row) for row in rows], note, unvaried=unvaried)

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
            LOAN_SALE,
        ),
        claim(
            "Prompt corrective action gives more lending than capital and liquidity requirements.",
            "Section 4.3",
            ["PCA lends more than k=4%", "PCA lends more than both rules"],
            f"Loans under it and at 4%: {both('loans', PCA, CAPITAL)}. Our model closes far more "
            'banks than the paper\'s, for no known reason (errata: "Lending under PCA").',
            LOAN_SALE,
        ),
        claim(
            "A capital requirement does not make lending more procyclical.",
            "Section 4.2",
            ["k=4% does not make lending more procyclical"],
            "Investment in an upturn less a downturn, with no rule and at 4%: "
            f"{both(LENDING, FREE, CAPITAL)}. The rise is small, and the paper prints no "
            'correlation (errata: "Procyclicality of lending").',
        ),
        claim(
            "In a downturn, banks under a capital requirement build enough liquidity to need no "
            "liquidity rule.",
            "Section 4.2",
            [
                "k=4% raises liquidity in a downturn",
                "k=4% alone meets the liquidity rule in a downturn",
            ],
            "The liquidity ratio in a downturn, with no rule and at 4%: "
            f"{both('liquidity_ratio/Downturn', FREE, CAPITAL)}. The rule asks for 0.20, which "
            "such a bank meets in a downturn but not in an upturn.",
        ),
    ]
