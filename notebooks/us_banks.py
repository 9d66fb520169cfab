# %% [markdown]
# # US banks: how much capital does the system need, and who should hold it?
#
# [Hong](hong.ipynb) sets each bank's capital from the risk of the whole network, but his five banks
# are not public. [Duarte and Eisenbach](duarte_eisenbach.ipynb) rank real asset classes by how far
# selling moves their price. Here the two are joined on the largest US bank holding companies.
#
# **This is research, not supervisory advice.** The balance sheets are real. The debts between banks
# are estimated, and the scenarios are modelled. No figure here says what a bank should hold.

# %% tags=["parameters"]
# The table of assumptions, below, says what each means.
date = "2024Q1"
share = 1.0
severity = 1.0
dispersion = 1.0
comovement = 1.0
yields_since = 1985
short_duration = 0.5
medium_duration = 3.0
long_duration = 6.0
mortgage_duration = 0.0
marked = 1.0
income = 0.0
tail = 0.05
risk_price = 2.0
default_cost = 0.1
price_impact = 1.5
scenarios = 2000
seed = 0

# %%
from bankcap import derived
from bankcap.report import Report
from bankcap.us_banks import Assumptions
from bankcap.us_banks.exhibits import conclusions, figures, prose, retests, tables
from bankcap.us_banks.exhibits.stored import Stored

settings = {name: globals()[name] for name in Assumptions().to_dict()}
stored, five = Stored.load(settings), derived.load("us_banks", "five_largest", settings)
found, source = conclusions.conclude(stored), stored.source()
report, text = Report("us_banks", retests_of="hong"), prose.Prose(stored, found)

# %% [markdown]
# ## Findings

# %%
report.findings(main=text.findings())
caption = "A conclusion survives if it holds in every run, as one assumption at a time is changed."
if not stored.data.stale:
    report.table("Conclusions", conclusions.verdicts(found), caption, fold=False)

# %% [markdown]
# ## The model
#
# Each bank keeps the debt on its balance sheet, and we choose its capital $c_i$. In each scenario
# the banks' assets gain or lose, all debts fall due, and a bank that cannot pay passes its
# shortfall on to its creditors. *Risk* is the mean of unpaid debt in the worst share $\alpha$ of
# scenarios (`tail`). With a price of risk $\lambda$ (`risk_price`), optimal capital minimises the
#
# $$\text{cost} = \sum_i c_i + \lambda \times \text{risk}.$$
#
# The *gap* is the most that better capital could save, as a share of the cost. It is proven, for
# the scenarios that were drawn. There are three models:
#
# - With **no frictions**, a failed bank pays all that it has.
# - With **default costs**, it first loses a share of its assets.
# - With **fire sales**, banks sell assets to pay, the most liquid first, and each sale lowers the
#   price for all. The classes' price impacts are in Duarte and Eisenbach's proportions. Their level
#   is Hong's one price impact, which we read as that of corporate bonds for each billion sold.
#
# ### Banks and networks
#
# The banks are those that file both the FR Y-9C, a balance sheet, and the FR Y-15, which has their
# total assets and liabilities within the financial system. Who owes whom is not public, so we
# [estimate it](../docs/us_banks.md#a-network-from-totals) twice. **Maximum entropy** spreads debts
# evenly, which tends to understate contagion. **Minimum density** uses few links, which tends to
# overstate it. The totals include funds, insurers and foreign banks, so they overstate both
# networks: `share` cuts them down.
#
# ### Scenarios
#
# A scenario lasts nine quarters, as the Federal Reserve's stress test does. Bank $i$ loses
#
# $$L_i\,(z\,u_i - \bar z) + D_i\,\Delta y,$$
#
# less its `income`.
#
# - $L_i$ is its loss on loans and trading at the stress test's severely adverse rates, which we
#   take to be the same for all banks.
# - $z$ is the credit cycle: charge-offs on business loans over nine quarters, as a share of the
#   worst such run. Margins cover its mean, $\bar z$.
# - $u_i$ is the bank's own luck. It is lognormal with mean 1, and as dispersed as banks' loss rates
#   are in the stress test.
# - $\Delta y$ is the change in the five-year Treasury yield, less its mean. $D_i$ is the sum of the
#   bank's securities times their durations. Hedges, and the value of cheap deposits, are left out.
#
# $z$ and $\Delta y$ have their historical distributions and rank correlation. Capital is fitted to
# one draw of scenarios, and rules are compared on 10,000 *fresh* ones.

# %%
report.say(text.inputs())
report.table("Loss rates", tables.loss_rates(stored), "Over nine quarters, at the cycle's worst.")
report.table("Assumptions", tables.assumptions(stored), "Each is a key in params.yaml.", fold=False)

# %% [markdown]
# ## Optimal capital
#
# Compare the models, and then the two networks within each. Where the risk on fresh scenarios is
# well above the fitted risk, capital has been fitted to the draw, which no gap measures.

# %%
report.table("Optima", tables.optima(stored), "All banks together.", source)
report.say(text.optima())
report.figure("Capital by bank", figures.by_bank(stored), "Largest bank first.", source)
report.attach("Capital", tables.capital(stored), stored.data.label("In billions of dollars."))

# %% [markdown]
# ## The frontier, and what a uniform ratio wastes
#
# Raising $\lambda$ buys less risk with more capital. A rule that gives every bank the same ratio
# lies to the right of that frontier. Its *waste* is the extra capital that it needs for the
# optimum's risk.

# %%
report.figure("Frontier", figures.frontier(stored), text.frontier(), source)
caption = "The extra capital that one ratio needs, over the optimum's."
report.table("Waste of a uniform ratio", tables.waste(stored), caption, source)

# %% [markdown]
# ## What the network adds
#
# We go from lone banks to the network in two steps. **Alone**, each bank minimises the cost in its
# own worst scenarios, and moves prices only by its own sales. **Together**, the worst scenarios are
# the system's and prices are shared, but every claim on a bank is still paid in full. **With
# debts**, shortfalls pass from bank to bank. That last step is contagion through debts.

# %%
caption = "Total capital at each step. The last column is on fresh scenarios."
report.table("What the network adds", tables.what_the_system_adds(stored), caption, source)
report.say(text.network())
caption = "The most that debts can add to the cost, in percent. It includes the solver's gap."
report.table("Smaller networks", tables.by_share(stored), caption, source)

# %% [markdown]
# ## Beside actual capital
#
# A bank's requirement of common equity is a share of its *risk-weighted* assets: a minimum of 4.5%,
# a stress capital buffer and, for a global systemically important bank (G-SIB), a surcharge. We
# take the one in force from the bank's filing, and also the one that the Board announced for 2025.
#
# Levels cannot be compared closely. A requirement keeps a bank open after a loss, whereas capital
# here only keeps creditors whole, and its level follows from $\lambda$. So we compare ranks. The
# buffer comes from the same stress test as our loss rates, so any agreement with it is partly
# circular. The surcharge does not use those rates, though the FR Y-15 totals are among its
# indicators. We set it against optimal capital, and against what the system adds to a bank's
# capital alone. Only large banks have a surcharge, so we also hold the rank of assets fixed.

# %%
caption = "On the maximum-entropy network."
report.figure("Against requirements", figures.against_required(stored), caption, source)
caption = "Rank correlations across banks, of ratios to risk-weighted assets unless marked."
report.table("Agreement", tables.agreement(stored), caption, source)
caption = "Rank correlations with the surcharge, of ratios to risk-weighted assets."
report.table("With the surcharge", tables.with_surcharge(stored), caption, source)
report.say(text.agreement())
caption = "In percent of risk-weighted assets. A range spans the two networks."
report.table("Optimal and actual capital", tables.beside_actual(stored), caption, source)

# %% [markdown]
# ## Would it have picked out Silicon Valley Bank?
#
# Silicon Valley Bank (SVB) failed in March 2023, in a run that followed losses on its securities.
# We take the balance sheets of 2022, with no data from after their date, and rank banks by optimal
# capital over assets. The test is not blind: we knew of the failure when we chose to count losses
# from yields. And the model has no runs. With default costs, very different splits of capital cost
# nearly the same, so one bank's rank there is loose.

# %%
caption, of_2022 = "Those that need most, with no frictions.", stored.source("2022Q1")
report.figure("Banks in 2022", figures.before_the_run(stored), caption, of_2022)
caption = "Optimal capital over assets, and places from 1 for the bank that needs most."
report.table("Places in 2022", tables.before_the_run(stored), caption, stored.source("2022"))
report.say(text.before_the_run())

# %% [markdown]
# ## Which conclusions survive the assumptions?
#
# Each row changes one assumption. Those that change the network are run on both. Waste and the
# network's part are slow to measure with frictions, so there they are measured only for `share`
# and the friction's own parameter. SVB's place is varied only without frictions. The thresholds,
# dashed here, were set with the results in view, so the ranges in the opening table are the better
# guide.
#
# Milder credit losses can raise capital. Margins fall with them, and margins are what offsets a
# rise in yields, which tends to come when charge-offs are low. With default costs, capital can
# also move within the gap, as capital and risk trade off at nearly the same cost. These searches
# are short, so an exception that occurs only with default costs may be the search's.

# %%
report.figure("Sensitivity", figures.sensitivity(stored), text.sensitivity(), source)
if not stored.data.stale:
    report.table("Exceptions", conclusions.exceptions(found), "Conclusions that do not survive.")

# %% [markdown]
# ## Hong's five banks, retested
#
# The thesis's experiments are run on the five largest banks, at its settings: 1,000 scenarios,
# $\alpha = 0.05$, and a failure that costs a bank 6% of its assets and each other bank 1% (*cross
# default*). Its price impact is $\theta = 1.5 \times 10^{-5}$, in a unit that it does not give.
# [Hong's notebook](hong.ipynb) explains each method. These are not his banks, so the verdicts are
# retests, and the figures that he gives for single banks have none.
#
# His limit on risk, 5% of debt, needs no capital here without frictions. So we also try a tighter
# limit, half of the risk with no capital. Each retest's note says if that flips it. Under his
# limit, fire sales raise capital unevenly only because one bank is left to take the risk that the
# limit allows: compare the table's two limits.

# %%
caption, of_five = "Least capital, in percent of debt.", five.label(source)
report.table("Five banks", tables.five_banks(five, stored), caption, of_five)
for exhibit, answers in retests.answers(five).items():
    report.retest(exhibit, answers)
report.say(prose.of_retests(report.retests, five))
report.finish()
