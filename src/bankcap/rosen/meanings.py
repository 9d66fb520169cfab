"""What each result and diagnostic is, in words."""

from bankcap.rosen.parameters import BANK_1_SHARE

BY_BANK = {
    "SR": "{}'s part of systemic risk",
    "V": "{}'s value, per unit of equity",
    "share1": "share of {}'s portfolio in loans",
    "share2": "share of {}'s portfolio in safe bonds",
    "share3": "share of {}'s portfolio in risky bonds",
    "s2": "share of its safe bonds that {} sells in a crisis",
    "s3": "share of its risky bonds that {} sells in a crisis",
    "buffer": "{}'s spare capital, as a share of its requirement",
    "distressed_ratio": "{}'s capital ratio after a crisis",
}
_BEST = "average value of the best policy"
MEANINGS = {
    "kappa1": "capital requirement of bank 1",
    "kappa2": "capital requirement of bank 2",
    "phi": "penalty per unit of shortfall",
    "Psi": "fire-sale discount on risky bonds",
    "SR": "systemic risk: the banks' joint capital shortfall in a crisis",
    "V": "the banks' average value, per unit of equity",
    **{f"{name}_{b}": text.format(f"bank {b}") for name, text in BY_BANK.items() for b in (1, 2)},
    "residual": "the discount that sales cause, less Psi",
    "evaluations": "discounts that the search tried",
    "stable": "whether a small change in the discount dies away",
    "equilibria": "how many there are at this policy",
    "lowest_Psi": "the smallest discount among them",
    "highest_Psi": "the largest discount among them",
    "price_falls_to_zero": "whether risky bonds lose all their value",
    "net_shortfall": "systemic risk before its floor at zero",
    "phi_at_bound": "whether the penalty is at phi_min or phi_max",
    **{f"best_V_{family}": f"{_BEST} with surcharge = {family}" for family in BANK_1_SHARE},
    **{
        f"best_V_wider_{bound}": f"{_BEST} with {bound} loosened"
        for bound in ("phi_max", "phi_min", "kappa_max", "kappa_min")
    },
    "rests_on_bounds": "whether looser bounds allow a better policy",
}
