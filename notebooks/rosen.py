# %% [markdown]
# # Rosen (2018): can tighter capital rules make fire sales worse?
#
# Samuel Rosen, *Bank Capital Regulation and Systemic Risk in the Presence of Endogenous Fire
# Sales*, doctoral dissertation, University of North Carolina at Chapel Hill.
#
# A bank that is short of capital in a crisis can sell securities to repair its ratio. Its sales
# lower their price, which hurts every bank that holds them. So a stricter rule may cause the
# losses that it was meant to absorb. This notebook rebuilds the model and tests the
# dissertation's claims.

# %% tags=["parameters"]
starts = 30  # of the estimation in Appendix D
seed = 0  # of those starts
phi_max = 4.5  # the highest penalty that the regulator may set

# %%
import pandas as pd

from bankcap import filings, rosen, workspace
from bankcap.report import Report
from bankcap.rosen import estimation
from bankcap.rosen.exhibits import (
    claims,
    diagnostics,
    experiments,
    figures,
    policy_claims,
    reruns,
    tables,
    wrong_models,
)
from bankcap.rosen.exhibits.conclusions import conclusions
from bankcap.rosen.exhibits.evidence import Evidence
from bankcap.rosen.exhibits.real_banks import RealBanks
from bankcap.rosen.exhibits.runs import Study

report = Report("rosen")
report.open_with_claims()
report.omit("Figure 2.1", "A timeline of the model: nothing to compute.")
report.omit("Table C.1", "Definitions. They are in bankcap/filings/mappings/securities.csv.")

# %% [markdown]
# ## The model
#
# Per unit of equity, a bank holds $x_1$ of loans, $x_2$ of safe securities and $x_3$ of risky
# ones: the paper's assets 1, 2 and 3. Asset $i$ has a mean return $\mu_i$, a volatility $\sigma_i$
# and a risk weight $w_i$. Equity must be at least a share $\kappa$ of risk-weighted assets, so
# $\kappa \sum_i w_i x_i \le 1$. The rest is funded by debt, at a gross cost $R_D$.
#
# With probability $q$ a crisis destroys a share $\xi$ of loans, and the bank may sell amounts $y_2$
# and $y_3$ of its securities. Risky securities then fall in price by the discount $\Psi$. A seller
# bears only a share $\alpha$ of that fall, so a low $\alpha$ means a *fast* seller. Equity $e$ and
# risk-weighted assets $r$ end the crisis at
#
# $$e = 1 - \xi x_1 - \Psi (x_3 - y_3) - \alpha \Psi y_3,$$
#
# $$r = w_1 (1-\xi) x_1 + w_2 (x_2 - y_2) + w_3 (1-\Psi)(x_3 - y_3).$$
#
# The bank takes $\Psi$ as given. Its payoff $U$, in calm times or in a crisis, is the mean return
# on what it holds over the cost of debt, less $\gamma/2$ times the variance, where $\gamma$ is its
# risk aversion. It pays a penalty $\phi$ on each unit of *shortfall*, the equity that it lacks to
# meet its requirement. It maximises its value
#
# $$V = R_D + (1-q)\,U_{\text{calm}} +
# q \left[U_{\text{crisis}} - \phi \max(\kappa r - e, 0)\right].$$
#
# There are two banks, $b = 1, 2$. Bank 1 is fast and bank 2 slow. Each has its own equity $E^b$,
# speed $\alpha_b$ and requirement $\kappa_b$, and a *surcharge* is a higher requirement on one of
# them. Each unit sold lowers the price by the price impact $\psi_3$. Systemic risk $SR$ is the
# banks' joint shortfall against a fixed capital ratio $\zeta$:
#
# $$\Psi = \min\Big(\psi_3 \sum_b E^b y_3^b,\ 1\Big), \qquad
# SR = \max\Big(\sum_b E^b (\zeta r^b - e^b),\ 0\Big).$$
#
# Three of our readings fill a silence: the level of equity, a rule for choosing among equilibria
# and the regulator's bounds. One contradicts the print: our risk weights are 1, 0.2 and 0.5, which
# are those of eq. 3.1 rounded to one decimal. The readings and the tolerances were chosen after
# seeing the published numbers. So every result of the model is marked `inferred` in the
# [ledger](../docs/ledger.md), the list that sets each published result beside ours. The
# [errata](../docs/errata.md) give the evidence for each reading.
#
# One call solves the model. Here is the paper's initial policy, and any parameter can be changed by
# name, as in `rosen.solve(kappa1=0.12)`.

# %%
rosen.solve()

# %% [markdown]
# ## Tables 3.2 and 3.3: the calibration
#
# The parameters are inputs, apart from the price impact $\psi_3$, which is set to give the discount
# seen in 2008. The paper gives each bank a range of $\alpha$. The inner ends of the two ranges are
# a first test: they should be where bank 1 stops selling everything and bank 2 starts to sell.

# %%
p = rosen.calibrate(rosen.Parameters(phi_max=phi_max))
printed = report.published("Table 3.4")
study = Study(p, *printed.loc["Penalty", ["Optimal", "Restricted optimal"]])
report.compare("Table 3.2", tables.table_3_2(p), caption="Parameters measured in the data.")
report.compare("Table 3.3", tables.table_3_3_parameters(p), caption="Panel A: fitted parameters.")
highest, lowest = estimation.alpha_limits(p)
report.say(
    f"The price impact is ψ₃ = {p.psi3:.5f}. Before rounding inward, the selling pattern needs "
    f"α₁ ≤ {highest:.4f} and α₂ ≥ {lowest:.4f}."
)

# %%
by_speed = study.by_speed
report.compare("Table 3.3", tables.table_3_3_moments(by_speed), caption="Panel B: moments.")
report.claims("Table 3.3", claims.table_3_3(by_speed))

# %% [markdown]
# ## Figure 2.2 and the propositions: when a bank sells
#
# At a given holding, a bank sells more when the penalty, the requirement or the discount is higher,
# and when it is faster (Proposition 1). Look at how near the calibration lies to each threshold:
# bank 2 is on the verge of selling.

# %%
theory = study.theory()
figure = figures.figure_2_2(p, study.curves)
report.figure("Figure 2.2", figure, "Bank 2's sales at a fixed holding.")
report.claims("Figure 2.2", theory["Figure 2.2"])

# %% [markdown]
# Proposition 2 says that banks hold no *buffer*, or capital beyond the requirement, when a crisis
# is unlikely. Proposition 3 says that, below a bound, a larger discount means a larger loss. Its
# text measures the loss in the fire sale (eq. 2.11), and its proof nets out the capital that the
# smaller holding frees (eq. A.2). So only a fall in both counts against it. A bank that sells
# everything can hold so much less beforehand that both fall (right). They also fall for a bank that
# steps up its sales (left), which we do not count, as the proposition may mean sales to be held
# fixed. Both panels lie inside the bound.

# %%
figure = diagnostics.losses(study.responses)
report.figure("Losses and the discount", figure, "Where a larger discount means a smaller loss.")
report.claims("Section 2.2", claims.proposition_2(study.by_q))
report.claims("Section 2.4", theory["Section 2.4"])

# %% [markdown]
# Appendix B's three lemmas give a bank's sales, portfolio and buffer in closed form. We set each
# beside the exact solution, over a grid of policies, discounts and losses. The cases are split by
# whether the bank ends the crisis short of its requirement, as both banks do in Table 3.4.

# %%
report.claims("Appendix B", theory["Appendix B"])

# %% [markdown]
# ## There is more than one equilibrium
#
# A larger discount makes banks sell, and selling makes the discount larger. So the map from the
# expected discount to the one that results can cross the diagonal several times, which the paper
# does not discuss. Under the initial policy, no fire sale at all is also an equilibrium.
#
# We select the one that the market reaches from the discount of 2008, moving halfway to the
# resulting discount at each step. The same start serves every policy.

# %%
policies = study.policies
shown = {
    "Initial policy": p,
    "Both requirements at 10%": p.replace(kappa1=0.10, kappa2=0.10),
    "The paper's optimum": policies["Optimal"].parameters,
}
report.figure(
    "The fixed-point map", diagnostics.fixed_point_map(shown), "Each crossing is an equilibrium."
)
report.table("All equilibria", tables.equilibria(shown), "At the three policies above.")

# %% [markdown]
# ## Figure 3.3: a slightly higher penalty raises systemic risk
#
# This is the first main result. A small rise tips bank 2 into selling, and the discount nearly
# doubles. A large rise makes both banks hold less of the risky asset, and risk falls.

# %%
small, large = study.small, study.large
points = printed[["Initial", "Only optimal penalty"]]
points = points.set_axis([p.phi, study.phi_optimal], axis="columns")
report.figure(
    "Figure 3.3a",
    figures.tightening(small, small["phi"], figures.PENALTY, points[[p.phi]]),
    "Small rises in the penalty.",
)
report.figure(
    "Figure 3.3b",
    figures.figure_3_3b(small, large, points),
    "Large rises in the penalty. The axis is stretched so that the first small rise still shows.",
)
report.claims("Figure 3.3", claims.figure_3_3(small, large))

# %% [markdown]
# ## Figure 3.4: higher requirements lower it, almost everywhere
#
# Banks meet a higher requirement with new equity. Raising both requirements also tips bank 2 into
# selling. The paper reports that aggregate risk still falls there; on a fine grid it rises a
# little. Raising only bank 1's requirement avoids the switch.

# %%
both, one = study.requirements
points = printed[["Initial"]].set_axis([100 * p.kappa0], axis="columns")
report.figure(
    "Figure 3.4a",
    figures.tightening(both, 100 * both["kappa1"], "Requirement of both banks (%)", points),
    "Raising both requirements.",
)
report.figure(
    "Figure 3.4b",
    figures.tightening(one, 100 * one["kappa1"], "Requirement of bank 1 (%)", points),
    "Raising bank 1's requirement alone.",
)
report.claims("Figure 3.4", claims.figure_3_4(both, one))

# %% [markdown]
# ## Table 3.4: four policies
#
# The regulator maximises the average of the two banks' values, subject to zero systemic risk. This
# table takes each penalty as printed and solves for the requirement that removes the risk. The next
# section asks whether those policies are the best.

# %%
report.compare("Table 3.4", tables.table_3_4(policies), caption="Policies and their outcomes.")

# %% [markdown]
# **A diagnostic, outside the ledger.** The small gaps have a likely cause. With $\psi_3$ rounded to
# 0.15 they vanish, but the initial discount then misses the printed 0.1558. That value was picked
# after seeing the gaps, so it is a fit. The ledger keeps the paper's stated procedure. The last row
# shows why we take the risk weights to be 1, 0.2 and 0.5, and not those of the paper's eq. 3.1.

# %%
economies = {
    "ψ₃ by the paper's procedure": p,
    "ψ₃ = 0.15 (a fit)": p.replace(psi3=0.15),
    "Risk weights of eq. 3.1": experiments.with_printed_weights(p),
}
readings = {
    name: experiments.four_policies(economy, study.phi_optimal, study.phi_restricted)
    for name, economy in economies.items()
}
fit = tables.agreement(readings, printed)
report.table("Readings compared", fit, "The 32 outcomes of Table 3.4 under three readings.")

# %% [markdown]
# **As printed.** With the risk weights of eq. 3.1, Tables 3.3 and 3.4 score as follows.

# %%
report.as_printed(wrong_models.as_printed(study), "The risk weights are those of eq. 3.1.")

# %% [markdown]
# ## The best policy depends on the regulator's bounds
#
# The paper states no bounds. Ours let neither tool be looser than it was initially, and cap the
# penalty at `phi_max`, set above. We chose them after seeing the results. Within them the paper's
# policy is the best surcharge on bank 1. Every row below uses these same bounds.
#
# For each penalty, and each way to split the rise in requirements between the banks, find the least
# rise that removes systemic risk. The paper's optimum is the peak along the top edge of the map.
# Look also at the bottom edge, where the surcharge falls on the *slow* bank.

# %%
best = study.best
figure = diagnostics.welfare_map(experiments.zero_risk_map(p), best, printed)
report.figure("Value of zero-risk policies", figure, "The regulator's objective.")
report.claims("Section 3.3", study.optimum() | study.trade_offs())

# %% [markdown]
# The table solves each policy a second time with cvxpy, a general solver, and counts its
# equilibria. Its first three rows are the best within our bounds. The rest show how the ranking
# changes under wider ones.

# %%
outside = experiments.beyond_the_bounds(p, study.phi_optimal)
report.table("Rival policies", tables.rival_policies(best | outside), "Each removes systemic risk.")

# %% [markdown]
# So the printed policy is not the best, but no other wins under all bounds. The slow bank is the
# cheaper one to surcharge at moderate penalties, and the fast bank at a penalty of 5.4. At 6, no
# surcharge is needed. Those last two results rest on buffers that banks hold of their own accord,
# and the paper works with none. The slow bank's win needs no buffer.
#
# Why does any surcharge win at moderate penalties? A bank's value per unit of equity falls roughly
# as $1/\kappa$, which is convex. The plain average of eq. 3.4 therefore favours unequal
# requirements, even for identical banks. The table's last column departs from the paper and weights
# by equity. There the fast bank is the cheaper one to surcharge, and equal requirements beat both.
#
# ## Figure 3.5: the surcharge on bank 1 across speeds
#
# This figure keeps to the paper's family of policies. The paper does not give its grid, and the one
# value of $\alpha_2$ that its text names is 0.70. So the verdicts start there. We also draw 0.66,
# the end of Table 3.3's range, where two of the statements fail. The best penalty is mostly the one
# that just drives bank 2 out of the risky asset, so it falls as bank 2 gets slower. The text says
# that it rises.

# %%
fast, slow = (experiments.optimal_by_speed(p, family) for family in ("bank1", "bank2"))
edge = experiments.optimal_by_speed(p, "bank1", speeds2=experiments.ALPHA2[:1])
figure = figures.figure_3_5(p, pd.concat([edge, fast]))
report.figure("Figure 3.5", figure, "The best surcharge on bank 1, by speed.")
said = policy_claims.figure_3_5(p, fast) | policy_claims.surcharge_by_speed(fast, slow)
report.claims("Figure 3.5", said)

# %% [markdown]
# ## Appendix C: who sold in 2008?
#
# The two banks of the model come from a fact: in the last quarter of 2008, only the largest banks
# sold risky securities. Filings do not report sales, but they give each holding's cost $AC$ and
# fair value $FV$. Cost moves only with trades, so in quarter $t$ the share sold $s$ and the fall in
# price are
#
# $$s_t = 1 - \frac{AC_t}{AC_{t-1}}, \qquad \Psi_t = 1 - \frac{FV_t}{(1 - s_t)\,FV_{t-1}}.$$
#
# The trading book has no cost, so it is given the price change of all banks' securities books.
#
# The paper's filings for that quarter earn verdicts [if you have them](../docs/rosen.md). What is
# always here is a **retest**: the same check on other real data, which earns no verdict. It uses
# the Call Reports, which all commercial banks file each quarter. These give one carrying amount for
# each type, such as asset-backed securities (ABS), so a "sale" includes any fall in price. They
# have little of the trading book, and do not split mortgage-backed securities (MBS) by issuer. The
# rows that need that split are left out.
#
# Figure 3.1 sorts securities into risky and safe by their returns in that quarter. Table 3.1 then
# measures sales of each type. A number holds only to the printed digit, which another sample will
# seldom meet: compare the signs and the sizes.

# %%
panel = filings.load_panel(workspace.panel_folder())
evidence, real = Evidence(report, panel), RealBanks(report, beside_own=not panel.simulated)
evidence.figure_3_1()
evidence.table_3_1()
real.table_3_1()

# %% [markdown]
# Figure 3.2 splits the sales by size. In the paper the largest banks sold, though they were no more
# distressed than the rest, which is why it takes them to be faster. In the Call Reports, the
# largest group is the main bank of each of the paper's seven holding companies. Look at how much
# of its result is one bank's.

# %%
evidence.figure_3_2()
real.figure_3_2()
report.say(real.finding())

# %% [markdown]
# ## Appendix D: what the filings say of the parameters
#
# Portfolio shares before the crisis are the targets of the calibration. Charge-offs, or loans
# written off, give the loss $\xi$: it is their excess in 2008–2010 over the usual rate. The model
# above keeps the printed values, whatever is measured here. The retests have only the share of
# loans, and charge-offs only on business loans, which also suffered in 2002.

# %%
evidence.table_d_1()
real.table_d_1()
evidence.figure_d_1()
real.figure_d_1()

# %% [markdown]
# The model has banks meet a higher requirement with new equity, and not by shrinking. The paper's
# evidence is that ratios of tier 1 capital, the regulators' measure of equity, rose after 2006
# while risk-weighted assets grew, and that the largest banks kept their share of assets. The retest
# has the FR Y-9C filings of five of the seven largest holding companies, and five of the next
# group. Ten banks cannot give shares of the industry.

# %%
evidence.figure_d_2()
real.figure_d_2()
evidence.section_d_1()
evidence.figure_d_3()

# %% [markdown]
# **A check of the method, on made-up banks.** Simulated filings have both cost and fair value, with
# sales planted for each bank. The measures above should find them.

# %%
evidence.recovery()

# %% [markdown]
# ## The data do not pin down the parameters
#
# Eight parameters are chosen to bring six portfolio shares near the data, given that only bank 1
# sells. The *loss* is the sum of the squared gaps (eq. D.1). Each bank's shares sum to one, so
# there are four independent targets. Bank 1's printed targets sum to only 0.976, so no fit is
# perfect, and the loss has a floor above zero. We run that estimation from the printed values and
# from random points. Its results enter no other exhibit.

# %%
fits = rosen.estimate(p, starts=starts, seed=seed)
floor = estimation.least_loss()
at_floor = [each for each in fits if each.loss < floor + estimation.AT_FLOOR]
rank = int((estimation.singular_values(p) > 1e-6).sum())
report.table("Estimates", tables.estimates(p, at_floor), "The range of equally good estimates.")
report.claims("Section D.2", claims.section_d_2(p, fits))
report.say(
    f"{len(at_floor)} of {starts} starts reach the floor of {floor:.5f}, each at a "
    f"different point. At the printed values the Jacobian of the shares has rank {rank}, so "
    f"{len(estimation.BOUNDS) - rank} directions in the parameters leave the fit unchanged."
)

# %% [markdown]
# Each panel holds one parameter fixed and estimates the rest. Where the line lies flat on the
# floor, the data cannot tell those values apart. A high point or a cross means only that our search
# found no better.

# %%
profiles = experiments.loss_profiles(at_floor)
report.figure(
    "Identification", diagnostics.identification(p, at_floor, profiles), "Profiles of the loss."
)

# %% [markdown]
# ## Sections 4.3 to 4.5: three newer tools
#
# The paper discusses these without solving them. A **stress test** makes a bank choose its
# portfolio as if the penalty were higher. The penalty that it faces in a crisis does not change, so
# it has no more reason to sell.

# %%
report.claims("Section 4.3", claims.section_4_3(study.stress_tests()))

# %% [markdown]
# A **countercyclical buffer** of $\eta$ is required before a crisis and released in it. It adds
# capital without adding to the urge to sell, and a large enough one ends the fire sale. That
# follows the paper's prose. Its eq. 4.1 has $\eta$ in the crisis too, which makes it the plain
# requirement drawn beside it.

# %%
report.figure(
    "Countercyclical buffer",
    diagnostics.countercyclical_buffer(study.buffer, both),
    "A buffer against a plain requirement of the same size.",
)
report.claims("Section 4.4", claims.section_4_4(study.buffer))

# %% [markdown]
# A **liquidity rule** makes safe securities at least a share $\ell$ of assets, at both dates. It
# lowers risk slowly until banks hold too little of the risky asset to sustain a fire sale.

# %%
report.figure(
    "Liquidity rule",
    diagnostics.liquidity_rule(study.rule, large),
    "The rule, and its cost beside the penalty's.",
)
report.claims("Section 4.5", claims.section_4_5(study.rule, study.penalty_alone))

# %% [markdown]
# ## Would a wrong model have matched too?
#
# Each table is answered again with one parameter 20% too high, or from the wrong column. A match
# means more if these wrong models lose it.

# %%
report.mutate(wrong_models.mutants(study))

# %% [markdown]
# ## The claims, and whether they survive our choices
#
# The paper's statements are checked again at other values of each choice that is ours: the
# regulator's bounds, the risk weights, the rule of selection, the grids and the thresholds of the
# checks. [The ranges](../docs/rosen.md#our-choices) are listed in the docs.

# %%
tried = reruns.every(study, fast, edge, seed)
report.conclude(conclusions(best, outside), tried)

# %% [markdown]
# ## What reproduced, and what did not

# %%
alone = outside[experiments.PENALTY_ALONE]
on_1, on_2, matched = best["bank1"], best["bank2"], fit["Cells to the printed digit"]
high_1, high_2 = (outside[f"Penalty of 5.4, surcharge on bank {b}"] for b in (1, 2))
ranking = (
    f"With the penalty capped at {phi_max:g}, banks' average value is {on_1.V:.4f} with a "
    f"surcharge on the fast bank and {on_2.V:.4f} on the slow one. At a penalty of 5.4 it is "
    f"{high_1.V:.4f} and {high_2.V:.4f}. A penalty of 6 alone gives {alone.V:.4f}. "
    "At those two penalties banks hold voluntary buffers, where the paper works with none."
)
report.findings(
    main=[
        f"The fire-sale channel reproduces: raising the penalty from {p.phi:.3f} to "
        f"{small['phi'].iloc[-1]:.3f} moves systemic risk from {small['SR'].iloc[0]:.3f} to "
        f"{small['SR'].iloc[-1]:.3f}. Of Table 3.4's 32 outcomes, {matched.iloc[0]} match to the "
        f"printed digit, and none is off by more than {fit.iloc[0, 2:].max():.3f}. That needs "
        f"rounded risk weights: with the paper's formula for them, {matched.iloc[-1]} match.",
        f"The best policy depends on bounds that the paper does not state. {ranking}",
        f"The initial policy has {len(rosen.all_equilibria(p))} equilibria, one with no fire sale. "
        "The paper does not discuss this, so the results rest on an inferred rule of selection.",
        f"The calibration is not identified: {len(at_floor)} different parameter sets fit the "
        f"paper's targets with a loss of {fits[0].loss:.4f}, against {estimation.loss(p):.4f} for "
        "the printed set.",
        real.finding(),
    ],
    level="About 15% for the largest banks and 8% for the rest, with a far higher penalty for "
    "falling short; 11% if all banks must hold the same.",
    holder="The banks that can sell fastest in a fire sale, which are the largest.",
    outcome=f"The paper's policy needs {policies['Optimal'].parameters.kappa1:.1%} here too. "
    f"Whether a surcharge is best, and on whom, rests on bounds that it does not state. {ranking}",
)
report.finish()
