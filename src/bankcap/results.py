"""What every result can do: show itself, give a table, and draw itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import TYPE_CHECKING

from bankcap.errors import BankcapError

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

__all__ = ["Digest", "Result"]

MOST_ROWS = 40  # of a table at a prompt


@dataclass(frozen=True, repr=False)
class Digest:
    """Sentences and tables, which show as text in a terminal and as HTML in Jupyter.

    Attributes
    ----------
    parts
        Each is a string or a DataFrame.
    """

    parts: Sequence[str | pd.DataFrame]

    def __repr__(self) -> str:
        from bankcap.report.tables import to_text

        return "\n\n".join(part if isinstance(part, str) else to_text(part) for part in self.parts)

    def _repr_html_(self) -> str:
        from bankcap.report.tables import to_html

        plain = '<p class="tex2jax_ignore mathjax_ignore" style="white-space:pre-line">'
        return "\n".join(
            f"{plain}{escape(part)}</p>" if isinstance(part, str) else to_html(part)
            for part in self.parts
        )


def _cut(part: str | pd.DataFrame) -> list[str | pd.DataFrame]:
    if isinstance(part, str) or len(part) <= MOST_ROWS:
        return [part]
    return [
        part.head(MOST_ROWS),
        f"The first {MOST_ROWS} rows of {len(part):,}. to_frame() has all.",
    ]


class Result:
    """The base of every result. At a prompt, or at the end of a cell, it shows its answer."""

    def __init_subclass__(cls) -> None:
        # A dataclass would otherwise write a repr of its own, with every array in it.
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def _answer(self) -> Sequence[str | pd.DataFrame]:
        """A few lines that say what was found."""
        raise NotImplementedError

    def _evidence(self) -> Sequence[str | pd.DataFrame]:
        """What `summary` adds to them."""
        return ()

    def _cautions(self) -> Sequence[str]:
        """What a reader must not miss. It comes last, where the eye rests."""
        return ()

    def _draw(self, ax: Axes) -> None:
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """The answer as a table."""
        raise NotImplementedError

    def summary(self) -> Digest:
        """The answer with its details and diagnostics, to print or to end a cell with."""
        return Digest([*self._answer(), *self._evidence(), *self._cautions()])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the answer. No setting of matplotlib's changes.

        Parameters
        ----------
        ax
            The axes to draw on. By default, those of a new pyplot figure.

        Returns
        -------
        matplotlib.axes.Axes
            The axes that were drawn on.
        """
        from bankcap.report.canvas import drawing

        with drawing(ax) as ax:
            self._draw(ax)
        return ax

    def _brief(self) -> Digest:
        """The answer alone, as it shows at a prompt."""
        try:
            return Digest([*(x for part in self._answer() for x in _cut(part)), *self._cautions()])
        except BankcapError as error:  # Looking at a result must never fail.
            return Digest([f"{type(self).__name__}: {error}"])

    def __repr__(self) -> str:
        return repr(self._brief())

    def _repr_html_(self) -> str:
        return self._brief()._repr_html_()
