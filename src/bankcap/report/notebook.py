"""What a notebook calls to save, show and score its exhibits."""

import json
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from html import escape
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import DisplayHandle, display
from matplotlib.figure import Figure

from bankcap import workspace
from bankcap.report import power, regressions, reruns, retests, style, tables, views
from bankcap.report.answers import Answers, Values, as_frame, by_key, cells
from bankcap.report.conclusions import Conclusion, conclude
from bankcap.report.ledger import (
    Claim,
    Entry,
    Ledger,
    LedgerError,
    scorecard,
    to_frame,
    write_rows_of,
)
from bankcap.report.power import Mutant
from bankcap.report.published import read_published
from bankcap.report.reruns import Rerun
from bankcap.report.retests import Answer, Retest


def file_stem(name: str) -> str:
    """'Figure 3.4a' gives 'figure_3.4a'."""
    return re.sub(r"[^a-z0-9.]+", "_", name.lower()).strip("_.")


def anchor(name: str) -> str:
    """The id of an exhibit's place in its notebook."""
    return "exhibit-" + re.sub(r"[_.]", "-", file_stem(name))


class Report:
    """One paper's exhibits and ledger. The ledger is written by `finish`, and only if complete.

    Parameters
    ----------
    paper
        The notebook's name.
    folder
        Where its exhibits are written. By default, where the pipeline expects them.
    published
        The file of published results. By default, the paper's in `data/published/`.
    retests_of
        For a notebook that replicates no paper: the paper whose published rows it retests. Its own
        ledger is then empty.
    """

    def __init__(
        self,
        paper: str,
        folder: Path | None = None,
        published: Path | None = None,
        *,
        retests_of: str | None = None,
    ) -> None:
        author = retests_of or paper
        published = published or workspace.sources() / "data" / "published" / f"{author}.csv"
        self._retested = Ledger(author, read_published(published))
        self.ledger = Ledger(paper, {}) if retests_of else self._retested
        self.folder = folder or workspace.results_folder(paper)
        self._parts: dict[str, list[set[tuple[str, str]]]] = {}
        self._exhibits: dict[str, dict[str, Any]] = {}
        self._findings: dict[str, Any] = {}
        self._retests: dict[str, list[Retest]] = {}
        self._beside = {
            "claims": conclude([], self.ledger, [], []),
            "power": power.measure(self.ledger, []),
            "as_printed": to_frame([]),
        }
        self._opening: DisplayHandle | None = None
        self._anchored: set[str] = set()

    def compare(
        self,
        exhibit: str,
        values: Values,
        *,
        tolerances: Values | None = None,
        notes: Values | None = None,
        caption: str = "",
        source: str | None = None,
    ) -> None:
        """Answer an exhibit's published cells, save ours, and show the two side by side."""
        answers, allowed, said = cells(values), cells(tolerances), cells(notes)
        entries = [
            self.ledger.answer((exhibit, *cell), ours, allowed.get(cell), said.get(cell, ""))
            for cell, ours in answers.items()
        ]
        frame = as_frame(values).rename(columns={"": "value"})
        name = self._part(exhibit, set(answers))
        self._save_table(name, frame, caption, source)
        view = views.as_grid if len({entry.column for entry in entries}) > 1 else views.as_list
        self._show(name, caption, view(entries), source)

    def claims(self, exhibit: str, claims: Mapping[str, Claim]) -> None:
        """Answer what the text says of an exhibit."""
        entries = [self.ledger.answer((exhibit, row, ""), claim) for row, claim in claims.items()]
        self._show(exhibit, "What the text says, checked.", views.as_list(entries))

    def retest(self, exhibit: str, answers: Sequence[Answer]) -> None:
        """Judge an exhibit's published rows on other real data. The ledger does not change."""
        found = [retests.retest(self._retested, exhibit, answer) for answer in answers]
        self._retests[exhibit] = found
        if found:
            caption = "Retests, on data that is not the paper's."
            self._show(exhibit, caption, views.as_retests(found))

    @property
    def retests(self) -> pd.DataFrame:
        """The retests so far."""
        return retests.to_frame(list(chain(*self._retests.values())))

    def open_with_claims(self) -> None:
        """Keep a place for the verdicts on the paper's claims, which `conclude` fills."""
        waiting = "The verdicts appear here when the whole notebook has run."
        self._opening = display({"text/plain": waiting}, raw=True, display_id=True)

    def conclude(self, conclusions: Sequence[Conclusion], tried: Sequence[Rerun] = ()) -> None:
        """Judge the paper's conclusions by their rows, and again under each of the reruns."""
        outcomes = [reruns.outcome(self.ledger, rerun) for rerun in tried]
        reruns.annotate(self.ledger, outcomes)
        found = list(chain(*self._retests.values()))
        claims = self._beside["claims"] = conclude(conclusions, self.ledger, found, outcomes)
        if tried:
            listed = reruns.to_frame(self.ledger, tried)
            self.attach("Reruns", listed, "Each row at each value of our choices.")
        self._show("Claims", "The verdicts, and what they depend on.", views.as_claims(claims))
        if self._opening:
            summary = views.as_claims(claims, link=f"#{anchor('Claims')}")
            self._opening.update({"text/html": summary, "text/plain": "Verdicts"}, raw=True)

    def mutate(self, mutants: Sequence[Mutant]) -> None:
        """Count the matches that wrong models would keep."""
        found = self._beside["power"] = power.measure(self.ledger, mutants)
        caption = "Matches that a wrong model keeps. A table is weak if one keeps over half."
        self._show("Power", caption, views.as_power(found))

    def as_printed(self, answers: Answers, departures: str) -> None:
        """Score answered rows again, with the readings that contradict the print turned off."""
        others = [self.ledger.other(key, ours) for key, ours in by_key(answers).items()]
        others = [
            replace(one, basis="printed", note=departures) for one in others if one.basis != "input"
        ]
        found = self._beside["as_printed"] = to_frame(others)
        counts = pd.crosstab(found["exhibit"], found["verdict"], margins=True)
        counts = counts.rename_axis(index=None, columns=None)
        caption = f"Verdicts outside the ledger. {departures}"
        self._show("As printed", caption, tables.to_html(counts, fold=True))

    def needs_data(self, exhibit: str, data: str, rows: Collection[str] | None = None) -> None:
        """Mark an exhibit's unanswered rows, or the named ones, as lacking `data`."""
        known = {key[1] for key in self.ledger.published if key[0] == exhibit}
        if not known or not known.issuperset(rows or ()):
            unknown = ", ".join(sorted(set(rows or ()) - known))
            raise LedgerError(f"{exhibit} has no published rows {unknown}".strip() + ".")
        entries: list[Entry] = [
            self.ledger.lacks_data(key, data)
            for key in self.ledger.unanswered()
            if key[0] == exhibit and (rows is None or key[1] in rows)
        ]
        if entries:
            count = (
                "1 published result" if len(entries) == 1 else f"{len(entries)} published results"
            )
            self._show(exhibit, f"No verdict on {count}. {data}", "", mark="needs-data")

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str = "",
        source: str | None = None,
        *,
        fold: bool = True,
    ) -> None:
        """Save and show a table that answers no published row. With `fold`, a long one is shut."""
        self._save_table(name, table, caption, source)
        self._show(name, caption, tables.to_html(table, fold=fold), source)

    def estimates(
        self, name: str, table: pd.DataFrame, caption: str = "", source: str | None = None
    ) -> None:
        """As `table`, set as journals set regressions. Only the CSV file keeps every digit."""
        self._save_table(name, table, caption, source, regressions.to_latex(table, source))
        self._show(name, caption, regressions.to_html(table), source)

    def attach(self, name: str, table: pd.DataFrame, caption: str) -> None:
        """Save a table that is too long to show, with no column added, and say where it is."""
        self._save_table(name, table, caption, None)
        self._show(name, f"{caption} The {len(table):,} rows are in {file_stem(name)}.csv.", "")

    def figure(
        self, name: str, figure: Figure, caption: str = "", source: str | None = None
    ) -> None:
        """Save and show a figure. `source` is written on its face."""
        if source:
            style.stamp(figure, source)
        png = style.save(figure, self._path(file_stem(name)))
        self._record(name, "figure", caption, source, ("png", "pdf"))
        self._show(name, caption, "")
        display({"image/png": png.read_bytes(), "text/plain": name}, raw=True)

    def omit(self, name: str, reason: str) -> None:
        """Record why one of the paper's exhibits has no file."""
        self._record(name, "omitted", reason, None, ())

    def published(self, exhibit: str) -> pd.DataFrame:
        """The numbers that the paper prints in an exhibit, for drawing and for diagnostics."""
        rows: dict[str, dict[str, float]] = {}
        for item in self.ledger.published.values():
            if item.exhibit == exhibit and item.number is not None:
                rows.setdefault(item.row, {})[item.column] = float(item.number)
        if not rows:
            raise LedgerError(f"{self.ledger.paper} has no published numbers in {exhibit}.")
        return pd.DataFrame(list(rows.values()), index=list(rows))

    def say(self, markdown: str) -> None:
        """Show prose whose numbers come from the run."""
        display({"text/markdown": markdown, "text/plain": markdown}, raw=True)

    def findings(
        self,
        *,
        main: Sequence[str],
        level: str = "",
        holder: str = "",
        outcome: str = "",
        evidence: Sequence[str] = (),
    ) -> None:
        """State the main findings, and this paper's part of the comparison of all papers.

        `evidence` is the findings on real banks. They come first.
        """
        lines = [*evidence, *main]
        self._findings = {"main": lines, "level": level, "holder": holder, "outcome": outcome}
        self._findings["evidence"] = list(evidence)
        self.say("\n".join(f"- {sentence}" for sentence in lines))

    def finish(self) -> None:
        """Write the ledger, or fail if a published row has no answer."""
        ledger = self.ledger.to_frame()
        # An exhibit that one source could not give may have been made from another.
        made = {record["name"] for record in self._exhibits.values() if record["files"]}
        exhibits = [r for r in self._exhibits.values() if r["files"] or r["name"] not in made]
        contents = {"format": 1, "exhibits": exhibits, "findings": self._findings}
        text = json.dumps(contents, indent=1, ensure_ascii=False)
        self._path("contents.json").write_text(f"{text}\n", encoding="utf-8", newline="\n")
        write_rows_of(self._retested.paper, self.retests, self.folder / "retests.csv")
        for name, table in {**self._beside, "ledger": ledger}.items():
            write_rows_of(self.ledger.paper, table, self.folder / f"{name}.csv")
        if len(ledger):
            self._show_scores(ledger)
        if any(self._retests.values()):
            counts = tables.to_html(retests.tally(self.retests).droplevel("paper"))
            self._show("Retests", "By sample. They are no part of the scorecard.", counts)

    def _show_scores(self, ledger: pd.DataFrame) -> None:
        scores = tables.to_html(scorecard(ledger).droplevel("paper"))
        self._show("Scorecard", "Ledger rows by verdict. Inputs are not scored.", scores)
        worth = power.strength(ledger, self._beside["power"], self._beside["as_printed"])
        if len(self._beside["power"]):
            shown = tables.to_html(worth.dropna(axis=1).rename_axis(None), fold=True)
            self._show("Matching numbers", "What the exact and close rows are worth.", shown)

    def _part(self, name: str, answered: set[tuple[str, str]]) -> str:
        """A table compared in several parts is saved as 'Table 3', 'Table 3 part 2' and so on.

        A part that is compared again, as when a cell is run twice, keeps its name.
        """
        parts = self._parts.setdefault(name, [set()] * (f"table {name}" in self._exhibits))
        if answered not in parts:
            parts.append(answered)
        number = parts.index(answered) + 1
        return name if number == 1 else f"{name} part {number}"

    def _path(self, name: str) -> Path:
        self.folder.mkdir(parents=True, exist_ok=True)
        return self.folder / name

    def _save_table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str,
        source: str | None,
        latex: str | None = None,
    ) -> None:
        tables.write_table(table, self._path(file_stem(name)), source, latex)
        self._record(name, "table", caption, source, ("csv", "tex"))

    def _record(
        self, name: str, kind: str, caption: str, source: str | None, suffixes: Sequence[str]
    ) -> None:
        files = [f"{file_stem(name)}.{suffix}" for suffix in suffixes]
        record = {"name": name, "kind": kind, "caption": caption, "source": source, "files": files}
        self._exhibits[f"{kind} {name}"] = record

    def _show(
        self, name: str, caption: str, body: str, source: str | None = None, mark: str = ""
    ) -> None:
        place = "" if anchor(name) in self._anchored else f' id="{anchor(name)}"'
        self._anchored.add(anchor(name))
        data = f" <b>Data: {escape(source)}</b>" if source else ""
        text = (f"{views.badge(mark, mark)} " if mark else "") + escape(caption) + data
        title = f'<p class="exhibit"{place}><b>{escape(name)}.</b> {text}</p>'
        display({"text/html": f"{title}\n{body}", "text/plain": name}, raw=True)
