"""Tables as CSV, LaTeX and HTML, in which text always stays text."""

import csv
import html
import re
import unicodedata
from collections.abc import Callable
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path

import pandas as pd

from bankcap.report.published import as_number

_GROUPED_FROM = 10_000
_FOLDED_ABOVE, _LETTERS_IN_A_LINE = 8, 100  # the first is a table's height, in lines
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")

_LATEX = {char: rf"\{char}" for char in "&%$#_{}"}
_LATEX |= {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
_LATEX |= {"[": "{[}", "*": "{*}"}  # either would be read as an option of the line break before it
_LATEX |= {"\n": " ", "\r": " ", "−": "$-$", "′": "$'$", "ℓ": r"$\ell$", "×": r"$\times$"}
_LATEX |= {"≤": r"$\le$", "≥": r"$\ge$", "≈": r"$\approx$", "→": r"$\to$", "∞": r"$\infty$"}
_LATEX |= {"⁺": "$^+$", "⁻": "$^-$", "\N{COMBINING CIRCUMFLEX ACCENT}": r"\textasciicircum{}"}
_LATEX |= {char: f"$_{digit}$" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")}
for _letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
    _name = unicodedata.name(_letter).split()[-1].replace("LAMDA", "LAMBDA")
    _LATEX[_letter] = f"$\\{_name.capitalize() if _letter.isupper() else _name.lower()}$"
_TO_LATEX = str.maketrans(_LATEX)


def _is_number(value: object) -> bool:
    return isinstance(value, Real | Decimal) and not pd.api.types.is_bool(value)


def _is_missing(value: object) -> bool:
    return (
        value is None or value is pd.NA or value is pd.NaT or (_is_number(value) and value != value)
    )


def cell_text(value: object) -> str:
    """A value as a reader sees it, and nothing for a missing value.

    A float has five significant digits, or all of those before the point. An integer or a Decimal
    keeps every digit. Digits are grouped from 10,000 up, so that a year stays a year.
    """
    if _is_missing(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if isinstance(value, Decimal | Integral):  # a Decimal's maker rounded it, and means every digit
        exact = value if isinstance(value, Decimal) else Decimal(int(value))
        return f"{exact:,f}" if exact.copy_abs() >= _GROUPED_FROM else f"{exact:f}"
    if not isinstance(value, Real):
        return str(value)
    number = float(value) + 0.0
    short = f"{number:.5g}"
    return f"{number:,.0f}" if _GROUPED_FROM <= abs(float(short)) < 1e15 else short


def _label(name: object) -> str:
    return ", ".join(str(part) for part in name if part != "") if type(name) is tuple else str(name)


def flatten(table: pd.DataFrame) -> pd.DataFrame:
    """One header row, with a meaningful index turned into the first columns."""
    flat = table.set_axis([_label(name) for name in table.columns], axis="columns")
    if isinstance(table.index, pd.RangeIndex) and table.index.name is None:
        return flat
    names = ["" if name is None else str(name) for name in table.index.names]
    return flat.reset_index(names=names, allow_duplicates=True)


def _rows(table: pd.DataFrame, escape: Callable[[str], str]) -> list[list[str]]:
    body = (map(cell_text, row) for row in table.itertuples(index=False, name=None))
    return [[escape(cell) for cell in row] for row in (table.columns, *body)]


def _is_numeric(column: pd.Series) -> bool:
    if column.dtype == object:
        given = [cell for cell in column if not (_is_missing(cell) or pd.api.types.is_bool(cell))]
        return len(given) > 0 and all(map(_is_number, given))
    return pd.api.types.is_numeric_dtype(column) and not pd.api.types.is_bool_dtype(column)


def _inert(value: object) -> object:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if isinstance(value, str) and _FORMULA.match(value) and as_number(value) is None:
        return f"'{value}"
    return value


def write_csv(table: pd.DataFrame, path: Path) -> None:
    """UTF-8 with every text cell quoted."""
    flat = flatten(table).rename(columns=_inert)
    for place, (_, column) in enumerate(list(flat.items())):
        if not pd.api.types.is_numeric_dtype(column):
            flat.isetitem(place, column.astype(object).map(_inert))
    text = flat.to_csv(index=False, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    # Without a byte-order mark, Excel reads accents and Greek letters in a legacy code page.
    path.write_bytes(text.encode("ascii" if text.isascii() else "utf-8-sig"))


def to_latex(table: pd.DataFrame, source: str | None = None) -> str:
    """A `tabular` that needs the booktabs package."""
    flat = flatten(table)
    header, *body = (
        " & ".join(row) + r" \\" for row in _rows(flat, lambda text: text.translate(_TO_LATEX))
    )
    align = "".join("r" if _is_numeric(column) else "l" for _, column in flat.items())
    lines = [rf"\begin{{tabular}}{{{align}}}", r"\toprule", header, r"\midrule", *body]
    lines.append(r"\bottomrule")
    if source:
        note = f"Source: {source}".translate(_TO_LATEX)
        lines.append(rf"\multicolumn{{{len(align)}}}{{l}}{{{note}}} \\")
    return "\n".join([*lines, r"\end{tabular}", ""])


def _height(rows: list[list[str]]) -> int:
    """Roughly how many lines these rows of markup take on a page."""
    return sum(
        1
        + max((cell.count("<br>") for cell in row), default=0)
        + len(re.sub("<[^>]*>", "", "".join(row))) // _LETTERS_IN_A_LINE
        for row in rows
    )


def html_table(
    rows: list[list[str]], numeric: list[bool], *, fold: bool = True, tally: str = "", key: str = ""
) -> str:
    """Markup for cells that are already escaped. The first row is the header.

    With `fold`, a long table is put away behind one line, which gives its `tally` of verdicts.
    The `key` stands under the table.
    """

    def line(row: list[str], tag: str) -> str:
        cells = (
            f'<{tag} style="text-align:{"right" if right else "left"}">{cell}</{tag}>'
            for cell, right in zip(row, numeric, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    body = "\n".join(line(row, "td") for row in rows[1:])
    # The two class names keep MathJax from reading a pair of dollar signs as an equation.
    table = (
        '<div class="exhibit-table tex2jax_ignore mathjax_ignore" style="overflow-x:auto"><table>\n'
        f"<thead>{line(rows[0], 'th')}</thead>\n<tbody>\n{body}\n</tbody></table></div>"
    ) + (f"\n<p><small>{key}</small></p>" if key else "")
    if not fold or _height(rows[1:]) <= _FOLDED_ABOVE:
        return table
    size = "1 row" if len(rows) == 2 else f"{len(rows) - 1:,} rows"
    summary = f"Show the table: {tally or size}"
    return (
        f'<details class="fold"><summary style="cursor:pointer">{summary}</summary>\n'
        f"{table}\n</details>"
    )


def to_html(table: pd.DataFrame, *, fold: bool = False) -> str:
    """With `fold`, a long table opens only when the reader asks."""
    flat = flatten(table)
    numeric = [_is_numeric(column) for _, column in flat.items()]
    return html_table(_rows(flat, html.escape), numeric, fold=fold)


def _width(text: str) -> int:
    """On a terminal, where a Chinese, Japanese or Korean letter takes two places."""
    return len(text) + sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)


def to_text(table: pd.DataFrame) -> str:
    """Aligned columns for a terminal."""
    flat = flatten(table)
    rows = _rows(flat, lambda text: "".join(c if c.isprintable() else " " for c in text))
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    pads = [str.rjust if _is_numeric(column) else str.ljust for _, column in flat.items()]

    def line(row: list[str]) -> str:
        cells = zip(row, widths, pads, strict=True)
        return "  ".join(pad(text, full + len(text) - _width(text)) for text, full, pad in cells)

    return "\n".join(line(row).rstrip() for row in rows)


def write_table(
    table: pd.DataFrame, stem: Path, source: str | None = None, latex: str | None = None
) -> None:
    """Write `stem.csv`, and `stem.tex` plainly or as `latex`. A source is named in both."""
    labelled = table if source is None else flatten(table).assign(**{"data source": source})
    write_csv(labelled, stem.with_name(f"{stem.name}.csv"))
    latex = latex or to_latex(table, source)
    stem.with_name(f"{stem.name}.tex").write_text(latex, encoding="utf-8", newline="\n")
