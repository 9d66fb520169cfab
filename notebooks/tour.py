# %% [markdown]
# # A tour of bankcap
#
# Every model is used in the same way: call it, and get a result that shows itself as a table and
# has `summary()`, `to_frame()` and `plot()`. Put `?` after any name for its arguments.
#
# The sliders move once you run this notebook, which `make lab` opens. If you are only reading,
# each is a picture of where it starts.

# %%
import bankcap as bc

# %% [markdown]
# ## Rosen: do capital rules calm a fire sale?
#
# Two banks sell risky bonds in a crisis, and their sales cause a discount, `Psi`. Raise the capital
# requirement of the bank that can sell faster, `kappa1`, from 8% to 12%:

# %%
result = bc.rosen.solve(kappa1=0.12)
result

# %% [markdown]
# An equilibrium is where the discount that banks expect is the one that they cause. Raise the
# penalty for a capital shortfall, `phi`, and see the crossing move.

# %%
bc.sliders(bc.rosen, {"phi": 0.5}, phi=(0.1, 2, 0.05), kappa1=(0.08, 0.2, 0.005))

# %% [markdown]
# A sweep solves a model over a grid, and gives a DataFrame.

# %%
table = bc.sweep(bc.rosen, {"kappa1": "0.08:0.16:0.02"}, jobs=1)
table[["kappa1", "Psi", "SR", "V"]]

# %% [markdown]
# ## Occhino: how much of a loss spills over to lending?
#
# A bank near default lends less, which weakens other banks' borrowers. A higher requirement,
# `kappa`, flattens the line. More risk in banks' revenue, `sigma_xi`, steepens it.

# %%
bc.sliders(bc.occhino, {"kappa": 0.12}, kappa=(0.09, 0.2, 0.005), sigma_xi=(0.06, 0.1, 0.0025))

# %% [markdown]
# ## De Nicolò, Gamba and Lucchetta: what does regulation cost one bank?
#
# `k` is a capital requirement as a share of loans, and `lam` is the cost of issuing equity. Each
# move solves the bank's whole dynamic problem again. The first run also compiles the solver.

# %%
bc.sliders(bc.denicolo, {"k": 0.04}, k=(0, 0.2, 0.01), lam=(0, 0.2, 0.02))

# %% [markdown]
# ## Duarte and Eisenbach: whose fire sales hurt the others most?
#
# The rest of the tour uses example files, whose **banks are made up**. A table of your own can be
# a path or a DataFrame.

# %%
files = bc.examples()
sales = bc.vulnerability(files / "holdings.csv", price_impacts=files / "price_impacts.csv")
sales

# %%
ax = sales.plot()
label = ax.set_title("Made-up banks", loc="right")

# %% [markdown]
# ## Hong: who fails, and how much capital would prevent it?
#
# `clear` finds who pays what when all debts fall due. Here a failed bank loses a tenth of its
# assets.

# %%
banks, debts, scenarios = (files / f"{name}.csv" for name in ("banks", "debts", "scenarios"))
bc.clear(banks, debts, default_cost=0.1)

# %% [markdown]
# `capital` finds the least capital that keeps risk within a limit. Risk is the mean of unpaid debt
# in the worst `tail` of the scenarios.

# %%
best = bc.capital(banks, debts, scenarios, tail=0.1, risk_limit=50)
best.summary()

# %% [markdown]
# That capital ignores default costs. What risk does it leave if they are real?

# %%
bc.evaluate_capital(banks, debts, scenarios, best, tail=0.1, default_cost=0.1)

# %% [markdown]
# If you have only each bank's totals, `bc.estimate_network(totals)` gives the debts.
#
# ## What next
#
# `bc.rosen.Parameters()` lists a model's parameters with their meanings, and `bc.ledger()` sets
# each published number beside ours. The [how-to](../docs/howto.md) has an example of each task.
