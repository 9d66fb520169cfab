"""Ledger rows as a reader of a notebook sees them."""

import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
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


def place(result: Entry | Retest) -> str:
    """The id of the cell that shows a row of the ledger, or a retest of one."""
    sample = result.sample if isinstance(result, Retest) else ""
    key = "\n".join((result.exhibit, result.row, result.column, sample))
    return f"result-{zlib.crc32(key.encode()):08x}"


def badge(text: str, verdict: str, of: Entry | Retest | None = None) -> str:
    """Text in a verdict's colour. A link can lead to it if it is the verdict `of` a result."""
    style = f"background:{_COLOURS[verdict]};padding:0 .3em;white-space:nowrap"
    target = f' id="{place(of)}"' if of else ""
    return f'<span{target} style="{style}">{escape(text)}</span>'


def with_code(markup: str) -> str:
    """Escaped text, with what stands between backticks set as code."""
    return re.sub(r"`([^`<>]+)`", r"<code>\1</code>", markup)


def _counted(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    return ", ".join(badge(f"{counts[name]} {name}", name) for name in VERDICTS if counts[name])


def tally(entries: Sequence[Entry]) -> str:
    """Such as '30 exact, 2 differs; 32 on inferred readings; 8 inputs, not scored'."""
    bases = Counter(entry.basis for entry in entries)
    parts = [_counted(entry.verdict for entry in entries if entry.basis != "input")]
    if inferred := bases["inferred"]:
        parts.append(f"{inferred} on inferred readings")
    if inputs := bases["input"]:
        parts.append(f"{inputs} input{'s' * (inputs > 1)}, not scored")
    return "; ".join(filter(None, parts))


def as_grid(entries: Sequence[Entry]) -> str:
    """The paper's own layout, with our number above the printed one in each cell."""
    columns = list(dict.fromkeys(entry.column for entry in entries))
    rows: dict[str, dict[str, str]] = {}
    for entry in entries:
        ours = shortened(entry.published, entry.computed) + _MARKS[entry.verdict]
        cell = f"{badge(ours, entry.verdict, entry)}<br><small>{escape(entry.published)}</small>"
        rows.setdefault(entry.row, {})[entry.column] = cell
    body = [
        [escape(row), *(cells.get(name, "") for name in columns)] for row, cells in rows.items()
    ]
    header, counts = ["", *map(escape, columns)], tally(entries)
    key = f"Ours above, the paper's below. ≈ is within tolerance, ≠ is outside it. {counts}."
    return html_table([header, *body], [False] + [True] * len(columns), tally=counts, key=key)


def as_list(entries: Sequence[Entry]) -> str:
    """One line for each entry."""
    body = [
        [
            escape(", ".join(filter(None, (entry.row, entry.column)))),
            escape(entry.published),
            escape(shortened(entry.published, entry.computed)),
            badge(entry.verdict, entry.verdict, entry),
            entry.basis,
        ]
        for entry in entries
    ]
    header = ["", "Paper", "Ours", "Verdict", "Basis"]
    return html_table([header, *body], [False] * 5, tally=tally(entries))


def as_retests(retests: Sequence[Retest]) -> str:
    """A line for each published result, and a column for each sample."""
    samples = list(dict.fromkeys(one.sample for one in retests))
    rows: dict[tuple[str, str], dict[str, str]] = {}
    for one in retests:
        ours = escape(shortened(one.published, one.computed))
        name = ", ".join(filter(None, (one.row, one.column)))
        cells = rows.setdefault((name, one.published), {})
        cells[one.sample] = f"{badge(one.verdict, one.verdict, one)} {ours}"
    body = [
        [*map(escape, stated), *(cells.get(sample, "not testable") for sample in samples)]
        for stated, cells in rows.items()
    ]
    header = ["", "Paper", *map(escape, samples)]
    counts = f"{_counted(one.verdict for one in retests)}, as retests"
    return html_table([header, *body], [False] * len(header), tally=counts)


def in_lines(note: str) -> str:
    """A claim's note, with each of its lists on a line of its own."""
    text = with_code(escape(note, quote=False))
    return re.sub(rf" ({'|'.join(LEADS)})", r"<br><i>\1</i>", text)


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
        "A verdict is robust if it survives every value that we tried of each choice "
        f'that the paper leaves to us. <a href="{link}">The evidence</a> is at the end.'
    )
    return html_table(
        [header, *body],
        [False] * len(header),
        fold=not link,  # the verdicts that open a notebook are never put away
        tally=_counted(claims["verdict"]),
        key=key if link else "",
    )


def as_power(power: pd.DataFrame, *, fold: bool = True) -> str:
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
    header = ["", "Matches", "Kept by each wrong model"]
    counts = f"{len(weak)} of {len(body)} exhibits {'is' if len(weak) == 1 else 'are'} weak"
    return html_table([header, *body], [False, True, False], fold=fold, tally=counts)
