# %% [markdown]
# # De Nicolò, Gamba and Lucchetta (2014): which bank rules are worth their cost?
#
# Gianni De Nicolò, Andrea Gamba and Marcella Lucchetta, *Microprudential Regulation in a Dynamic
# Model of Banking*, Review of Financial Studies.
#
# A bank with insured deposits makes long loans, and can meet a rule by keeping its earnings as well
# as by lending less. The paper solves that bank's problem under a capital requirement, a liquidity
# requirement and prompt corrective action (PCA), which acts only once capital has been lost.

# %% tags=["parameters"]
lam = 0.06  # the cost of issuing equity
zero_bond_node = True  # the two inferred readings: turn both off for the model as printed
collateral_at_m_pos = True
economies = 3000  # simulated, to measure how samples of 50 vary
seed = 0
benefit = 0.15  # used in one diagnostic only; not in the paper

# %%
from bankcap import denicolo
from bankcap.denicolo.exhibits import (
    beyond,
    calibration,
    choices,
    claims,
    equity_gap,
    figures,
    matched,
    readings,
    spread,
    tables,
    wrong_models,
)
from bankcap.denicolo.exhibits.comparisons import judge, share_showing
from bankcap.denicolo.exhibits.conclusions import conclusions
from bankcap.denicolo.exhibits.layout import (
    CAPITAL,
    COMPARISONS,
    FREE,
    LIQUIDITY,
    PCA,
    REGIMES,
    STRICT,
)
from bankcap.denicolo.exhibits.means import derived
from bankcap.denicolo.exhibits.rankings import SECTION_4_2, SECTION_4_3
from bankcap.denicolo.exhibits.regimes import solve_regimes
from bankcap.denicolo.exhibits.runs import run, simulation_check
from bankcap.denicolo.three_period import ThreePeriods
from bankcap.report import Report

report = Report("denicolo")
report.open_with_claims()
report.omit("Figure 1", "A timeline of the model: nothing to compute.")

# %% [markdown]
# ## The model
#
# A bank starts the year with loans $L$, net bonds $B$ and deposits $D$. A systematic shock $u$ and
# its own shock $v$ set the return on loans $Z$ and its new deposits $D'$, where a prime marks next
# year's value. A share $\delta$ of loans is repaid, and $B < 0$ is debt. Bonds pay the rate $r_f$,
# deposits cost $r_d$, and $\alpha < 1$ makes the returns to lending fall with scale. With earnings
# $y = Z L^\alpha + r_f B - r_d D$ and a tax $T(y)$ on them, its cash is
#
# $$W = y - T(y) + B + \delta L + D' - D.$$
#
# It chooses $L'$ and $B'$. New lending $I = L' - (1-\delta)L$ costs $m(I)$, which is a constant
# $m^+$ times $I^2$ to expand, and another, $m^-$, times $I^2$ to sell loans early.
# That leaves $U = W - B' - I - m(I)$ for shareholders.
# They receive $e = U$, or $(1+\lambda)U$ if they must put money in, where $\lambda$ is the cost of
# issuing equity. They value next year's cash with a random discount factor $M$, which has mean
# $\beta$ and is high when $u$ falls. They may also walk away. So in the state
# $x = (L, B, D, u, v)$, with $\mathbb{E}$ for the expectation, their equity is worth
#
# $$E(x) = \max\Big\{0,\ \max_{L', B'}\ e + \mathbb{E}\big[M\,E(x')\big]\Big\}.$$
#
# Any debt must be covered by collateral in the worst case. The rules narrow the choice further,
# by a capital requirement $k$ and a liquidity requirement $\ell$:
#
# | Rule | What it demands |
# |---|---|
# | Capital | $L' + B' - D' \ge k L'$ |
# | Liquidity | Worst-case cash is at least $\ell$ times the worst-case outflow of deposits |
# | PCA | A bank whose capital has fallen below $kL$ makes up the gap. One with none is closed |
#
# Enterprise value is $E + D(1+r_d) - B$. Social value, the paper's measure of welfare, adds the
# government's taxes less its costs of failure.
#
# A *regime* is one set of rules. Here is the bank under the paper's base capital requirement,
# beside the unregulated one.

# %%
p = denicolo.Parameters(
    lam=lam, zero_bond_node=zero_bond_node, collateral_at_m_pos=collateral_at_m_pos
)
denicolo.solve(p, k=0.04)

# %% [markdown]
# The bank chooses $L'$ and $B'$ on a grid, whose points we call *nodes*.
# Two of our readings of the model **contradict the print**: we value collateral at the cost $m^+$,
# and move one bond node to zero. So do three readings of what is reported: equations 22 and 24, and
# Table 2's caption. Others fill a silence, such as the bonds of a new bank. All were chosen after
# seeing the published numbers, so every result of the full model is marked `inferred`. The
# [errata](../docs/errata.md) give the evidence, and the model as printed is scored below.
#
# ## Table 1 and Figure 2: the parameters and the rules
#
# The parameters are inputs, and the table names each. In the figure, each rule allows the balance
# sheets above its line. The liquidity rule all but forbids borrowing, which is why it matters so
# much below.

# %%
report.compare("Table 1", calibration.table_1(p), caption="Base parameters.")
least_bonds = figures.boundaries(p)
report.figure("Figure 2", figures.figure_2(least_bonds), "The three constraints, at deposits of 2.")
report.claims("Figure 2", claims.figure_2(least_bonds))

# %% [markdown]
# ## Section 3: the idea in three periods
#
# A mild requirement can raise lending because each loan then supports more debt than it does as
# collateral. The paper gives conditions and no numbers, so we choose parameters and check each
# condition against a direct search over loans and bonds. The gain ends at a threshold $\hat k$,
# above which the bank survives even a bad year.

# %%
small = ThreePeriods()
report.figure(
    "Three-period lending",
    figures.three_period_figure(small),
    "A requirement raises lending until k reaches the threshold. Illustrative parameters.",
)
report.claims("Section 3", claims.conditions(small) | claims.possibilities(small))

# %% [markdown]
# ## Figure 3 and Table A1: the shocks
#
# Returns rise with $u$ and deposits fall with it. So a boom is when a bank most wants to borrow.

# %%
shocks = figures.fine_shocks(p)
report.figure(
    "Figure 3", figures.figure_3(shocks), "Returns and deposits at 9 values of u and 11 of v."
)
report.claims("Figure 3", claims.figure_3(shocks))

# %% [markdown]
# The paper estimates an autoregression for $X = (Z, \log D)$, in which $\kappa$ is a variable's
# persistence, $\sigma$ the deviation of its innovation, and $\rho$ the correlation of the two
# innovations. The model replaces $X$ by $\hat X$, which is built from $u$ and $v$.
#
# Table A1 estimates both on simulated paths of unstated length. The ledger uses 100 years, the only
# length that the paper mentions. Persistence is underestimated in short paths, so the second table
# tries others: the paper's two columns seem to come from different lengths.

# %%
calibration.compare_a1(report, p, seed)
report.table(
    "Shock moments by sample length",
    calibration.by_length(p, [50, 75, 150], report.published("Table A1"), seed),
    "A diagnostic, outside the ledger.",
)

# %% [markdown]
# ## Figure 4: what one bank does
#
# Take a bank with loans of 4.7, no bonds and deposits of 2. Look at how little the liquidity rule
# lets its lending rise in a boom.

# %%
solved = solve_regimes(p)
report.figure("Figure 4", figures.figure_4(solved.policies), "Choices against each shock.")
report.claims("Figure 4", claims.figure_4(solved.policies))

# %% [markdown]
# ## Exact averages, and the paper's simulation
#
# The paper averages years 51 to 100 of 50 simulated economies, each with 2,000 banks. We need no
# draws: the distribution of banks over states can be pushed forward year by year. We also run the
# paper's simulation, once at its own size and then with many more economies. Both should agree with
# the exact means within sampling error.

# %%
study = run(solved, economies, seed)
published = tables.published_values(report)
check = simulation_check(study, [FREE, CAPITAL, LIQUIDITY, PCA])
report.table("Simulated and exact means", check, "Gaps are in standard errors.")

# %%
ours, samples = study.means, study.samples
report.say(
    f"The largest gap is {check.filter(like='gap').abs().max().max():.1f} standard errors. But 50 "
    "economies are few, because booms and slumps last for decades. From one such sample to the "
    f"next, mean loans at k = 4% have a standard deviation of {samples[CAPITAL, 'loans'].std():.2f}"
    f", and social value one of {samples[CAPITAL, 'social'].std():.2f}."
)

# %% [markdown]
# The exact means count every solvent bank-year alike. The paper averages over solvent banks, then
# years, then economies, so a slump that closes most banks still counts as a whole year. **The
# ledger uses the paper's order.** Where no bank or year is left out, that is the exact mean.
# Elsewhere it comes from the simulation, corrected by the sums that we know exactly.

# %%
report.say(
    f"The order matters most under PCA: loans are {ours[PCA, 'loans']:.2f} in the paper's order, "
    f"and {study.exact[PCA, 'loans']:.2f} with bank-years pooled."
)

# %% [markdown]
# A published number is `close` if it lies within three sampling standard deviations of ours, plus
# rounding. **That is a weak test**: the band is often wider than the difference between two
# regimes. A sharper one follows the tables.
#
# ## Tables 5 to 7: the steady state
#
# Read along each row. Lending rises with a 4% requirement and collapses under the liquidity rule,
# as published, though our levels are lower. Then read the rows for equity, enterprise value and
# social value: ours are far lower.

# %%
tables.compare(report, study, "Table 5", "Capital and liquidity requirements.")

# %% [markdown]
# Under PCA alone, look at the default rate. In a slump our shareholders pay out the deposits and
# accept closure, which the paper's seldom do.

# %%
tables.compare(report, study, "Table 6", "Prompt corrective action.")

# %% [markdown]
# The costs of issuing equity and of selling loans matter little. The maturity of loans matters
# a great deal.

# %%
tables.compare(report, study, "Table 7", "Issuance costs, liquidation costs and maturity.")

# %% [markdown]
# ## Differences between regimes
#
# The paper argues from differences between columns. If its regimes met the same shocks, as its
# equal rows of deposits suggest, most of the sampling error cancels in a difference. So does any
# constant in equity. The tolerance is three standard deviations of the difference, plus rounding.

# %%
for exhibit in COMPARISONS:
    tables.compare(report, study, exhibit, "One column less another, with common shocks.")

# %% [markdown]
# The text quotes some further numbers and draws its conclusions from these tables.

# %%
tables.compare(report, study, "Section 4.1", "The two moments that set the adjustment costs.")
tables.compare(report, study, "Section 4.3", "Numbers quoted in the text.")
report.claims("Section 4.3", judge(SECTION_4_3, ours, samples))
report.claims("Section 1", claims.section_1(solved.chains[FREE]))
report.claims("Appendix C", claims.appendix_c(solved.chains))

# %% [markdown]
# ## Tables 2 to 4: over the cycle
#
# Banks are sorted by $u + v$ into four quartiles, over all years, in an upturn ($u = 0.035$) and in
# a downturn ($u = -0.035$). A higher $v$ means a lower return, so quartile 4 is the riskiest.
# Table 2 is captioned as a ratio, but holds negative numbers: we read it as investment $I$.

# %%
tables.compare(report, study, "Table 2", "Investment in loans.")

# %% [markdown]
# An unregulated bank in a downturn has almost no loans and negative capital, so its ratio is huge.

# %%
tables.compare(report, study, "Table 3", "Capital over loans.")

# %% [markdown]
# The unconditional liquidity ratios come almost wholly from the highest state of $u$, where
# deposits are at their floor and the denominator is near zero. They measure how much of a sample
# was spent there.

# %%
tables.compare(report, study, "Table 4", "Worst-case cash over the worst-case outflow.")

# %% [markdown]
# The text speaks of correlations with the cycle, and prints none. We measure what its tables show:
# the upturn less the downturn. Its headline on lending under the 4% rule is judged by the
# correlation itself. The reruns below try correlations throughout, the swing per unit of loans,
# and the slopes in Figure 4.

# %%
report.claims("Section 4.2", judge(SECTION_4_2, ours, samples))

# %% [markdown]
# ## Where the paper's sample lies
#
# Each bar is the range of one published figure across samples of the paper's design. The paper's
# loans and government values all lie to the right of centre, as one sample rich in booms would put
# them. Its equity lies far beyond the range.

# %%
report.figure(
    "Spread of Tables 5 to 7",
    spread.steady_state(study, published),
    "Each figure across samples of 50 economies, with the published value.",
)
report.figure(
    "Spread of Tables 2 to 4",
    spread.over_the_cycle(study, published),
    "The same for Tables 2 to 4, by quartile of risk (Q1 to Q4).",
)

# %% [markdown]
# ## The missing equity
#
# How much of each miss is the paper's sample? We weight our economies to resemble it. The weights
# are **fitted to three published numbers** at $k$ = 4%: loans, book deposits and one liquidity
# ratio. The same weights then serve every regime. This is a diagnostic, and earns no verdict.

# %%
weights = matched.fit_weights(study, published)
like_theirs = matched.means(study.economies, weights)
misses = matched.steady_table(like_theirs, published)
report.table("Matched misses in Tables 5 to 7", misses, "Published less matched. A fit.")
report.table(
    "Matched misses in Tables 2 to 4", matched.cycle_table(like_theirs, published), "A fit."
)

# %%
others, booms = misses.drop(PCA), (CAPITAL, "top_state_percent")
book_miss = others.filter(like="book").abs().max().max()
least_gap, most_gap = others["Equity (market)"].agg(["min", "max"])
report.say(
    f"The weights put {like_theirs[booms]:.0f}% of years in the highest state, against an expected "
    f"{ours[booms]:.1f}%. Outside stand-alone PCA, loans, bonds and capital then miss by at most "
    f"{book_miss:.2f}. Equity misses by {least_gap:.2f} to {most_gap:.2f}, whatever the size of "
    "the bank."
)

# %% [markdown]
# We know of no cause. The gap behaves like a fixed yearly gain to shareholders who keep the bank
# open, so the next table adds one, to see which rankings might hang on it. **It is not in the
# paper, and its size was tuned to the fitted gap at $k$ = 4%.** Far fewer banks then accept closure
# under PCA. But it also removes the unregulated bank's defaults, so it cannot be the whole story.

# %%
report.table(
    "A tuned gain to shareholders",
    equity_gap.with_benefit(p, study, published, benefit),
    f"Means with a non-cash gain of {benefit:g} a year. A fit, outside the ledger.",
)

# %% [markdown]
# ## Other readings and finer grids
#
# We solve the model again under each other reading, and on four finer grids. The paper's own grid
# is coarse: neighbouring loan nodes are 25% apart. Look at social value when the discount factor is
# rescaled, so that its mean on the grid is exactly $\beta$, and at the step from 4% to 12% on each
# grid. A grid is named by its numbers of loan and bond nodes, and the paper's is 29 × 34.

# %%
variants = choices.variants(p, study)
report.table(
    "Means under other choices", choices.means_table(study, variants), "The paper's order."
)

# %% [markdown]
# Valuing collateral at $m^+$ explains why dearer liquidation changes nothing in Table 7. A bond
# node at zero gives Table 4's negative sign. Neither touches the missing equity. The second table
# scores the model with every departure from the print turned off.

# %%
printed = variants[choices.PRINTED][1]
sources = {"As printed": printed, "Our readings": ours, "Published": published}
report.table("The inferred readings", readings.evidence(sources), "Means in the paper's order.")
simulated_shocks = {"Table A1": calibration.table_a1(p, seed)}
report.as_printed(tables.answers(printed) | simulated_shocks, readings.DEPARTURES)

# %% [markdown]
# ## Would a wrong model pass?
#
# Each table is given the wrong regime's values, and then models with one parameter off. The
# differences are there to tell regimes apart. No table pins the parameters down.

# %%
report.mutate(wrong_models.mutants(p, study))

# %% [markdown]
# ## Beyond the paper: every requirement
#
# The paper tries two capital requirements and two liquidity requirements. Over the whole range, the
# large effects all come at zero: from banning negative capital, and from any liquidity rule at all.
# The teeth in the curves come from the grid.

# %%
by_k = beyond.over_range(p, "k", range(21), solved.solver)
by_ell = beyond.over_range(p.replace(k=0.04), "ell", range(0, 101, 10), solved.solver)
report.figure(
    "Lending and welfare by requirement",
    beyond.range_figure(by_k, by_ell),
    "Exact means on the paper's grid of loans × bonds, and on a finer one.",
)
report.table("Means by requirement", beyond.range_table(by_k, by_ell), "The points of the figure.")

# %% [markdown]
# ## What reproduced, and what did not
#
# Each claim is judged again at other values of every choice that is ours, over the ranges in
# [the model's page](../docs/denicolo.md). The unexplained equity may mean that the authors solved
# a slightly different model, so a claim that fails here is not proved wrong.

# %%
rescaled = variants[choices.RESCALED][1]
reruns = choices.reruns(p, small, study, variants)
report.conclude(conclusions(study, derived(published), rescaled), reruns)

# %%
lent, welfare = ours[:, "loans"], ours[:, "social"]
short = (100 * (1 - lent / published[:, "loans"]))[list(REGIMES)]
missing = (published[:, "equity"] - ours[:, "equity"])[list(REGIMES)]
hump = share_showing(SECTION_4_3["Welfare is hump-shaped in k"], samples)

# %%
report.findings(
    main=[
        f"Adding a liquidity rule changes lending by {lent[LIQUIDITY] / lent[CAPITAL] - 1:.0%} and "
        f"social value by {welfare[LIQUIDITY] / welfare[CAPITAL] - 1:.0%}.",
        f"A 4% capital requirement moves lending from {lent[FREE]:.2f} to {lent[CAPITAL]:.2f}, and "
        f"12% to {lent[STRICT]:.2f}. That last step is within the error of the paper's grid.",
        "The welfare effect of a 4% requirement has no firm sign. It is "
        f"{welfare[CAPITAL] - welfare[FREE]:+.2f} in our reading, and "
        f"{rescaled[CAPITAL, 'social'] - rescaled[FREE, 'social']:+.2f} with the discount factor "
        f"rescaled. In our reading, {hump:.0%} of samples of the paper's size show its hump.",
        f"Prompt corrective action gives social value of {welfare[PCA]:.2f}, against "
        f"{welfare[CAPITAL]:.2f} at 4%. But it closes {ours[PCA, 'default_percent']:.0f}% of banks "
        "a year, against the paper's 3.71%, and whether it lends more turns on how they are "
        "counted.",
        f"Our loans are {short.min():.0f} to {short.max():.0f}% below the published ones, inside "
        f"a wide band of sampling error. Our equity is {missing.min():.1f} to {missing.max():.1f} "
        "below, far outside it, and we found no cause.",
    ],
    level="A mild requirement: 4% of loans beats both none and 12%. Better still is to act only "
    "once capital has been lost, and to have no liquidity rule.",
    holder="Every bank alike, building it from retained earnings.",
    outcome=f"In part. Lending is {lent[CAPITAL] / lent[FREE] - 1:.0%} higher at 4%, and the "
    "liquidity rule is costly. But the welfare gain at 4% depends on a reading of the discount "
    "factor, and published equity values do not reproduce.",
)
report.finish()
