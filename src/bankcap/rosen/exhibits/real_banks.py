"""Appendices C and D on real banks that are not the paper's sample: exhibits and retests."""

from collections.abc import Sequence

from bankcap import derived
from bankcap.report import Report
from bankcap.report.ledger import sentences
from bankcap.report.retests import Answer
from bankcap.rosen.exhibits import fact_figures, facts
from bankcap.rosen.exhibits.facts import OTHERS
from bankcap.rosen.sample import LARGEST, LISTED

# Each set's name as a sample, and what its exhibits say of their data.
_SAMPLES = {
    "commercial_banks": ("Call Reports", "Call Reports of all US commercial banks"),
    "ten_banks": ("FR Y-9C, ten banks", "FR Y-9C filings of ten large holding companies"),
    "charge_offs": (
        "Business loans at the 100 largest banks",
        "Federal Reserve Board, business loans only, at the 100 largest banks",
    ),
}
_NAMES = {LISTED["1111435"]: "State Street", "541101": "BNY Mellon"}
_BOOKS = "Commercial banks' ABS, equities and other debt are without their trading books"
_SOLD = "Sold is the fall in the carrying amount, which includes falls in price"
_MAIN_BANKS = "The largest group is the main bank of each of the paper's seven holding companies"
_FIVE = "The sample has five of the paper's seven largest banks, and five of $50bn to $250bn"


class RealBanks:
    """`beside_own` is for a run whose own filings have taken the exhibits' plain names."""

    def __init__(self, report: Report, beside_own: bool = False) -> None:
        self._report, self._beside_own = report, beside_own
        self._data = {key: derived.load("rosen", key, {}) for key in _SAMPLES}

    def table_3_1(self) -> None:
        key = "commercial_banks"
        table = facts.table_3_1(self._data[key].tables["securities"])
        name, source = self._face("Table 3.1", key)
        self._report.table(
            name, table.round(1), "Securities in 2008Q4, at carrying amounts.", source
        )
        share, sold = table.columns
        cells = table.stack().drop([("All MBS", share), ("All MBS", sold), ("Total", share)])
        answers = [
            (row, ours, f"{_BOOKS}. {_SOLD}" if column == sold else _BOOKS, column)
            for (row, column), ours in cells.items()
        ]
        self._retest("Table 3.1", key, answers)

    def figure_3_2(self) -> None:
        key = "commercial_banks"
        by_size = self._data[key].tables["abs_by_size"]
        name, source = self._face("Figure 3.2", key)
        figure = fact_figures.abs_by_size(by_size["sold"], by_size["sold_by_the_rest"])
        self._report.figure(name, figure, "Asset-backed securities, by size of bank.", source)
        note = f"ABS only, as MBS are not split by issuer. {_SOLD}. {_MAIN_BANKS}. {self._without}"
        claims = facts.selling(by_size[["sold"]].set_axis(["abs"], axis="columns"))
        self._retest("Figure 3.2", key, [(row, claim, note, "") for row, claim in claims.items()])

    def table_d_1(self) -> None:
        key = "commercial_banks"
        shares = self._data[key].tables["loan_shares"]["share"]
        shares = shares[["largest", "others"]].set_axis([LARGEST, OTHERS])
        name, source = self._face("Table D.1", key)
        caption = "Loans' share of loans and securities, 2002–2006."
        self._report.table(name, shares.to_frame("Asset 1").T.round(3), caption, source)
        note = f"{_MAIN_BANKS}. {_BOOKS}"
        self._retest("Table D.1", key, [("Asset 1", v, note, str(k)) for k, v in shares.items()])

    def figure_d_1(self) -> None:
        rates = self._data["charge_offs"].tables["rates"]["rate"]
        name, source = self._face("Figure D.1", "charge_offs")
        figure = fact_figures.figure_d_1(rates, excess="Excess in 2008–2010")
        self._report.figure(name, figure, "Losses on business loans.", source)
        note = "The paper's rate is on all loans. Business loans had a peak of their own in 2002"
        answers = [(row, claim, note, "") for row, claim in facts.figure_d_1(rates).items()]
        self._retest("Figure D.1", "charge_offs", answers)

    def figure_d_2(self) -> None:
        stored = self._data["ten_banks"].tables
        name, source = self._face("Figure D.2", "ten_banks")
        figure = fact_figures.figure_d_2(stored["ratios"], stored["growth"])
        self._report.figure(name, figure, "Capital ratios by size.", source)

        def claims(which: str) -> facts.Claims:
            ratios = stored[f"ratios{which}"]
            two = ratios.set_axis([LARGEST, OTHERS], axis="columns")
            return facts.figure_d_2(ratios, stored[f"growth{which}"], two)

        ten, nine = claims(""), claims("_of_nine")
        flips = {
            row: f"Without Capital One, which joins in 2004, the verdict flips: {other.evidence}"
            for row, other in nine.items()
            if other.holds != ten[row].holds
        }
        answers = [(k, v, sentences(_FIVE, flips.get(k, "")), "") for k, v in ten.items()]
        self._retest("Figure D.2", "ten_banks", answers)
        for row, flip in () if self._data["ten_banks"].stale else flips.items():
            self._report.say(f"*{row}.* {flip}.".replace("$", r"\$"))
        ratio = 100 * facts.calm(stored["ratios"])[LARGEST].mean()
        self._retest("Section D.1", "ten_banks", [(facts.LARGEST_RATIO, ratio, _FIVE, "")])

    def finding(self) -> str:
        if stale := [data.stale for data in self._data.values() if data.stale]:
            return f"The tables on real banks are stale, as {stale[0]} {derived.REMEDY}"
        sold = self._data["commercial_banks"].tables["abs_by_size"]["sold"]
        return (
            "In a retest on commercial banks, the largest cut their asset-backed securities by "
            f"{sold[LARGEST]:.0%} in 2008Q4, and no other group by more than "
            f"{sold.drop(LARGEST).max():.0%}. {self._without}."
        )

    @property
    def _without(self) -> str:
        """How the claim fares without the largest seller of each of the two largest groups."""
        by_size, said = self._data["commercial_banks"].tables["abs_by_size"], []
        for group, which in zip(by_size.index, ("the largest", "the next"), strict=False):
            rest = by_size["sold"].mask(by_size.index == group, by_size["sold_by_the_rest"])
            (claim,) = facts.selling(rest.to_frame("abs")).values()
            seller = by_size.loc[group, "bank"]
            said.append(
                f"Without {_NAMES.get(seller, f'RSSD {seller}')}, {which} group's holdings change "
                f"by {-rest[group]:+.0%}, and the claim that only the largest sell "
                + ("holds" if claim.holds else "fails")
            )
        return ". ".join(said)

    def _face(self, exhibit: str, key: str) -> tuple[str, str]:
        source = self._data[key].label(f"{_SAMPLES[key][1]}. Not the paper's sample.")
        return f"{exhibit}, retest" if self._beside_own else exhibit, source

    def _retest(
        self, exhibit: str, key: str, answers: Sequence[tuple[str, object, str, str]]
    ) -> None:
        if not self._data[key].stale:
            self._report.retest(exhibit, [Answer(_SAMPLES[key][0], *one) for one in answers])
