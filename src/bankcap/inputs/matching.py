"""Match the names in one table with the banks of another."""

from collections.abc import Sequence

import numpy as np

from bankcap.errors import suggest
from bankcap.inputs import checks
from bankcap.inputs.choices import Choices
from bankcap.inputs.grid import Positions, bare_id, key, listed, quoted
from bankcap.inputs.sheet import Sheet


def id_key(name: str) -> str:
    return key(bare_id(name))


def positions(
    table: Sheet, column: str, banks: list[str], home: str, choices: Choices
) -> Positions:
    """The place in `banks` of the bank that each row names. `home` is where those came from."""
    codes, names = checks.identifiers(table, column, choices)
    known = {bare_id(bank): place for place, bank in enumerate(banks)}
    known |= {bank: place for place, bank in enumerate(banks)}
    places = np.array([known.get(name, known.get(bare_id(name), -1)) for name in names], np.intp)
    if (places < 0).any():
        code = int(np.argmax(places < 0))
        raise table.error(
            f"{quoted(names[code])} is not a bank in {home}.{_nearest(names[code], banks)}",
            int(np.argmax(codes == code)),
            column,
        )
    return places[codes]


def _nearest(name: str, banks: Sequence[str]) -> str:
    """Suggest a bank, allowing for changed case and for zeros that a spreadsheet has dropped."""
    alike = [bank for bank in banks if id_key(bank).lstrip("0") == id_key(name).lstrip("0")]
    return f" Did you mean {quoted(alike[0])}?" if alike else suggest(name, banks)


def heading_of_each(table: Sheet, headings: list[str], banks: list[str], home: str) -> list[str]:
    """The heading of each bank's column. Case is ignored where that leaves no doubt."""
    exact, given = set(banks), set(headings)
    loose: dict[str, list[str]] = {}
    for bank in banks:
        if bank not in given:
            loose.setdefault(id_key(bank), []).append(bank)
    found: dict[str, str] = {}
    for heading in headings:
        matches = [heading] if heading in exact else loose.get(id_key(heading), [])
        if not matches and table.holds_words(heading):
            table.leave_out(heading, "it holds words and no figures")
            continue
        if len(matches) != 1:
            advice = " Remove totals." if checks.is_total(heading) else _nearest(heading, banks)
            raise table.error(
                f"this is not a bank in {home}.{advice} The header has "
                f"{listed(table.typed_headings)}, and needs a column for each of {listed(banks)}.",
                column=heading,
            )
        if matches[0] in found:
            raise table.error("two columns have this heading.", column=heading)
        found[matches[0]] = heading
    if absent := [bank for bank in banks if bank not in found]:
        raise table.error(
            f"no column for {listed(absent)}, of the banks in {home}. The header has "
            f"{listed(table.typed_headings)}."
        )
    return [found[bank] for bank in banks]
