# %% [markdown]
# # Duarte and Eisenbach (2018): how exposed are banks to one another's fire sales?
#
# Fernando Duarte and Thomas M. Eisenbach, *Fire-Sale Spillovers and Systemic Risk*, Federal Reserve
# Bank of New York Staff Report 645, revised June 2018.
#
# A bank that takes a loss is more levered than it wants to be, so it sells assets to repay debt.
# Its sales lower prices, and every bank that holds the same assets loses too. The paper measures
# those second-hand losses each quarter from banks' public balance sheets, in an index. It then
# shows that its measures lead SRISK, a market-based estimate of the capital that a bank would lack
# in a crash.
#
# Its own sample is every US bank holding company from 1996 to 2016. Without those filings a claim
# gets a *retest*: the same check on other real banks, which is evidence but no replication.

# %% tags=["parameters"]
top = 100  # banks in the index each quarter
window = 16  # quarters in each regression for leverage targets
kappa = 0.06  # the capital requirement of Appendix A.1
to_present = False  # carry on past 2016, which gives up the verdicts
seed = 0

# %%
from bankcap import filings, workspace
from bankcap.duarte_eisenbach import Parameters
from bankcap.duarte_eisenbach.exercise import Study
from bankcap.duarte_eisenbach.exhibits import (
    conclusions,
    diagnostics,
    findings,
    identities,
    mutants,
    recovery,
    reruns,
    robustness,
    tables,
    theory,
    theory_figures,
)
from bankcap.duarte_eisenbach.exhibits.failures import Failures
from bankcap.duarte_eisenbach.exhibits.forecasts import Section7
from bankcap.duarte_eisenbach.exhibits.forecasts_report import Exhibits
from bankcap.duarte_eisenbach.exhibits.real_banks import RealBanks
from bankcap.report import Report

report = Report("duarte_eisenbach")
report.open_with_claims()

# %%
panel = filings.load_panel(workspace.panel_folder())
study = Study(panel, Parameters(top=top, window=window, kappa=kappa), to_present)
real = RealBanks(report, study)
report.say("\n\n".join([*findings.index(real), findings.source(study)]))

# %% [markdown]
# ## The banks
#
# We use three samples of **real banks**. None is the paper's own. Commercial banks file *Call
# Reports* each quarter, and the holding companies that own them file the *FR Y-9C*. A bank's
# *leverage* is its debt over its equity. It steers this towards a *target*, and its *speed* is the
# share of the gap that it closes in a quarter.
#
# - **Call Reports, actual leverage:** the largest US commercial banks, 2001 to 2015. After a loss
#   each returns at once to its leverage, so the speed is 1. These reports leave out broker-dealers,
#   and have book equity and asset classes of their own.
# - **Call Reports, estimated targets:** the same banks from 2005, with targets and a speed from
#   rolling regressions, as in the paper. With no income statements, size is the only regressor.
# - **FR Y-9C, actual leverage:** the largest US holding companies, in the paper's own form and
#   classes, for 12 quarters from 2018 to 2025. The speed is 1.
#
# Retests stay out of the [ledger](../docs/ledger.md), the list that sets each published result
# beside ours. [Their notes](../results/retests.csv) say where a sample starts later than a claim's
# base date. To earn verdicts,
# [get the paper's filings](../docs/duarte_eisenbach.md#replicate-the-paper) and run this again.

# %% [markdown]
# ## Section 2: the measures
#
# Bank $i$ has assets $a_i$, a share $m_{ik}$ of them in class $k$, equity $e_i$, leverage $b_i$
# and a target $b_i^*$. A shock lowers the price of class $k$ by a share $f_k$. At the speed
# $\lambda$, the bank sells the amount
#
# $$x_i = \min\Big(a_i,\ \lambda\, b_i^*\, a_i \sum_k m_{ik} f_k\Big).$$
#
# Outside buyers have wealth $w$, and class $k$ has illiquidity $\ell_k$. Sales in proportion to
# holdings cause a second fall in prices, $\hat f_k$. The losses from it are *spillovers*, and
# *aggregate vulnerability* (AV) is the share of the system's equity $e$ that they destroy:
#
# $$\hat f_k = \frac{\ell_k}{w} \sum_i m_{ik} x_i, \qquad
# AV = \frac{1}{e} \sum_i a_i \sum_k m_{ik} \hat f_k.$$
#
# Write $a$, $b$ and $m_k$ for the whole system's assets, leverage and portfolio shares, and
# $\bar b^*$ for the mean target. If every price falls by the same $f$, AV is the product of four
# factors (eq. 6):
#
# $$\frac{AV}{f} = \underbrace{\frac{a}{w}}_{\text{relative size}} \times
# \underbrace{(b+1)\,\bar b^*}_{\text{leverage}} \times \underbrace{\lambda}_{\text{speed}} \times
# \underbrace{\sum_k m_k \ell_k \sum_i m_{ik} \frac{b_i^*}{\bar b^*} \frac{a_i}{a}}
# _{\text{illiquidity concentration}}.$$
#
# The *index* is AV, scaled to 100 in a sample's first quarter. A bank's *systemicness*, $SB_i$, is
# the part of AV that its sales cause. Its *vulnerability* is the share of its own equity that it
# loses. Its *illiquidity linkage*, $\sum_k m_{ik} m_k \ell_k$, is high if it holds illiquid classes
# that others hold too. `bankcap.vulnerability` gives all of these for
# [your own banks](../docs/duarte_eisenbach.md).

# %% [markdown]
# ## Section 5: the index
#
# Each quarter takes the largest 100 banks, with cash taken off both assets and debt, and leverage
# capped at 30. The shock is 1% of every asset. The price impacts $\ell_k$ are the haircuts of a
# liquidity rule, the Net Stable Funding Ratio (NSFR), relative to that of Treasuries. We matched
# them to the Call Reports' classes by judgement (model-labelled). Outside wealth is the financial
# sector's assets less those of these banks.
#
# ### Figure 5: when
#
# The paper's index peaks in 2008Q3 at over twice its starting level. Look at the date of the peak
# here, and then at its height.

# %%
real.figure("Figure 5", "The index and its four factors.")

# %% [markdown]
# Two things hold the height down. One is how outside wealth is measured, so the table gives the
# index under each of the paper's own alternatives. The other is that the Call Reports have only
# book equity. Mergers add goodwill to it, and the factor of leverage drops in a step in 2004. The
# paper uses the regulators' *tier 1 capital*, which leaves goodwill out. Each sample's last row is
# **a diagnostic** of ours: the index without that factor.

# %%
real.compared("Peaks", tables.peaks, "Other versions of the index, each starting from 100.")

# %% [markdown]
# Holding companies that report both kinds of equity show the same step in 2004, and only in book
# equity. So the Call Reports understate the rise before the crisis, and are weak evidence against
# the paper's early warning.

# %%
real.kinds_of_equity("Leverage before the crisis.")

# %% [markdown]
# ### Figure 6: where
#
# Citigroup is the paper's most systemic bank, and residential loans are its most systemic asset.
# In the Call Reports a holding company's main bank stands for it. They also pool residential and
# commercial real estate loans, which makes the claim on assets easier to pass. MBS are
# mortgage-backed securities, and C & I loans are commercial and industrial ones.

# %%
real.figure("Figure 6", "The most systemic banks and assets.")
real.ranking("Each bank's share of spillovers, beside its share of assets.")

# %% [markdown]
# ### Figures 7 and 8: what moves the index
#
# The log of AV is the sum of the four log factors, so its variance splits among them (eq. 27). A
# speed that is held at 1 explains none of it. The second figure asks what is lost by treating all
# banks as one. In the paper, their differences add about a fifth to AV from 2005 to 2014.

# %%
real.figure("Figure 7", "Each factor's contribution to the variance of the index.")

# %%
real.figure("Figure 8", "The effect of differences between banks.")

# %% [markdown]
# ### Table 3: the balance sheets
#
# Sizes and portfolios differ between samples as a matter of course, so only leverage is retested.
# The columns p5 and p95 are the 5th and 95th percentiles over banks and quarters.

# %%
caption = "Balance sheets net of cash, with each class in percent of assets."
real.table("Table 3", caption, inputs=tables.price_impacts())
real.left_out("Bank-quarters that were dropped or bounded.")
report.table("Appendix E", tables.appendix_e(), "The haircuts behind the price impacts.")
report.omit("Appendix D", "Item codes: kept as data in bankcap/filings/mappings/asset_classes.csv.")

# %% [markdown]
# ## Section 4: leverage targets and the speed of adjustment
#
# The regressions use every bank that is ever among the largest 100. They need consecutive quarters,
# which the Call Reports have.

# %%
real.table("Table 1", "The variables of the leverage regressions that the data have.")
real.table("Section 4", "How much of the industry the sample holds.")

# %% [markdown]
# ### Table 2: what explains leverage
#
# *Passive* leverage $b^p$ is what a bank would have after its income, usual dividends and new
# shares, if it bought and sold nothing. In quarter $t$, actual leverage moves from there towards a
# target, with an error $\varepsilon_{it}$. The target has a constant $\nu_i$ for each bank, and
# slopes $\delta_x$ and $\delta_z$ on last quarter's features of the bank, $x$, and of the economy,
# $z$ (eq. 25):
#
# $$b_{it} = \lambda \underbrace{(\delta_x^\top x_{i,t-1} + \delta_z^\top z_{t-1} + \nu_i)}
# _{b_{it}^*} + (1 - \lambda)\, b_{it}^p + \varepsilon_{it}.$$
#
# So the speed is one less column 3's slope on passive leverage. The Call Reports have no income,
# so there passive leverage is last quarter's.

# %%
real.table("Table 2", "Leverage, with bank effects. Errors are clustered by bank.")

# %% [markdown]
# ### Figure 4: rolling estimates
#
# Each quarter's targets and speed come from the 16 quarters that end in it, so none uses later
# data. Only the choice of banks looks ahead. Look for a speed that jumps in the crisis, and for
# leverage that rises above a flat target in 2007 and 2008.

# %%
real.figure("Figure 4", "Leverage, its estimated target, and the speed of adjustment.")

# %% [markdown]
# **A diagnostic, outside the ledger.** The paper's speed is far higher in short windows than over
# its whole sample. Bank effects bias an estimated speed upwards, and the more so the shorter the
# window (Nickell, 1981). Its own numbers show how much that could explain.

# %%
whole = 1 - report.published("Table 2").loc["Passive leverage", "(3) dynamic"]
rolling = report.published("Figure 4").loc["Mean speed", ""]
biased = diagnostics.in_shorter_window(whole, quarters=83, window=16)
report.say(
    f"The paper's Table 2 gives a speed of {whole:.3f}, and its rolling estimates average "
    f"{rolling:.1f}. If leverage were a pure autoregression with one constant speed, the first "
    f"figure would appear as {biased:.2f} in windows of 16 quarters. A constant bias leaves the "
    "index alone, but it overstates the level of spillovers."
)

# %% [markdown]
# ## Section 6: other ways to sell
#
# The paper finds that each variation moves the level of AV and leaves its shape. Every line below
# is in units of the benchmark's index, so both can be read off.
#
# ### Figures 9 and 10: accounting, and the order of sales
#
# In Figure 9, loans and the two residual classes are not *marked to market*, so they take no
# initial loss. Figure 10 changes what is sold. Under its last rule, a bank picks the sales $s_k$
# that cost it the least discount, and that leave it equity of at least a share $\kappa$ of its
# assets, each weighted by its risk $\omega_k$:
#
# $$\min_s \sum_k \frac{\ell_k}{w} s_k^2 \quad \text{such that} \quad
# \sum_k \Big(s_k - \frac{\ell_k}{w} s_k^2\Big) \ge x_i, \qquad
# \kappa \sum_k \omega_k (m_{ik} a_i - s_k) \le e_i.$$
#
# The paper prints the first constraint as an equality, which is not convex. The two forms agree
# unless the capital requirement forces larger sales.

# %%
real.figure("Figure 9", "No marking to market.")

# %%
real.figure("Figure 10", "Four other liquidation rules.")
report.table("Appendix F", tables.appendix_f(), "The risk weights of the last rule.")

# %% [markdown]
# ### Figure 11: several rounds
#
# Spillovers are a new shock, which brings new sales. Sold assets leave the system, so here each
# round's losses fall only on what remains (eq. 28). The benchmark is also one round, but its losses
# fall on all that was held (eq. 5). That is why "One round" lies a little below it. At a speed of 1
# each round is about three times as strong as the paper's, so this figure's claims are retested
# only at the estimated speed.

# %%
real.figure("Figure 11", "Fire sales, round after round.")
real.table("Section 6.3", "What later rounds move with.")

# %% [markdown]
# ### Figures 13 to 15: the appendix's variations
#
# Figure 13 takes the same share of every bank's equity, where the benchmark takes the same share of
# its assets. Figure 14 changes liquidity across assets and over time. Figure 15 keeps only the
# banks that are present throughout.

# %%
real.figure("Figure 13", "A loss of equity that equals the mean of the benchmark's losses.")

# %%
real.figure("Figure 14", "Other views of liquidity.")

# %%
real.figure("Figure 15", "A balanced panel.")
caption = "Each variation's mean ratio to the benchmark."
real.compared("Variations", lambda sample: robustness.summary(sample).iloc[:, 0], caption)
caption = "Its correlation with the benchmark."
real.compared("Variations, shape", lambda sample: robustness.summary(sample).iloc[:, 1], caption)

# %% [markdown]
# **A diagnostic, outside the ledger.** Several of these levels depend mostly on the system's
# portfolio, which Table 3 prints. So a single bank with that portfolio tests our reading of each
# rule without any filings. The paper's text gives, in order, about a third, a fifth, twice, two
# thirds, and "lower". A single bank understates the second, as it never runs short of liquid
# assets.

# %%
levels = diagnostics.one_bank_levels(report.published("Table 3"), speed=rolling)
caption = "The paper's system as one bank."
report.table("Levels from Table 3", levels.to_frame("AV over the benchmark's"), caption)

# %% [markdown]
# ### Another system, and another shock
#
# The measures take any scenario. Here 90 European banks lose half of their Greek, Irish, Italian,
# Portuguese and Spanish sovereign debt, and each price falls by 10 basis points for each €10
# billion sold.

# %%
real.europe("Losses in 2011, with banks that return at once to their leverage.")

# %% [markdown]
# ## Does vulnerability predict failure?
#
# The paper argues that its measures foretell two things. One is *SRISK*, the capital that a bank
# would lack in a stock market crash, as estimated from its share price (Brownlees and Engle, 2016).
# The other is the capital that the US Treasury injected in the crisis under its Troubled Asset
# Relief Program (*TARP*). Failures are public, so we ask a harder question, which the paper does
# not: did the banks that were most vulnerable before the crisis go on to fail in 2008 to 2012?
#
# **Failure is not the loss that the measure is built for.** Vulnerability is what a bank loses from
# other banks' sales. Most failed banks were small, and a bank can fail from its own bad loans with
# no fire sale at all. A large bank may be rescued and never fail. So a poor score here does not
# refute the paper.
#
# We measure every commercial bank at the end of each year, at its actual leverage. The rivals are
# leverage, size, illiquidity linkage (eq. 7), and the plain share of real estate loans in assets.
# Flag the banks from the highest score down: an *ROC curve* shows how many failed banks are caught
# for each false alarm. The area under it, the *AUC*, is the chance that a failed bank scored higher
# than another bank: 0.5 is a coin toss. A bank that left by merger counts as not failed. In the
# table, `gap` is a measure's AUC less that of vulnerability. Intervals are DeLong's, at 95%, and
# take banks to be independent.

# %%
failures = Failures(report)
failures.figure("How well each measure ranks the banks that later failed.")
failures.areas("The area under each ROC curve.")

# %% [markdown]
# Probits, which are regressions for the chance of failure, ask whether vulnerability adds anything
# once the loan book is known. The loan shares are those of real estate, C & I and consumer loans.
# Log vulnerability is close to a sum of log leverage and a function of the portfolio, so with all
# the controls little of it is left to estimate from. A few tiny banks with almost no debt lie far
# out in logs, so the last column takes each bank's rank instead, from 0 to 1.

# %%
failures.probits()

# %% [markdown]
# The banks, the years and the price impacts were our choices, so we vary each. Among the largest
# 100, which are the paper's subject, too few failed to tell the measures apart.

# %%
failures.variations("The AUC of each measure in 2006Q4, under other choices.")
report.say(failures.finding())

# %% [markdown]
# ## Section 7: does the index look ahead?
#
# In the paper's Figure 12, AV rises from 2004, while other measures stay flat until 2007. Only the
# first half can be retested. The rest of this section needs the paper's filings, with SRISK, its
# controls and the TARP injections, which you
# [supply as tables](../docs/duarte_eisenbach.md#tables-for-section-7).

# %%
section_7 = Exhibits(report, Section7(study, seed))
real.retest("Figure 12")
section_7.figure_12("AV beside other measures of systemic risk.")
report.omit("Table 6", "It lists the sources of the other measures: nothing to compute.")

# %% [markdown]
# ### Tables 4, 11 and 12: systemicness and later SRISK
#
# The paper regresses a bank's SRISK, $k$ quarters ahead, on its systemicness $SB$, its present
# SRISK and some controls. Their slopes are $\beta$, $\delta$ and $\gamma$. Each bank has a constant
# $\nu_i$ and each quarter a constant $\eta_t$, and $\varepsilon_{it}$ is the error. Among the
# controls are ΔCoVaR and MES, two other measures of systemic risk from share prices.
#
# $$SRISK_{i,t+k} = \beta\, SB_{it} + \delta\, SRISK_{it} + \gamma^\top \text{controls}_{it}
# + \nu_i + \eta_t + \varepsilon_{it}.$$
#
# Table 4 estimates this at five horizons by system GMM, the generalised method of moments with past
# values as instruments. The paper finds $\beta$ between 2.4 and 3.6. Tables 11 and 12 add pooled
# and fixed-effects estimates. Using every lag gives more instruments than banks, even when they are
# collapsed. That weakens the J test of their validity, and may be why the paper's p-values are 1.

# %%
section_7.table("Table 4", "Two-step system GMM, with Windmeijer's errors.")
section_7.instruments()
section_7.table("Table 11", "Systemicness, by other estimators.")
section_7.table("Table 12", "Its factors, by other estimators.")

# %% [markdown]
# ### Tables 5 and 10: vulnerability and later rescues
#
# A Tobit regression, which allows for the banks that had none, explains the log of each bank's TARP
# injection by its vulnerability years before. A probit explains whether it had one.

# %%
section_7.table("Table 5", "Tobit, with robust errors.")
section_7.table("Table 10", "Probit, with robust errors.")
section_7.text()

# %% [markdown]
# ## The algebra of Section 2
#
# The paper's formulas are true or false of any balance sheets. We set each one against losses
# worked out from the sales of 40 random banks.
#
# One statement fails. The text defines an asset's systemicness in two ways and calls them the
# same: losses that *start* with a shock to that asset, and losses that *arrive* through its price.
# Eq. 8 is the first, and we follow it ([errata](../docs/errata.md)).

# %%
report.claims("Section 2", identities.section_2(identities.random_system(seed)))

# %% [markdown]
# A bank also sells when there is no shock, to close the gap to its target. The index ignores that
# part, which footnote 16 finds to be small.

# %%
real.table("Section 2", "The two parts of a bank's sales.")

# %% [markdown]
# ## Section 3: why a bank closes only part of the gap
#
# This section follows one bank in continuous time, and gives some letters new meanings. The bank
# holds bonds $X$ (negative, as it borrows) at the riskless rate $r$, and an illiquid asset $Y$. The
# asset returns $\mu$ on average, with a volatility $\sigma$ driven by a Brownian motion $W$. Now
# and then its price jumps down by a share $f$. $N$ counts those jumps, which come $\eta$ times a
# year on average.
#
# The bank pays dividends at a rate $C$. So far it has bought $\xi_1$ of the asset and sold $\xi_2$,
# and it loses a share $\ell$ of all that it sells. It has raised $I$ by issuing equity, and each
# issue has a fixed cost $\kappa$:
#
# $$dX = (rX - C)\,dt + dI - d\xi_1 + (1-\ell)\,d\xi_2,$$
#
# $$dY = Y(\mu\,dt + \sigma\,dW - f\,dN) + d\xi_1 - d\xi_2.$$
#
# It maximises the utility $C^{1-\gamma}/(1-\gamma)$, which has a curvature $\gamma$ and is
# discounted at the rate $\rho$, less what shareholders put in. A position is written $(x, y)$, so
# debt is $-x$ and book equity $x + y$. If trading is free, the bank holds one leverage, $b_M$ (for
# Merton). If not, it buys when leverage falls to $b_\mathrm{buy}$ and sells when it rises to
# $b_\mathrm{sell}$. Its target $b^*$ is where debt over assets is expected to stay put (eq. 18).
#
# The paper sketches the solution and gives no parameter values. **We picked these** to put leverage
# near 11, and to give the bank a target and a region of share issues. We solve each case
# numerically. Each verdict below is at these values, and the last section varies them.

# %%
model, ours = theory.Theory(), "our own parameter values. The paper gives none."
stated = reruns.answers(model)
report.table("Parameters of Section 3", theory.parameters(model), "Rates are annual.")
report.table("Limits of Section 3", theory.limits(model), "The solvers, where the answer is known.")

# %% [markdown]
# ### Figures 1 and 2: a line, and then a band
#
# With free trading the bank holds one leverage, and sells after a jump until it is back there. A
# cost of selling turns that line into a band. After a jump the bank sells only as far as the band's
# edge. If the band holds a target, this is the partial adjustment of Section 2.

# %%
report.figure("Figure 1", theory_figures.figure_1(model), "No cost of selling.", ours)
report.claims("Figure 1", stated["Figure 1"])

# %%
report.figure("Figure 2", theory_figures.figure_2(model), "A cost of selling.", ours)
report.claims("Figure 2", stated["Figure 2"])

# %% [markdown]
# The band need not hold a target. At the target, what the bank earns over its interest must just
# pay for its dividends, and a change in how patient it is upsets that balance.

# %%
low, high = theory.target_range(model)
report.say(
    f"With our other values, eq. 18 has a root in the band only for a discount rate from {low:.3f} "
    f"to {high:.3f}. Ours is {model.one.rho:g}."
)

# %% [markdown]
# The text expects a higher cost to raise the band's upper edge, and so to shrink a fire sale. That
# holds for small costs, such as ours. At larger ones a jump is so dangerous that the whole band
# moves down.

# %%
report.figure("The band by cost", theory_figures.band_by_cost(model), "The band's edges.", ours)

# %% [markdown]
# ### Figure 3: new shares, and a second asset
#
# The fixed cost of an issue matters only to a small bank, so the boundaries now depend on size. The
# two-asset panel leaves issuance out. It shows holdings over equity, because at constant debt,
# where the paper draws the region and we check it, the region is a thin strip. With two assets the
# sales follow eq. 37. Its closed form, which the paper calls Θ, has two wrong signs, and eq. 20
# inherits them.

# %%
caption = "Where the bank acts. The edges in (a) are smoothed over about one step of the grid."
report.figure("Figure 3", theory_figures.figure_3(model), caption, ours)
report.claims("Figure 3", stated["Figure 3"])

# %%
caption = "The first asset's share of sales after a jump, by each formula."
report.table("The two-asset rule", theory.two_asset_rule(model), caption, ours)
for exhibit in ("Section 3", "Appendix B"):
    report.claims(exhibit, stated[exhibit])

# %% [markdown]
# ## Made-up banks: do the estimators find what was planted?
#
# Nothing in this section is evidence on the paper. **Simulated** banks have known targets and a
# known speed. They are written out as bulk filings and read back as real ones are, so recovering
# the truth tests the whole path from item codes to estimates. The estimated targets lie a little
# below the planted ones, by design: footnote 52 centres them on actual leverage, which retained
# earnings hold below its target. Among the regressors, CCAR marks the banks in the Federal
# Reserve's stress tests, MTB is market over book value, and dGDP is the growth of output.

# %%
if panel.truth and study.targets:
    caption = "Table 2's third column, beside the truth."
    planted = recovery.coefficients(study)
    report.estimates("Planted coefficients", planted, caption, panel.label)
    caption = "The rolling estimates, against the truth."
    report.figure("Planted targets", recovery.figure(study), caption, panel.label)
report.say(findings.planted(study))

# %% [markdown]
# Section 7's estimators are run on made-up SRISK and injections, with known coefficients.

# %%
section_7.recovery()

# %% [markdown]
# ## What reproduced, and what did not
#
# We answer every row of Sections 2 and 3 again at
# [other values of each choice of ours](../docs/duarte_eisenbach.md#our-choices). A claim that lacks
# the paper's filings gets no verdict, and its note quotes its retests.

# %%
tried = reruns.every(model, seed)
report.conclude(conclusions.every(real, tried), tried)

# %% [markdown]
# Only the paper's own filings can match its numbers. With them, wrong versions of each table show
# how much a match is worth.

# %%
if study.replicating:
    report.mutate(mutants.every(section_7.section))

# %%
report.say(f"No sample here can retest: {'; '.join(real.untested())}.")
report.findings(
    evidence=[*findings.index(real), *findings.retests(real), failures.finding()],
    main=findings.theory(tried),
    level="No level is proposed. Spillovers grow with about the square of leverage, so more "
    "capital cuts them more than in proportion.",
    holder="Banks that are large and levered, and hold the illiquid assets that others hold too.",
    outcome=findings.outcome(real),
)
report.finish()
