"""What a user says about their tables, which overrules anything that a reader would infer."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from bankcap.errors import InputError, suggest
from bankcap.inputs.grid import Expected, Grid, key, listed, quoted, spell

DIRECTIONS = ("owes", "lends")


def _names(names: str | Iterable[object] | None) -> dict[str, str]:
    given = [names] if isinstance(names, str | int) else [] if names is None else names
    return {key(spell(name)): spell(name) for name in given}


class Choices:
    """Say how to read your tables.

    `columns` gives the heading that has each role, as in `{"bank": "RSSD"}`. `assets` names the
    asset classes, and no other column is then one. `ignore` names columns, items of a long table
    or banks to leave out. `keep` names banks that only look like summary rows. `direction` is
    `owes` if in a table of debts the row, or the first of two banks, owes the other, or `lends`.
    """

    def __init__(
        self,
        columns: Mapping[str, str] | None = None,
        assets: str | Iterable[str] | None = None,
        ignore: str | Iterable[str] | None = None,
        keep: str | Iterable[str] | None = None,
        direction: str | None = None,
    ) -> None:
        if direction not in (None, *DIRECTIONS):
            raise InputError(f"The direction must be 'owes' or 'lends', not {direction!r}.")
        if not isinstance(columns, Mapping | None):
            raise InputError("Give columns as a mapping, such as {'bank': 'RSSD'}.")
        self.columns = {key(role): spell(name) for role, name in (columns or {}).items()}
        self.assets, self.ignore, self.keep = _names(assets), _names(ignore), _names(keep)
        self.direction = direction
        named = [*map(key, self.columns.values()), *self.assets, *self.ignore]
        if twice := [name for name in named if named.count(name) > 1]:
            raise InputError(f"{quoted(twice[0])} is given two roles. Choose one.")
        self._used: set[str] = set()
        self._roles: set[str] = set()
        self._seen: dict[str, None] = {}

    def expecting(self, expected: Expected, roles: Collection[str]) -> Expected:
        """`expected`, with the user's own headings for these roles."""
        own = {role: key(name) for role, name in self.columns.items() if role in roles}
        labels = {name for role, name in own.items() if role in expected.labels}
        return replace(
            expected,
            names=expected.names | set(own.values()),
            labels=expected.labels | labels | self.ignore.keys(),
        )

    def apply(self, grid: Grid, roles: Collection[str]) -> Grid:
        """The grid without ignored columns, and with each named one under the name of its role."""
        self._roles.update(roles)
        self._seen |= dict.fromkeys(column.name for column in grid.columns)
        headings = [key(column.name) for column in grid.columns]
        own = {
            key(name): role
            for role, name in self.columns.items()
            if role in roles and key(name) in headings
        }
        self._used.update(own, self.ignore.keys() & headings)
        columns, left_out = [], dict(grid.left_out)
        for name, column in zip(headings, grid.columns, strict=True):
            if name in own:
                columns.append(column.called(own[name]))
            elif name in self.ignore:
                left_out[column.name] = "as asked"
            elif name in own.values():
                left_out[column.name] = "another column has its role"
            else:
                columns.append(column)
        return replace(grid, columns=columns, left_out=left_out)

    def ignores(self, name: str) -> bool:
        return self._finds(name, self.ignore)

    def keeps(self, name: str) -> bool:
        return self._finds(name, self.keep)

    def has_seen(self, banks: Iterable[str]) -> None:
        """A bank that is to be kept need not have been in doubt."""
        if self.keep:
            self._used.update(self.keep.keys() & set(map(key, banks)))

    def _finds(self, name: str, names: Collection[str]) -> bool:
        if found := bool(names) and key(name) in names:
            self._used.add(key(name))
        return found

    def check_used(self) -> None:
        """Refuse a choice that no table had a use for: it may be a misspelling."""
        for role in self.columns.keys() - self._roles:
            hint = (
                suggest(role, self._roles) or f" The roles are {listed(sorted(self._roles), 20)}."
            )
            raise InputError(f"No table here has the role {quoted(role)}.{hint}")
        named = {key(name): name for name in self.columns.values()} | self.ignore | self.keep
        for name in (name for spelt, name in named.items() if spelt not in self._used):
            raise InputError(
                f"No table has {quoted(name)}. The headings are {listed(self._seen, 30)}."
                + suggest(name, self._seen)
            )
