"""What a command returns, and its three forms: text, JSON and files."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bankcap.files import atomic_files
from bankcap.results import Digest, Result

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


def _plain(value: Any) -> Any:
    """Only what strict JSON allows: a missing or infinite number is null."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if is_dataclass(value) and not isinstance(value, type):
        return _plain(asdict(value))
    if hasattr(value, "columns"):
        names = [str(name) for name in value.columns]
        columns = [_plain(column.tolist()) for _, column in value.items()]
        return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return None if type(value).__name__ in ("NAType", "NaTType") else str(value)


def drawn(result: Result, name: str) -> Callable[[], Mapping[str, Figure]]:
    """A result's `plot`, as the one figure of an `Output`."""

    def figures() -> Mapping[str, Figure]:
        from bankcap.report import style

        figure, ax = style.subplots()
        result.plot(ax)
        return {name: figure}

    return figures


@dataclass(frozen=True)
class Output:
    data: Mapping[str, Any]  # for --json; a DataFrame becomes a list of records
    shown: Sequence[str | pd.DataFrame]
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)
    figures: Callable[[], Mapping[str, Figure]] = dict  # drawn only for --out

    def to_json(self) -> str:
        return json.dumps(_plain(self.data), allow_nan=False)

    def json_parts(self) -> Iterator[str]:
        """What --json prints. A command with a long table can give it in pieces."""
        yield self.to_json()

    def to_text(self) -> str:
        return repr(Digest(self.shown))

    def write(self, folder: Path) -> None:
        """Nothing in `folder` changes until every new file is complete."""
        from bankcap.report import style, tables

        with atomic_files(folder) as partial, style.undone():
            for name, table in self.tables.items():
                tables.write_table(table, partial / name)
                page = f'<!doctype html>\n<meta charset="utf-8">\n<title>{name}</title>\n'
                page += tables.to_html(table)
                (partial / f"{name}.html").write_text(page, encoding="utf-8")
            for name, figure in self.figures().items():
                style.save(figure, partial / name)
