"""What the text says of Figures 4 to 15. The same checks judge every sample that can bear them."""

from functools import partial

from bankcap.duarte_eisenbach.exhibits import claims_index, claims_parts, claims_variations
from bankcap.duarte_eisenbach.exhibits.checks import Check
from bankcap.duarte_eisenbach.stored import Results
from bankcap.report import Claim

Claims = dict[str, Claim]

CHECKS = [*claims_index.CHECKS, *claims_parts.CHECKS, *claims_variations.CHECKS]


def suited(exhibit: str, study: Results) -> list[Check]:
    """The exhibit's checks that this sample can bear."""
    return [check for check in CHECKS if check.exhibit == exhibit and check.suits(study)]


def answers(exhibit: str, study: Results) -> Claims:
    return {check.row: check.test(study) for check in suited(exhibit, study)}


# Figure 12 is Section 7's, and has claims that need other measures too.
BY_FIGURE = {f"Figure {n}": partial(answers, f"Figure {n}") for n in range(4, 16) if n != 12}
