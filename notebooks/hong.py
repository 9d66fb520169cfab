# %% [markdown]
# # Hong (2016): which banks in a network should hold the capital?
#
# Jong Soo Hong, *Optimal Capital Requirements in Financial Networks with Fire Sales*, doctoral
# dissertation, Duke University.
#
# A bank's capital protects its creditors, their creditors, and everyone who holds the assets that
# it would otherwise dump. The thesis asks for the least capital, bank by bank, that keeps the whole
# system's losses in check.

# %% tags=["parameters"]
seed = 0
scenarios = 1000  # a multiple of 10
networks = 3  # for each number of creditors, in Figures 5.3 and 5.4
draws = 3  # of the core–periphery network
gap = 1e-6  # in the experiments on networks
node_limit = 3000  # in each search behind Figure 4.5

# %%
from dataclasses import replace

import numpy as np

from bankcap.hong import generators
from bankcap.hong.exhibits import (
    claims,
    counterexamples,
    figures,
    five_banks,
    propositions,
    reruns,
    splits,
    structure,
)
from bankcap.hong.exhibits.conclusions import conclusions
from bankcap.hong.exhibits.networks import capital_network
from bankcap.hong.exhibits.trials import Trials
from bankcap.report import Report

report = Report("hong")
report.open_with_claims()

# %% [markdown]
# ## The model
#
# Bank $i$ owes $\bar p_i$ in all, a share $\pi_{ij}$ of it to bank $j$. It invests its capital
# $c_i$ and its net borrowing $b_i$ at a gross return $R_i$. There are $N$ banks, and $K$ scenarios
# for the returns. In each, a bank's assets $a_i$ and its payment $p_i$ are the greatest solution of
#
# $$a_i = R_i (b_i + c_i) + \sum_k \pi_{ki}\, p_k, \qquad p_i = \min(\bar p_i,\ a_i).$$
#
# Finding it is called *clearing*. Systemic risk is the conditional value at risk (CVaR): the mean
# of unpaid debt, $\sum_i (\bar p_i - p_i)$, in the worst share $\alpha$ of scenarios, which we call
# the *tail*. The regulator either meets a limit $\gamma$ on it or puts a price $\lambda$ on it:
#
# $$\min_{c \ge 0} \sum_i c_i \ \text{ subject to } \text{CVaR}_\alpha \le \gamma,
# \qquad \text{or} \qquad \min_{c \ge 0} \sum_i c_i + \lambda\, \text{CVaR}_\alpha.$$
#
# There are two kinds of friction. With **default costs**, bank $i$ loses a share $\beta_{ij}$ of
# its assets when bank $j$ fails. That is its own failure if $j = i$, and *cross default* otherwise.
# With **fire sales**, capital is cash, and banks sell their other assets to pay. Each unit sold
# lowers the price $q$ by the price impact $\theta$, so $q = 1 - \theta \times \text{units sold}$.
#
# ## Chapters 3 and 4: the programs find optimal capital
#
# The thesis's data on five banks are not public. So here, and through Figure 5.2, we use a
# **made-up stand-in**: debts from 1,500 down to 500, a fifth of them owed to the other four banks,
# and normal returns with mean 1.03, deviation 0.05 and correlation 0.5. It shows how the methods
# behave. It earns no verdict in the ledger.
#
# First, each program as the thesis states it, in cvxpy, at $\lambda = 3$ and $\alpha = 0.25$. Its
# optimum, the cost of its capital found by clearing, and our fast method should all agree. LP is a
# linear program, and MIP a mixed-integer one.

# %%
network, returns = generators.five_bank_stand_in(np.random.default_rng(seed), scenarios)
made_up = five_banks.SOURCE
agreement = five_banks.programs_beside_fast_methods(network, returns)
report.table("Programs and fast methods", agreement, "Three routes to each optimum.", made_up)

# %% [markdown]
# The numbered results are general, so any network can test them. Each is tried on small random
# networks against a second method, such as listing every set of failed banks. Those that find
# payments, bounds or capital hold. Two side remarks do not: the plain iteration need not end in $N$
# steps, and an optimum's payments outside the tail need not be the equilibrium.

# %%
trials = Trials(seed=seed)
checked = propositions.on_random_networks(trials) | propositions.steps() | propositions.payments()
for section, results in propositions.by_section(checked).items():
    if section < "Section 5":
        report.claims(section, results)

# %% [markdown]
# ## Figures 4.1 and 4.2: Algorithm 1 needs few rounds
#
# With cross default ($\beta_{ii} = 0.06$, $\beta_{ij} = 0.01$) the integer program is too large to
# solve whole. Algorithm 1 solves it on the worst 5% of scenarios, which bounds the optimum from
# below, and clears all scenarios at that capital, which bounds it from above. Then it adds the new
# worst scenarios. The thesis finds gaps only at low $\lambda$, and closes them in one more round.

# %%
rounds = five_banks.algorithm_1(network, returns, np.linspace(1, 5, 10))
report.figure("Figure 4.1", figures.figure_4_1(rounds), "Bounds from the first round.", made_up)
report.figure("Figure 4.2", figures.figure_4_2(rounds), "Bounds from later rounds.", made_up)
report.table("Rounds of Algorithm 1", rounds, "The numbers behind both figures.", made_up)
first = rounds[rounds["Round"] == 1]
report.say(
    f"On the stand-in the first round leaves a gap at {(first['Gap (%)'] > 0).sum()} of ten values "
    f"of λ, of {first['Gap (%)'].max():.1f}% at most. No run takes more than "
    f"{rounds['Round'].max()} rounds."
)
for exhibit in ("Section 4.6", "Figure 4.1", "Figure 4.2"):
    report.needs_data(exhibit, five_banks.MISSING)

# %% [markdown]
# ## Figure 4.3: cross default raises capital
#
# The thesis limits risk to 5% of total debt, by searching over $\lambda$. Risk jumps as $\lambda$
# moves, so such a search can miss the optimum; we impose the limit directly. That limit barely
# binds on the stand-in without frictions, so we also show 2%.

# %%
cross = five_banks.capital_by_bank(network, returns, five_banks.CROSS_DEFAULT)
report.figure(
    "Figure 4.3", figures.capital_by_bank(cross, "cross default"), "Capital by bank.", made_up
)
report.needs_data("Figure 4.3", five_banks.MISSING)

# %% [markdown]
# ## Figures 4.4 and 4.5: bounds under expected loss
#
# When risk is the mean over all scenarios, none can be dropped. For an upper bound the thesis tries
# the frictionless optimum at a higher price of risk, $\hat\lambda$. For a lower bound it lets each
# of ten groups of scenarios choose its own capital, and then adds a gradient penalty on that
# foresight. A group's search that reaches the limit on nodes gives the bound that it has proven by
# then.

# %%
bounds = five_banks.expected_loss(network, returns, [1, 2, 3, 4, 5], node_limit)
report.figure("Figure 4.4", figures.figure_4_4(bounds), "The best frictionless price.", made_up)
report.figure("Figure 4.5", figures.figure_4_5(bounds), "Upper and lower bounds.", made_up)
report.table("Expected loss bounds", bounds, "The numbers behind both figures.", made_up)
room = bounds["Approximate solution"] - bounds["Groups"]
closed = (bounds["Groups with penalty"] - bounds["Groups"]) / room
report.say(
    "The thesis reports that the penalty narrows the gap a great deal. On the stand-in it closes "
    f"between {closed.min():.0%} and {closed.max():.0%} of it."
)
for exhibit in ("Figure 4.4", "Figure 4.5"):
    report.needs_data(exhibit, five_banks.MISSING)

# %% [markdown]
# ## Chapter 5: the first fire-sale program is right, and its tractable forms are not
#
# Program 5.2 (Lemma 5.1.1) ties the price to what banks *must* sell to pay their debts. It forces
# sales and finds the equilibrium, but it is not convex. The later programs tie the price to the
# payments that the program *chooses*, and they maximise the value of assets, which selling lowers.
# So a lone bank that owes 80 and holds 100 units pays nothing, and the price stays at 1. Maximising
# payments cures that case, but the program can still hold back one failed bank's sales to help
# another.
#
# The appendix's eq. A.69 extends 5.2 to several assets, and forces sales too. Our program follows
# it, in a form that a solver can take: banks sell *at least* what their rule demands. The
# [errata](../docs/errata.md#the-later-fire-sale-programs-reward-not-selling) give its rows.

# %%
cases = counterexamples.fire_sale_cases()
report.table("Counter-examples", counterexamples.table(cases), "Payments and prices, three ways.")
checked |= propositions.fire_sale_programs(cases)
for section, results in propositions.by_section(checked).items():
    if section > "Section 5":
        report.claims(section, results)

# %% [markdown]
# One counter-example refutes a general statement, but does not say how often it fails. This count
# on random networks decides no verdict.

# %%
at_random = propositions.fire_sale_programs_at_random(trials)
report.table("Programs on random networks", at_random, "How often each program is right.")

# %% [markdown]
# ## Figures 5.1 and 5.2: fire sales raise capital
#
# All debt falls due at once, so banks sell heavily even in good scenarios. With the thesis's
# $\theta = 1.5 \times 10^{-5}$, the stand-in's prices fall by about 6%.

# %%
frontier = five_banks.frontier(network, returns, np.arange(25, 251, 25))
report.figure("Figure 5.1", figures.figure_5_1(frontier), "Capital against risk.", made_up)
selling = five_banks.capital_by_bank(network, returns, five_banks.FIRE_SALES)
report.figure(
    "Figure 5.2", figures.capital_by_bank(selling, "fire sales"), "Capital by bank.", made_up
)
for exhibit in ("Figure 5.1", "Figure 5.2"):
    report.needs_data(exhibit, five_banks.MISSING)

# %% [markdown]
# ## Table 5.1, and Figures 5.3 and 5.4: a few creditors are enough
#
# From here on the thesis simulates its networks, so we can follow it. Each of 20 banks splits a
# fifth of its debt over $d_g$ others on average. Table 5.1 disagrees with the text beneath it on
# $\theta$; we use the text's formulas, $\theta = 1/(3\sum \bar p_i)$ and
# $\gamma = 0.2 \sum \bar p_i$.

# %%
report.compare("Table 5.1", structure.table_5_1(seed, scenarios), caption="Fixed parameters.")
runs = structure.diversification(seed, scenarios, networks, gap)
risk = figures.by_creditors(runs, "Risk", "10% CVaR without capital")
report.figure("Figure 5.3", risk, "Risk against diversification.")
report.claims("Figure 5.3", claims.figure_5_3(runs))

# %%
capital = figures.by_creditors(runs, "Capital", "Optimal capital")
report.figure("Figure 5.4", capital, "Capital against diversification.")
report.claims("Figure 5.4", claims.figure_5_4(runs))

# %% [markdown]
# ## Figures 5.5 and 5.6: the core–periphery ratios do not reproduce
#
# Ten core banks and 90 periphery banks owe 1,000 in all. The thesis reports mean capital ratios of
# 19.45% and 17.62% with one asset, and 16.60% and 13.70% with two. Its other parameters are those
# of Table 5.1. The ledger takes the text's formulas, one of which contradicts that table's
# $\theta$. That a fifth of debt is owed to banks fills a silence.
#
# With one asset, the text's loose limit, $\gamma = 200$, puts the capital in the periphery. The
# table's $\gamma = 20$ is that limit in percent of debt. Read as money, it gives about the
# published level, but in the other order.

# %%
model = structure.CorePeriphery(seed, scenarios, draws, gap)
limits = {f"γ = {gamma}": replace(structure.ONE_ASSET, gamma=gamma) for gamma in (200, 50, 20)}
one = model.every(structure.ONE_ASSET)
panels = {"The text's limit, γ = 200": one, "The table's, γ = 20": model.first(limits["γ = 20"])}
figure = figures.ratios_by_bank(panels, report.published("Figure 5.5")[""])
report.figure("Figure 5.5", figure, "One asset, on the first network drawn.")
report.compare("Figure 5.5", structure.group_means(one), caption="Means over all draws.")
report.claims("Figure 5.5", claims.figure_5_5(one))

# %% [markdown]
# The total is pinned down far better than its split. Allow a little more capital than the least,
# and move as much as possible to one group. Clearing confirms that each of these meets the limit,
# so the true ranges are at least this wide.

# %%
ends = {name: splits.ends(model.solution(reading)) for name, reading in limits.items()}
caption = "Mean capital in percent of debt, with one asset, on the first draw."
report.table("Near-optimal splits", splits.table(ends), caption)

# %% [markdown]
# With two assets, the printed price impacts are so small that no bank needs any capital. Their
# [digits suggest](../docs/errata.md#the-two-price-impacts) a size a thousand times larger.
# At that size they break the thesis's Assumption 1, that selling more always raises more. But its
# program for capital, 5.28, can still be solved, with the constraints of 5.15. It is slow, so we
# take the first 200 scenarios and keep the 30 in which sales can raise least. This is a diagnostic,
# outside the ledger.

# %%
two, steep = model.every(structure.TWO_ASSETS), model.by_program(structure.TWO_ASSETS.times(1000))
panels = {"The printed price impacts": two, "A thousand times those, in program 5.28": steep}
figure = figures.ratios_by_bank(panels, report.published("Figure 5.6")[""])
report.figure("Figure 5.6", figure, "Two assets, on the first network drawn.")
report.compare("Figure 5.6", structure.group_means(two), caption="Means over all draws.")
report.claims("Figure 5.6", claims.figure_5_6(one, two))

# %%
caption = "Mean capital in percent of debt at γ = 200. The optimum's split is not unique."
report.table("A thousand times the price impacts", structure.by_draw(steep), caption)

# %% [markdown]
# ## Figures 5.7 and 5.8: links matter once banks need capital
#
# So far links have been *tiered*: likely within the core, and rare within the periphery. Now make
# them *even*, each with the probability 0.1. At the printed parameters capital stays at zero, which
# is what the ledger records. The figures take $\gamma = 20$ and 400 times the price impacts, about
# the most that Assumption 1 allows.

# %%
printed = [model.first(structure.TWO_ASSETS, even) for even in (False, True)]
shown = [model.first(structure.TWO_ASSETS_SHOWN, even) for even in (False, True)]
ours = "a simulated network at γ = 20 and 400 times the printed price impacts."
network_figure = capital_network(model.solution(structure.TWO_ASSETS_SHOWN))
report.figure("Network", network_figure, "Banks 1 to 10 are the core.", ours)
report.figure("Figure 5.7", figures.figure_5_7(*shown), "Two sets of links.", ours)
report.claims("Figure 5.7", claims.figure_5_7(*printed))

# %%
figure = figures.figure_5_8(*shown, report.published("Figure 5.8").iloc[0, 0])
report.figure("Figure 5.8", figure, "The changes in Figure 5.7.", ours)
report.compare("Figure 5.8", claims.largest_change(*printed), caption="At the printed parameters.")

# %% [markdown]
# ## Do the verdicts depend on our choices?
#
# Each choice that is left to us is rerun over [a stated range](../docs/hong.md#our-choices).
# No published number is matched, other than inputs, so there is no match for a wrong model to keep.

# %%
tried = [
    *reruns.of_propositions(trials),
    *reruns.of_diversification(seed, scenarios, networks),
    *reruns.of_core_periphery(model, steep, ends["γ = 200"]),
    *reruns.of_words(runs, model),
]
report.table("Readings of the parameters", model.table(), "Mean capital in percent of debt.")
report.as_printed(reruns.as_printed(model), "With Table 5.1's θ, not the text's formula.")
report.conclude(conclusions(at_random), tried)

# %% [markdown]
# ## What reproduced, and what did not

# %%
means, text = runs.groupby("Creditors").mean(), structure.group_means(one)
true = sum(claim.holds for claim in checked.values())
report.findings(
    main=[
        f"Of {len(checked)} general statements checked, {true} hold, including the programs for "
        "optimal capital without frictions and with default costs, and Algorithm 1.",
        "The first fire-sale program finds the equilibrium. Its tractable forms can miss it, as "
        "they gain by leaving debts unpaid. We give counter-examples and a corrected program.",
        f"Diversification reproduces: optimal capital falls from {means['Capital'][1]:.1f}% of "
        f"debt with one creditor a bank to {means['Capital'][3]:.1f}% with three, and is "
        f"{means['Capital'].iloc[-1]:.1f}% with nineteen.",
        "The core–periphery ratios do not reproduce under any reading tried. Whether the core "
        "holds more depends on the risk limit and the price impacts, which are in doubt.",
        "The results on five real banks cannot be checked, since the data are not public.",
    ],
    level="No one level: the least that meets a limit on systemic risk. In its core–periphery "
    "examples, 14% to 19% of debt.",
    holder="The core of the network, above all when it holds the less liquid assets.",
    outcome=f"The text's formulas give the core {text['Core']:.1f}% and the periphery "
    f"{text['Periphery']:.1f}%. Other readings of its parameters put the core ahead.",
)
report.finish()
