"""Long tables, with a row for each bank, date and item, turned into a column for each item."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa

from bankcap.inputs import checks, limits, vocabulary
from bankcap.inputs.grid import Column, Positions, key, listed, quoted
from bankcap.inputs.sheet import Sheet


def widen(table: Sheet, keys: Positions, labels: Sequence[str]) -> Sheet:
    """A row for each of `keys`, with the columns `labels`, and one for each name under `asset`."""
    codes, spellings = table.distinct("asset")
    if "" in spellings:
        raise table.error(
            "the cell is empty.", int(np.argmax(codes == spellings.index(""))), "asset"
        )
    names: dict[str, str] = {}
    for spelling in spellings:
        names.setdefault(key(spelling), spelling)
    items = pd.Index(list(names)).get_indexer([key(name) for name in spellings])[codes]
    rows, distinct = pd.factorize(keys)
    limits.check_shape(table.label, len(distinct), len(names))
    amounts = table.floats("amount", empty=np.inf)
    cells = rows * len(names) + items
    others = [name for name in table.columns if name not in (*labels, "asset", "amount")]
    _refuse_breakdowns(table, cells, others)
    keep = checks.first_of_each(table, cells, {"amount": amounts}, by="asset")
    wide = np.full((len(names), len(distinct)), np.inf)
    wide[items[keep], rows[keep]] = amounts[keep]
    first = np.unique(rows, return_index=True)[1]
    if "equity" in labels:
        _refuse_two_equities(table, rows, first)
    checks.refuse_mixed(table, others)
    for name in others:
        table.leave_out(name, "not used", quietly=True)
        codes, texts = table.distinct(name)
        owed = np.array([vocabulary.is_liabilities(text) for text in texts])[codes]
        for item in np.array(list(names), object)[np.unique(items[owed])]:
            names[item] = vocabulary.as_liability(names[item])
    columns = [
        Column(name, pa.chunked_array([pa.array(values, mask=np.isinf(values))]))
        for name, values in zip(names.values(), wide, strict=True)
    ]
    return table.reshaped(first, labels, columns)


def _refuse_breakdowns(table: Sheet, cells: Positions, others: Sequence[str]) -> None:
    """Rows for one item that another column tells apart may be its parts, or other versions."""
    repeated = pd.Index(cells).duplicated()
    for name in others if repeated.any() else ():
        codes, texts = table.distinct(name)
        apart = repeated & ~pd.Index(cells * len(texts) + codes).duplicated()
        if apart.any():
            row = int(np.argmax(apart))
            values = listed(dict.fromkeys(texts[code] for code in codes[cells == cells[row]]))
            raise table.error(
                f"{quoted(table.cell(row, 'bank'))} has several rows of "
                f"{quoted(table.cell(row, 'asset'))}, for {values}. Add them up, or keep one.",
                row,
                name,
            )


def _refuse_two_equities(table: Sheet, rows: Positions, first: Positions) -> None:
    equity = table.floats("equity", empty=np.inf)
    differs = np.isfinite(equity) & (equity != equity[first][rows])
    checks.refuse(table, "equity", differs, "is not the equity in this bank's first row.")
