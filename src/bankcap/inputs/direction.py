"""Who owes whom, as the words of a table say it."""

import re

from bankcap.inputs.vocabulary import words

_DEBTOR = re.compile(r"debtors?|borrow(ers?|ing)|obligors?|issuers?|schuldner|d[eé]biteurs?")
_CREDITOR = re.compile(
    r"creditors?|lend(ers?|ing)|obligees?|holders?|investors?|gl[aä]ubiger|cr[eé]anciers?"
)
_SIDES = dict.fromkeys(("row", "rows", "down", "↓"), "row")
_SIDES |= dict.fromkeys(("col", "cols", "column", "columns", "across", "→"), "column")
_CLAIMS = "loans?|claims?|exposures?|lending|credit|assets"
_DEBTS = "debts?|liabilit(?:y|ies)|obligations?|borrowing"
# Each phrase gives a role to the side that is named first.
_PHRASES = {
    "debtor": r"(?<!is )(?<!are )owed by|lent to|borrowed by|owes?|borrows?"
    rf"|((?:{_DEBTS}) (?:of|from)|(?:{_CLAIMS}) (?:to|on))(?= row| col)",
    "creditor": r"(?:is|are) owed|owed to|lent by|borrowed from|lends?"
    rf"|((?:{_CLAIMS}) (?:of|from|by)|(?:{_DEBTS}) to)(?= row| col)",
    "": "(?:lending|borrowing)(?! bank)",
}

# Headings of the two banks in a list that do not say which is the debtor.
PAIRS = (
    *(("from", "to"), ("source", "target"), ("src", "dst"), ("origin", "destination")),
    *(("sender", "receiver"), ("payer", "payee"), ("bank", "counterparty"), ("i", "j")),
    *(("1", "2"), ("a", "b"), ("row", "column"), ("row", "col"), ("source", "destination")),
)


def role(heading: str) -> str | None:
    """`debtor` or `creditor`, if a list's heading says that it is one."""
    found = words(heading)
    said = {
        "debtor": any(map(_DEBTOR.fullmatch, found)) or found[-2:] == ["owed", "by"],
        "creditor": any(map(_CREDITOR.fullmatch, found)) or found[-2:] == ["owed", "to"],
    }
    roles = [name for name, is_said in said.items() if is_said]
    return roles[0] if len(roles) == 1 else None


def of_corner(text: str) -> str | None:
    """`owes` if these words say that the row owes the column, `lends` if the reverse, or None.

    Roles and sides pair off in order. With no side, the first role is the row's, as in
    'lender \\ borrower'. A noun alone, such as 'exposures', settles nothing.
    """
    said = " ".join(re.findall(r"[^\W_]+|[↓→]", text.lower())).replace(" the ", " ")
    for name, phrase in _PHRASES.items():
        said = re.sub(rf"\b(?:{phrase})\b", name, said)
    found = said.split()
    roles = [name for name in map(role, found) if name]
    sides = [_SIDES[word] for word in found if word in _SIDES]
    if sides == ["column"] and "→" in found and len(roles) > 1:
        sides = []  # as in 'lender → borrower'
    unsure = len(roles) > len(sides) > 0 or (not sides and found[:1] == ["to"])
    if not roles or unsure:
        return None
    return "owes" if (roles[0] == "debtor") == (sides[:1] != ["column"]) else "lends"


def of_remark(text: str) -> str | None:
    """The same for a title or a footnote, which counts only if it speaks of rows or columns."""
    lines = (line for line in text.splitlines() if re.search(r"(?i)\b(rows?|columns?)\b", line))
    return next(filter(None, map(of_corner, lines)), None)


def names_claims(text: str) -> bool:
    """Whether a corner calls the figures claims, whose tables mostly have the lender in the row."""
    found = words(text)
    return "received" not in found and any(re.fullmatch(_CLAIMS, word) for word in found)
