"""Which columns of a table of holdings are asset classes, which are cash, and which are neither."""

import re

import numpy as np

from bankcap.errors import notify, suggest
from bankcap.inputs import checks, vocabulary
from bankcap.inputs.arithmetic import SURE, sums_of_columns
from bankcap.inputs.choices import Choices
from bankcap.inputs.grid import Floats, listed, quoted
from bankcap.inputs.sheet import Sheet

_TOP_ROWS = 400
_QUARTER_END = re.compile(r"(19|20)\d\d(0331|0630|0930|1231|03|06|09|12)")
_IF_AN_ASSET = "If it is an asset class, name every class with --assets."


def read_classes(
    table: Sheet, names: list[str], choices: Choices
) -> tuple[dict[str, Floats], list[str]]:
    """The holdings among the columns `names`, with all cash as `cash`, and the columns of cash."""
    for name in (name for name in names if names.count(name) > 1):
        raise table.error("two columns have this heading.", column=name)
    kept = _named(table, names, choices) if choices.assets else _likely(table, names)
    if not kept:
        raise table.error(
            f"there is no column of assets. The header has {listed(table.typed_headings, 30)}. "
            "Add a column for each asset class, or give one row for each with 'asset' and 'amount'."
        )
    assets = _amounts(table, kept)
    if not choices.assets:
        assets = _without_totals(table, assets)
        _refuse_strays(table, assets)
    cash = ["cash"] if "cash" in assets else [n for n in assets if n not in choices.assets]
    cash = [name for name in cash if name == "cash" or vocabulary.is_cash(table.typed(name))]
    for name in assets.keys() - cash - choices.assets.keys():
        if vocabulary.mentions_cash(table.typed(name)):
            _doubt_cash(table, name, has_cash=bool(cash))
    if cash and cash != ["cash"]:
        notify(f"{table.label}: took {listed(map(table.typed, cash))} as cash, which is not sold.")
        total = np.sum([assets[name] for name in cash], axis=0)
        assets = {"cash" if n in cash else n: total if n in cash else v for n, v in assets.items()}
    return assets, cash


def _named(table: Sheet, names: list[str], choices: Choices) -> list[str]:
    for name in (name for name in choices.assets if name not in names):
        raise table.error(
            f"no asset class {quoted(choices.assets[name])}. The header has "
            f"{listed(table.typed_headings, 30)}.{suggest(name, names)}"
        )
    kept = []
    for name in names:
        is_cash = "cash" not in names and vocabulary.is_cash(table.typed(name))
        if name in choices.assets or name == "cash" or is_cash:
            kept.append(name)
        else:
            table.leave_out(name, "not among the assets named", quietly=True)
    return kept


def _likely(table: Sheet, names: list[str]) -> list[str]:
    kept = []
    for name in names:
        heading = table.typed(name)
        if table.holds_words(name):
            table.leave_out(name, "it holds words and no figures")
        elif name == "cash":
            kept.append(name)
        elif vocabulary.is_doubtful_holding(heading):
            raise table.error(
                "this would be counted as an asset class. Leave it out with --ignore "
                f"{quoted(heading)}. {_IF_AN_ASSET}",
                column=name,
            )
        elif vocabulary.is_no_holding(heading):
            table.leave_out(name, "its name is not that of an asset", advice=_IF_AN_ASSET)
        elif vocabulary.is_a_part(heading):
            table.leave_out(name, "it is a part of another column", advice=_IF_AN_ASSET)
        else:
            kept.append(name)
    return kept


def _doubt_cash(table: Sheet, name: str, has_cash: bool) -> None:
    if has_cash:
        notify(f"{table.where(column=name)}: sold like any asset. If it is cash, add it to 'cash'.")
        return
    raise table.error(
        f"is this cash, which is not sold? If so, give --column cash={quoted(table.typed(name))}. "
        + _IF_AN_ASSET,
        column=name,
    )


def _amounts(table: Sheet, names: list[str]) -> dict[str, Floats]:
    assets: dict[str, Floats] = {}
    gaps: list[tuple[int, str, int]] = []
    for name in names:
        values = assets[name] = table.floats(name, empty=np.inf)
        if table.may_have_gaps(name) and (empty := np.isinf(values)).any():
            values[empty] = 0.0
            gaps.append((int(np.argmax(empty)), name, int(empty.sum())))
        if values.min() < 0:
            row = int(np.argmax(values < 0))
            notify(f"{table.where(row, name)}: a negative holding, {table.cell(row, name)}.")
    if gaps:
        row, name, _ = min(gaps)
        more = sum(count for *_, count in gaps) - 1
        others = f", and {more:,} more like it" if more else ""
        notify(f"{table.where(row, name)}: took this empty cell as 0{others}.")
    return assets


def _without_totals(table: Sheet, assets: dict[str, Floats]) -> dict[str, Floats]:
    """Drop subtotals, and a column that is called the total. Refuse one that does not add up."""
    if len(assets) == 1:
        return assets
    totals = [
        name
        for name in assets
        if checks.is_total(name) or vocabulary.is_all_assets(table.typed(name))
    ]
    classes = _without_subtotals(table, {n: v for n, v in assets.items() if n not in totals})
    for name in totals:
        checks.refuse(
            table,
            name,
            ~np.isclose(assets[name], sum(classes.values()), rtol=1e-3, atol=0),
            f"looks like a total, but is not the sum of {listed(map(table.typed, classes))}. "
            "Put any remainder in a class of its own, or leave out a column with --ignore.",
        )
        table.leave_out(name, "it is the sum of the asset columns")
    return classes


def _without_subtotals(table: Sheet, assets: dict[str, Floats]) -> dict[str, Floats]:
    names, kept = list(assets), dict(assets)
    sums = sums_of_columns(list(assets.values())) if len(names) > 2 else {}
    for place, parts in sums.items():
        name = names[place]
        cause = f"it is the sum of {listed(table.typed(names[part]) for part in parts.places)}"
        # No class is made of cash and others, so such a sum is an example's design.
        designed = vocabulary.names_an_asset(name) and "cash" in (names[p] for p in parts.places)
        sure = parts.chance < SURE and not designed
        if sure or vocabulary.total_of(table.typed(name)) is not None:
            table.leave_out(name, cause, advice=_IF_AN_ASSET)
            del kept[name]
        else:
            notify(f"{table.where(column=name)}: {cause}. If it is a total, give --ignore.")
    for name in kept:
        _refuse_overlap(table, name, kept)
    return kept


def _refuse_overlap(table: Sheet, name: str, assets: dict[str, Floats]) -> None:
    """Refuse 'total_loans' beside 'home_loans', if it is never the smaller."""
    if not (subject := vocabulary.total_of(table.typed(name))):
        return
    parts = [
        other
        for other in assets.keys() - {name}
        if subject <= {word.removesuffix("s") for word in vocabulary.words(table.typed(other))}
        and (assets[other] <= assets[name]).all()
    ]
    if parts:
        raise table.error(
            f"this seems to include {listed(sorted(map(table.typed, parts)))}, which would be "
            f"counted twice. Leave out one or the other with --ignore. {_IF_AN_ASSET}",
            column=name,
        )


def _refuse_strays(table: Sheet, assets: dict[str, Floats]) -> None:
    """Find by its figures a column of dates, of all liabilities, or of what may be ratios."""
    top = {name: values[:_TOP_ROWS] for name, values in assets.items()}
    equity = table.floats("equity")[:_TOP_ROWS]
    debt = sum(top.values()) - equity
    telling = len(top) > 2 and len(np.unique(debt[debt % 10 != 0])) > 2  # Round figures may not.
    advice, tiny = f"Leave it out with --ignore. {_IF_AN_ASSET}", min(100, 0.02 * equity.min())
    for name, values in top.items():
        if telling and np.allclose(values, debt - values, rtol=1e-4, atol=0):
            cause = "it is the other columns less equity, so it looks like liabilities"
            raise table.error(f"{cause}. {advice}", column=name)
        if all(_QUARTER_END.fullmatch(f"{value:.0f}") for value in values):
            cause = f"it looks like dates. If so, give --column date={quoted(table.typed(name))}"
            raise table.error(f"{cause}. {advice}", column=name)
        if 0 < values.max() <= tiny and not vocabulary.names_an_asset(name):
            notify(f"{table.where(column=name)}: tiny beside equity. If no asset, give --ignore.")
