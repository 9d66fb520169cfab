"""The rows of Sections 2 and 3, answered again at other values of each choice of ours."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from bankcap.duarte_eisenbach.exhibits import identities, theory_claims, theory_extensions
from bankcap.duarte_eisenbach.exhibits.theory import Grids, Theory, two_asset_rule
from bankcap.duarte_eisenbach.exhibits.theory_claims import ByExhibit, one_asset
from bankcap.duarte_eisenbach.exhibits.theory_extensions import (
    two_assets,
    unequal_jumps,
    with_issues,
)
from bankcap.report.reruns import Rerun

Case = Callable[[Theory], ByExhibit]

SOLVED: tuple[Case, ...] = (one_asset, with_issues, two_assets)
COARSE, FINE = Grids(500, 0.08, 0.04), Grids(2000, 0.035, 0.017)
NEAR, FAR = (0.75, 1.25), (0.25, 4)  # multiples of our value
PARAMETERS = {
    "rho": ("the discount rate", NEAR),
    "r": ("the riskless rate", NEAR),
    "premium": ("the asset's excess return", NEAR),
    "sigma": ("the asset's volatility", NEAR),
    "gamma": ("the curvature of utility", NEAR),
    "eta": ("the frequency of jumps", NEAR),
    "f": ("the size of a jump", NEAR),
    "ell": ("the cost of selling", (FAR[0], 0.5, 2, FAR[1])),
    "kappa": ("the cost of an issue", FAR),
}


def answers(theory: Theory, cases: tuple[Case, ...] = (*SOLVED, unequal_jumps)) -> ByExhibit:
    """Section 3's rows, by exhibit."""
    found: ByExhibit = {}
    for case in cases:
        for exhibit, claims in case(theory).items():
            found[exhibit] = found.get(exhibit, {}) | claims
    return found


def scaled(theory: Theory, name: str, by: float) -> tuple[Theory, float]:
    """One parameter scaled for every asset, and its new value. A change in r keeps the premium."""
    p, two = theory.one, theory.two
    value = by * (p.mu - p.r if name == "premium" else getattr(p, name))
    if name in ("r", "premium"):
        r = value if name == "r" else p.r
        mu = p.mu + value - value / by
        p, two = p.replace(r=r, mu=mu), two.replace(r=r, mu1=mu, mu2=mu)
    else:
        names = [known for known in two.to_dict() if known.rstrip("12") == name]
        p = p.replace(**{name: value})
        two = two.replace(**{known: by * getattr(two, known) for known in names})
    return replace(theory, one=p, two=two), value


def of_parameters(theory: Theory) -> Iterator[Rerun]:
    """Each parameter in turn. The two cases with two states take the coarse grid."""
    quick = replace(theory, grids=COARSE._replace(points=theory.grids.points))
    for name, (choice, multiples) in PARAMETERS.items():
        for by in multiples:
            other, value = scaled(quick, name, by)
            cases = SOLVED if by in NEAR + FAR else (one_asset,)
            found = answers(other, (with_issues,) if name == "kappa" else cases)
            yield Rerun(choice, f"{value:.3g}", found)
    for gap in (0.001, 0.003):
        two = theory.two.replace(ell1=theory.one.ell + gap / 2, ell2=theory.one.ell - gap / 2)
        found = two_assets(replace(quick, two=two))
        yield Rerun("the gap between the two assets' costs", f"{gap:g}", found)
    for ratio in (0.8, 1.1, 1.3):
        yield Rerun("the ratio of the two jumps", f"{ratio:g}", unequal_jumps(theory, ratio))


def of_grids(theory: Theory) -> Iterator[Rerun]:
    for name, grids in (("coarser", COARSE), ("finer", FINE)):
        yield Rerun("the grid", name, answers(replace(theory, grids=grids), SOLVED))


def of_one_asset_checks(theory: Theory) -> Iterator[Rerun]:
    band, b = theory.band, theory.merton.leverage
    target = next(iter(theory_claims.roots(band, band.leverage_drift)), None)
    found = {"Figure 2": theory_claims.adjustment(band, b, target)}
    yield Rerun("the definition of the target", "the text's", found)
    for start in (0.9 * b, 1.1 * b):
        found = theory_claims.after_a_jump(theory, start)
        yield Rerun("the leverage before the jump", f"{start:.1f}", found)
    for step in (1.1, 2):
        found = {"Figure 2": theory_claims.cost_of(theory, b, step)}
        yield Rerun("the step between costs", f"×{step:g}", found)
    for cap in (0.25, 0.75):
        found = {"Section 3": theory_claims.regulation_of(theory, b, cap)}
        yield Rerun("the place of the requirement", f"{cap:g}", found)


def of_two_asset_checks(theory: Theory) -> Iterator[Rerun]:
    solved, ell = theory.two_assets, theory.two.market().ell
    found = {"Figure 3": theory_extensions.shape(solved.no_trade, ell)}
    yield Rerun("the axes of the region", "shares of the liquidation value", found)
    for filled in (0.85, 0.95):
        shape = theory_extensions.shape(theory_extensions.at_constant_debt(solved), ell, filled)
        found = {"Figure 3": {"A slanted region": shape["A slanted region"]}}
        yield Rerun("the threshold for a rectangle", f"{filled:g}", found)
    for tilt in (0.015, 0.06):
        found = theory_extensions.liquidation_rule(two_asset_rule(theory, tilt))
        yield Rerun("the tilt of the portfolios", f"{tilt:g}", found)


def of_algebra(seed: int) -> Iterator[Rerun]:
    for other in (seed + 1, seed + 2):
        found = identities.section_2(identities.random_system(other))
        yield Rerun("the seed of the random banks", str(other), {"Section 2": found})
    for banks in (10, 160):
        found = identities.section_2(identities.random_system(seed, banks))
        yield Rerun("the number of random banks", str(banks), {"Section 2": found})


def every(theory: Theory, seed: int) -> list[Rerun]:
    parts = (of_parameters, of_grids, of_one_asset_checks, of_two_asset_checks)
    return [*of_algebra(seed), *(rerun for part in parts for rerun in part(theory))]


def with_a_target(tried: list[Rerun]) -> tuple[int, int]:
    """How many sets that move a parameter by a quarter keep the target, and out of how many."""
    choices = {choice for choice, scales in PARAMETERS.values() if scales == NEAR}
    sets = [one.answers for one in tried if one.choice in choices and "Figure 2" in one.answers]
    return sum(found["Figure 2"]["A target by equation 18"].holds for found in sets), len(sets)
