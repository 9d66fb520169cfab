"""Ledger rows as a reader of a notebook sees them."""

import re
from collections import Counter
from collections.abc import Sequence
from html import escape

import pandas as pd

from bankcap.report.conclusions import LEADS, flipped_by, retested
from bankcap.report.ledger import VERDICTS, Entry
from bankcap.report.power import weak_tables
from bankcap.report.published import as_number
from bankcap.report.retests import Retest
from bankcap.report.tables import html_table

_COLOURS = {
    "exact": "#009E7326",
    "holds": "#009E7326",
    "close": "#56B4E933",
    "differs": "#D55E0033",
    "needs-data": "#77777722",
}
_MARKS = {"exact": "", "close": " ≈", "differs": " ≠"}


def shortened(published: str, computed: str) -> str:
    """Our number with one digit more than the paper prints."""
    printed, ours = as_number(published), as_number(computed)
    if printed is None or ours is None:
        return computed
    return f"{float(ours):z.{max(0, 1 - int(printed.as_tuple().exponent))}f}"


def badge(text: str, verdict: str) -> str:
    style = f"background:{_COLOURS[verdict]};padding:0 .3em;white-space:nowrap"
    return f'<span style="{style}">{escape(text)}</span>'


def tally(entries: Sequence[Entry]) -> str:
    """Such as '30 exact, 2 differs, 8 inputs that are not scored'."""
    counts = Counter(entry.verdict for entry in entries if entry.basis != "input")
    parts = [f"{verdict}: {counts[verdict]}" for verdict in VERDICTS if counts[verdict]]
    if inputs := len(entries) - counts.total():
        parts.append(f"inputs, not scored: {inputs}")
    if inferred := sum(entry.basis == "inferred" for entry in entries):
        parts.append(f"on inferred readings: {inferred}")
    return "; ".join(parts).capitalize() + "."


def as_grid(entries: Sequence[Entry]) -> str:
    """The paper's own layout, with our number above the printed one in each cell."""
    columns = list(dict.fromkeys(entry.column for entry in entries))
    rows: dict[str, dict[str, str]] = {}
    for entry in entries:
        ours = shortened(entry.published, entry.computed) + _MARKS[entry.verdict]
        cell = f"{badge(ours, entry.verdict)}<br><small>{escape(entry.published)}</small>"
        rows.setdefault(entry.row, {})[entry.column] = cell
    body = [
        [escape(row), *(cells.get(name, "") for name in columns)] for row, cells in rows.items()
    ]
    table = html_table([["", *map(escape, columns)], *body], [False] + [True] * len(columns))
    key = "Ours above, the paper's below. ≈ is within tolerance, ≠ is outside it."
    return f"{table}\n<p><small>{key} {tally(entries)}</small></p>"


def as_list(entries: Sequence[Entry]) -> str:
    """One line for each entry."""
    body = [
        [
            escape(", ".join(filter(None, (entry.row, entry.column)))),
            escape(entry.published),
            escape(shortened(entry.published, entry.computed)),
            badge(entry.verdict, entry.verdict),
            entry.basis,
        ]
        for entry in entries
    ]
    return html_table([["", "Paper", "Ours", "Verdict", "Basis"], *body], [False] * 5)


def as_retests(retests: Sequence[Retest]) -> str:
    """A line for each published result, and a column for each sample."""
    samples = list(dict.fromkeys(one.sample for one in retests))
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for one in retests:
        ours = escape(shortened(one.published, one.computed))
        name = ", ".join(filter(None, (one.row, one.column)))
        cells = rows.setdefault((name, one.published), {})
        cells[one.sample] = f"{badge(one.verdict, one.verdict)} {ours}"
    body = [
        [*map(escape, stated), *(cells.get(sample, "not testable") for sample in samples)]
        for stated, cells in rows.items()
    ]
    return html_table([["", "Paper", *map(escape, samples)], *body], [False] * (2 + len(samples)))


def in_lines(note: str) -> str:
    """A claim's note, with each of its lists on a line of its own."""
    return re.sub(rf" ({'|'.join(LEADS)})", r"<br><i>\1</i>", escape(note, quote=False))


def as_claims(claims: pd.DataFrame, link: str = "") -> str:
    """A paper's claims with their notes, or in brief with a `link` to those."""
    body = []
    for claim, verdict, robust, note in claims[["claim", "verdict", "robust", "note"]].to_numpy():
        mark = f"{badge(verdict, verdict)} {retested(note)}".strip()
        if link:
            body.append([escape(claim), mark, robust, escape("; ".join(flipped_by(note)))])
        else:
            body.append(
                [f"<b>{escape(claim)}</b><br><small>{in_lines(note)}</small>", mark, robust]
            )
    header = ["Claim", "Verdict", "Robust", *(["Flips with"] if link else [])]
    key = (
        "<p><small>A verdict is robust if it survives every value that we tried of each choice "
        f'that the paper leaves to us. <a href="{link}">The evidence</a> is at the end.</small></p>'
    )
    return html_table([header, *body], [False] * len(header)) + (f"\n{key}" if link else "")


def as_power(power: pd.DataFrame) -> str:
    """A line for each exhibit, with the number of its matches that each mutation leaves."""
    weak = {exhibit for _, exhibit in weak_tables(power)}
    body = [
        [
            escape(str(exhibit)) + (f" {badge('weak', 'differs')}" if exhibit in weak else ""),
            str(found["matches"].iloc[0]),
            "; ".join(
                f"{escape(mutation)}: <b>{kept}</b>"
                for mutation, kept in zip(found["mutation"], found["survive"], strict=True)
            ),
        ]
        for exhibit, found in power.groupby("exhibit", sort=False)
    ]
    return html_table([["", "Matches", "Kept by each wrong model"], *body], [False, True, False])
