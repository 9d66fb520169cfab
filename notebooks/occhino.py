# %% [markdown]
# # Occhino (2017): how should capital requirements respond to credit and risk?
#
# Filippo Occhino, *The Optimal Response of Bank Capital Requirements to Credit and Risk in a Model
# with Financial Spillovers*, Federal Reserve Bank of Cleveland Working Paper 17-11.
#
# A bank with a lot of debt lends too little, because part of each loan's return goes to its old
# creditors. When it lends less, firms earn less and repay less, which weakens other banks. So one
# bank's losses spill over to the rest.
#
# This notebook rebuilds the model and tests the paper's claims. The verdicts use four readings,
# set out below as D1 to D4, which fit the paper's tables but **contradict its printed model**. Each
# claim is rerun without them.

# %% tags=["parameters"]
fair_equity = True  # D1
three_point_shocks = True  # D2
rate_at_mean_price = True  # D3
consume_all_output = True  # D4
shock_in_loan_return = False  # D5
growth_quarters = 4  # the span of Table 1's growth rates

# %%
from bankcap import occhino
from bankcap.occhino.exhibits import (
    Experiments,
    claims,
    conclusions,
    evidence,
    figures,
    mutants,
    prescriptions,
    readings,
    reruns,
    tables,
)
from bankcap.report import Report

report = Report("occhino")
report.open_with_claims()
report.omit("Figure 1", "A diagram of the spillover channel: nothing to compute.")

# %% [markdown]
# ## Table 1 and Figure 2: the evidence
#
# The paper first shows that profits, share prices and loans grow with US output, while defaults
# and lending standards move against it. Three of its nine rows are computed here from the paper's
# own public series. The ledger takes the copies nearest to the paper's date: real GDP and the two
# survey series as they stood in 2017. The only copy of profits is from 2024, after several
# revisions, so that row is the weakest test. The last table shows what revisions do.
#
# The other rows need series that you supply, three of them commercial. The
# [manual](../docs/occhino.md#table-1-and-figure-2) lists them.

# %%
correlations = evidence.show(report, growth_quarters)

# %% [markdown]
# ## The model
#
# There are three periods. In the **first**, banks raise insured deposits $d$ and sell new shares
# $s$, for each old one. They add these to their assets $a_1$, which carry a shock $\tau_1$ to their
# net worth, and lend $l_1$ to firms. Firms make intermediate goods $z = \theta_1 B l_1^\mu$, where
# $\theta_1$ is a shock to technology, $B$ is productivity and $\mu < 1$ the returns to scale.
# Equity $E$ must be a share $\kappa$ of a bank's value, and it is costly: new shares sell below
# their discounted payoff by a wedge $w = 1 + C s/(1+s)$, where $C$ is the cost of issuing them.
# Households buy all of these claims. They discount by $\beta$, and earn the risk-free rates $r_1$
# and $r_2$.
#
# In the **second**, the goods are sold at the price $p$, so banks' assets are
# $a_2 = pz + \tau_2$, where $\tau_2$ is a shock to their net worth. They sell junior bonds $b$ at
# the price $q_b$ and lend $l_2 = a_2 + q_b b$. Borrowers buy $z$ and invest the rest, $k$.
#
# In the **third**, output is $y = \theta_2 A (z^\alpha k^{1-\alpha})^\nu$. Here $\theta_2$ is a
# second shock to technology, $A$ is productivity, $\alpha$ the share of intermediate goods and
# $\nu < 1$ the returns to scale. Each bank receives $\xi y$, where its own luck $\xi$ is lognormal
# with mean one and volatility $\sigma_\xi$. It defaults if that is less than $d + b$.
#
# Write $N$ for the standard normal distribution function, and $\delta_1$ and $\delta_2$ for the
# distances to default below. Then $N(\delta_2)$ is the chance that a bank survives, and
# $N(\delta_1)$ the share of its mean revenue that it earns while surviving. Shareholders count only
# those states, so it lends until (eq. 32)
#
# $$N(\delta_1)\,\nu\,\frac{y}{l_2} = \frac{N(\delta_2)}{q_b}, \qquad
# \delta_{1,2} = \frac{\ln\big(y/(d+b)\big)}{\sigma_\xi} \pm \frac{\sigma_\xi}{2}.$$
#
# More debt means a lower $q_b$, a wider spread $X_b$ of the bonds' yield over $r_2$, and less
# lending: this is debt overhang. Less lending lowers $p$, so firms leave a larger share $L_l$ of
# their loans unpaid, and every bank's assets fall. The **spillover** $\Psi$ is what a bank gains
# when the shock hits only the others (eq. 49):
#
# $$\Psi = \frac{\mathrm{d}(pz)}{\mathrm{d}\tau_2}.$$
#
# Here is the economy with a requirement of 15%, beside the paper's benchmark of 10%.

# %%
occhino.solve(kappa=0.15)

# %% [markdown]
# ## The printed model does not give the printed tables
#
# Four readings close most of the gap. **Each contradicts the print, and we chose them by comparing
# results with the tables, so the match is a fit and not an independent test.** The ledger marks
# every result that rests on them as `inferred`, and the [errata](../docs/errata.md) give the
# evidence. Our other choices, such as the method behind the rule, only fill a silence.
#
# | | As printed | As we read it |
# |---|---|---|
# | D1 | One share price, net of the wedge | The requirement values equity before the wedge |
# | D2 | Both period-2 shocks are uniform within ±0.05 | One shock at a time, at 0 or ±0.01 |
# | D3 | The loan rate breaks even in expectation | It breaks even at the mean price |
# | D4 | Households pay for depositors' losses twice | They consume all output |
# | D5 (off) | Eq. 37 has the return $pz$ | Table 3 seems to use $pz + \tau_2$ |
#
# The printed range of shocks cannot be solved at the benchmark, so a version without D2 has no
# aggregate uncertainty. D3 then changes nothing.
#
# The table counts how many of the 331 cells of Tables 2–6 each version matches. Unlike the ledger,
# it counts inputs too. Look at how much D1 does, and at the column for $l_1$: it halves the lending
# that a higher requirement costs.

# %%
chosen = occhino.Parameters(
    fair_equity=fair_equity,
    rate_at_mean_price=rate_at_mean_price,
    consume_all_output=consume_all_output,
    shock_in_loan_return=shock_in_loan_return,
)
study = Experiments(occhino.calibrate(chosen), three_point_shocks)

# %%
printed = {name: report.published(name) for name in tables.TABLES}
others = readings.versions(printed, near=study.optimum)
versions = readings.comparison(printed, others)
report.table("Readings", versions, "The model as printed, and what each reading changes.")

# %% [markdown]
# ## Table 2: the calibration
#
# Eight parameters are solved from the paper's targets, once. No later experiment recalibrates. The
# printed $\alpha$ and $C$ are taken as given, so the two targets behind them become tests: the
# investment share, and whether 10% is the best requirement. The table names every symbol.

# %%
report.compare("Table 2", tables.table_2(study), caption="Parameters and the steady state.")
report.compare("Section 4.1", tables.section_4_1(study), caption="The targets behind α and C.")
report.claims("Section 4.1", claims.section_4_1(study))

# %% [markdown]
# ## Period 2 has two equilibria, or none
#
# Each line below is the left side of eq. 32 over its right, less one, with bonds priced at each
# level of lending. With no shock it crosses zero twice. The paper's numbers are those of the
# crossing with more lending, and we always take that one. In the worst corner of the printed
# distribution of shocks, the line never reaches zero.

# %%
report.figure("Equilibria of period 2", figures.existence(study), "Eq. 32 against lending.")
report.claims("Footnote 3", claims.footnote_3(study))
answer = readings.printed_uncertainty(study.parameters)
report.say(f"Given the printed distribution, the solver answers:\n\n> {answer}")

# %% [markdown]
# ## Table 3 and Figure 3: a shock to banks' net worth
#
# A gain in net worth lowers the spread and raises lending. Assets rise by more than the gain, and
# the excess is the spillover. Table 3 is where we match least well: its risk-free rates are off
# in the third decimal, unless D5 is on.

# %%
report.compare("Table 3", tables.table_3(study), caption="A gain of 0.01 in banks' net worth.")

# %%
figure = figures.figure_3(study, printed["Table 3"])
report.figure("Figure 3", figure, "Period 2 after a shock to banks' net worth.")
report.claims("Figure 3", claims.figure_3(study))

# %% [markdown]
# ## The spillover, under two definitions
#
# The text says that $\Psi$ is 0.40, and 0.77 when volatility is half as high again. The ledger
# tests both against the paper's own definition, the derivative. The second figure is instead the
# slope over Table 3's shock.

# %%
Psi = tables.spillovers(study)
report.table("Spillover", Psi, "Ψ as the derivative of eq. 49, and as Table 3's slope.")
report.compare("Section 4.2", tables.section_4_2(study), caption="The numbers in the text.")

# %% [markdown]
# ## Figures 4 and 5: risk feeds the spillover
#
# With safe banks, a gain in net worth only replaces borrowing. As volatility rises, it starts to
# move lending and output. The rise in $\Psi$ does not go on for ever: look at both ends.

# %%
figure = figures.figure_4(study, printed["Table 3"])
report.figure("Figure 4", figure, "Risk, the spillover and the effects of net worth.")
report.claims("Figure 4", claims.figure_4(study))

# %%
figure = figures.figure_5(study, printed["Table 3"])
report.figure("Figure 5", figure, "The effect of net worth, at two levels of risk.")
report.claims("Figure 5", claims.figure_5(study))

# %% [markdown]
# ## Table 4 and Figures 6 and 7: the spillover amplifies other shocks
#
# Better technology raises firms' revenue, which strengthens banks, which lend more. The loop is
# stronger when banks are riskier.

# %%
report.compare("Table 4", tables.table_4(study), caption="A gain of 1% in technology.")

# %%
figure = figures.figure_6(study, printed["Table 4"])
report.figure("Figure 6", figure, "Period 2 after a shock to technology.")
report.claims("Figure 6", claims.figure_6(study))

# %% [markdown]
# With risky banks, a bad enough shock leaves no equilibrium at all. The hatched band marks where.

# %%
figure = figures.figure_7(study, printed["Table 4"])
report.figure("Figure 7", figure, "The effect of technology, at two levels of risk.")
report.claims("Figure 7", claims.figure_7(study))

# %% [markdown]
# The text draws two implications without numbers: a larger spillover makes aggregates more
# volatile, and banks more correlated. The second depends on what raises the spillover, since
# $\sigma_\xi$ is also the risk that sets one bank apart from another.

# %%
report.claims("Section 4.2.1", claims.section_4_2_1(study))

# %% [markdown]
# ## Table 5 and Figure 8: what a higher requirement costs and buys
#
# Lending falls now. Banks then enter period 2 with less debt, so the spread and the spillover fall.

# %%
report.compare("Table 5", tables.table_5(study), caption="A requirement of 15% against 10%.")

# %%
figure = figures.figure_8(study, printed["Table 5"])
report.figure("Figure 8", figure, "Lending now, against risk and the spillover later.")
report.claims("Figure 8", claims.figure_8(study))

# %% [markdown]
# ## Table 6 and Figure 9: capital damps shocks
#
# The same shock to technology does less when banks hold more capital.

# %%
report.compare("Table 6", tables.table_6(study), caption="Technology, at two requirements.")

# %%
figure = figures.figure_9(study, printed["Table 6"])
report.figure("Figure 9", figure, "The effect of technology, at two requirements.")
report.claims("Figure 9", claims.figure_9(study))
report.claims("Section 4.3", claims.section_4_3(study))

# %% [markdown]
# ## Figure 10: the optimal requirement
#
# The paper sets $C$ so that 10% is optimal, so that level is an assumption and not a finding. Its
# findings are about how the optimum moves. Note first how little is at stake near it.

# %%
report.figure("Welfare", figures.welfare(study), "The cost of a requirement that is not optimal.")
cost = study.welfare_loss.dropna()
report.say(
    f"The optimum is κ = {study.optimum.kappa:.6f}. A requirement of {cost.index[0]:.0%} costs "
    f"households {cost.iloc[0]:.3f}% of one period's consumption, and one of 15% costs "
    f"{cost[0.15]:.3f}%."
)

# %% [markdown]
# Four shocks can come in period 1: to risk $\sigma_\xi$, net worth $\tau_1$, technology $\theta_1$
# and patience $\beta$. Each raises the optimal requirement. Three of them also raise lending, which
# agrees with a buffer that follows credit growth. A shock to risk does not: the requirement should
# rise while credit shrinks.

# %%
report.figure("Figure 10", figures.figure_10(study), "The optimal response to each shock.")
report.claims("Figure 10", claims.figure_10(study))

# %% [markdown]
# The text explains these responses by what each shock would do at a fixed requirement. Two of the
# effects that it calls minor are indeed minor, but have the other sign.

# %%
report.claims("Section 4.3.1", claims.section_4_3_1(study))

# %% [markdown]
# ## The optimal rule
#
# The paper turns these responses into a rule in four things that a regulator can see: lending, the
# spread that is expected in period 1, $\mathrm{E}_1 X_b$, banks' assets and the risk-free rate.
# With $\Delta$ for a change from the benchmark, it is
#
# $$\Delta\kappa = 0.28\,\Delta\ln l_1 + 0.0032\,\Delta \mathrm{E}_1 X_b + 0.7174\,\Delta a_1
# - 0.00015\,\Delta r_1.$$
#
# It gives no method. Four shocks and four coefficients make a linear system, which we solve.

# %%
report.table("Optimal responses", tables.optimal_responses(study), "Derivatives at the optimum.")
rule = tables.section_4_3_2(study)
report.compare("Section 4.3.2", rule, caption="The rule.")

# %%
report.claims("Section 4.3.2", claims.section_4_3_2(study))
partial, whole = prescriptions.responses_to_losses(study)
report.say(
    f"After a loss of 1% of bank value, the term in $a_1$ lowers the requirement by {partial:.2f} "
    "points, which the paper calls close to one for one. That holds lending and the spread fixed. "
    f"Both move after a loss, and the whole optimal response is {whole:.2f} points."
)

# %% [markdown]
# ## What the matches are worth
#
# First, every printed number is scored again under the printed model, by the same tolerances.
# Inputs are left out, as in the ledger. Then each table meets models that are wrong on purpose.

# %%
by_print = others[readings.RECALIBRATED]
report.as_printed(
    {"Table 1": correlations.ours, **readings.numbers(by_print)},
    "Readings D1 to D4 are off, the model is recalibrated, and no aggregate shock is foreseen.",
)

# %%
wrong = [*correlations.mutants(), *mutants.wrong_parameters(study), mutants.wrong_columns(study)]
report.mutate(wrong)

# %% [markdown]
# ## Do the claims survive our choices?
#
# Every check is rerun with each reading off, with all off, and with D5. It is also rerun at other
# values of each range, measure and threshold that is ours. The
# [manual](../docs/occhino.md#our-choices) lists them.

# %%
tried = [*reruns.of_readings(study, others), *reruns.of_choices(study), *correlations.reruns()]
report.conclude(
    [*conclusions.of_spillovers(study), *conclusions.of_requirements(study, by_print)], tried
)

# %% [markdown]
# ## What reproduced, and what did not

# %%
ours, as_printed = versions.loc[readings.DEFAULT], versions.loc[readings.RECALIBRATED]
weights, lost = study.rule.coefficients, conclusions.lost_lending
report.findings(
    main=[
        f"Tables 2–6 reproduce to within {ours['Largest gap']:g}, but only on readings that "
        "contradict the printed model and were chosen to fit them. By the printed equations, "
        f"raising the requirement from 10% to 15% costs {lost(by_print)} of lending, against the "
        "paper's 6.07%.",
        f"Half as much volatility again raises the spillover from {Psi.iloc[0, 0]:.2f} to "
        f"{Psi.iloc[1, 0]:.2f}. The paper's 0.77 is a slope over a finite step, and its 0.40 is "
        "not.",
        f"The optimal rule rises by {weights['log_l1']:.2f} points for 1% more credit, and by "
        f"{100 * weights['Xb']:.2f} for a point more of expected spread. These sizes depend on the "
        f"readings. After a loss of 1% of bank value the requirement falls by {whole:.2f} points "
        "in all; the paper's 0.95 holds lending and the spread fixed.",
        "At the paper's benchmark, the printed range of shocks includes states in which period 2 "
        "has no equilibrium.",
    ],
    level="10% of bank value, by assumption: the cost of issuing equity is set to make it optimal.",
    holder="All banks alike. The requirement should rise with credit and with expected risk, and "
    "fall after losses.",
    outcome=f"The optimum is {ours['Optimal κ']:.1%} on readings that contradict the print, and "
    f"{as_printed['Optimal κ']:.1%} as printed. The rule has the paper's signs in both.",
)
report.finish()
