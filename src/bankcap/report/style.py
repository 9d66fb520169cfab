"""One look for every figure, in Okabe and Ito's colours for colour-blind readers."""

import warnings
from contextlib import AbstractContextManager
from pathlib import Path
from textwrap import fill
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from bankcap.report import fonts, pdf_fonts

BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
GREY, BLACK = "#777777", "#000000"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, BLACK)

_SETTINGS: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.use": True,
    "font.size": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.6,
    "pdf.fonttype": 42,
}
# With any layout engine, even an idle one, `savefig` draws the figure twice.
_NO_LAYOUT: dict[Any, Any] = {"figure.constrained_layout.use": False, "figure.autolayout": False}
_DPI, _MARGIN = 130, 0.1  # The margin is in inches.


def apply() -> None:
    mpl.rcParams.update(_SETTINGS)


def undone() -> AbstractContextManager[None]:
    """At the end of this block, matplotlib's settings are as they were."""
    return mpl.rc_context()


def subplots(
    rows: int = 1,
    columns: int = 1,
    height: float | None = None,
    width: float | None = None,
    **options: Any,
) -> tuple[Figure, Any]:
    """A figure and its axes, sized in inches. It needs no display and no closing."""
    apply()
    width = width or (6.5 if columns == 1 else 8.5)
    height = height or (3.8 if rows == columns == 1 else 0.8 + 2.3 * rows)
    figure = Figure(figsize=(width, height))
    return figure, figure.subplots(rows, columns, **options)


def plain(name: object) -> str:
    """A name as a label that matplotlib will neither typeset as maths nor hide from a legend."""
    text = " ".join(str(name).split()).replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def label_line(ax: Axes, line: Line2D | list[Line2D], text: str, shift: float = 0.0) -> None:
    """Name a line at its right end, in its colour. `shift` moves the name up, in points."""
    line = line[0] if isinstance(line, list) else line
    points = np.asarray(line.get_xydata())
    x, y = points[np.isfinite(points).all(axis=1)][-1]
    ax.annotate(
        text,
        (x, y),
        xytext=(4, shift),
        textcoords="offset points",
        color=line.get_color(),
        va="center",
        annotation_clip=False,
    )


def mark_published(ax: Axes, x: ArrayLike, y: ArrayLike, label: str | None = "Published") -> None:
    """Draw the paper's points over ours."""
    ax.plot(x, y, "D", color=BLACK, markerfacecolor="none", markersize=5, label=label, zorder=5)


def stamp(figure: Figure, source: str) -> None:
    """Say on a figure's face, below the axes, which data it shows."""
    text = fill(plain(f"Data: {source}"), int(15 * figure.get_figwidth()))
    figure.text(0.005, -0.005, text, va="top", fontsize=8, fontweight="bold", color="#555555")


def _settle(figure: Figure) -> Bbox:
    """Lay a figure out for good, and give the box that holds all of it, in inches."""
    canvas, dpi = figure.canvas, figure.dpi
    FigureCanvasAgg(figure)
    figure.dpi = _DPI
    try:
        if any(axes.name != "rectilinear" for axes in figure.axes):
            figure.draw_without_rendering()  # Axes in three dimensions place their labels so.
        elif figure.axes and (engine := figure.get_layout_engine()):
            engine.execute(figure)
        figure.set_layout_engine(None)
        return figure.get_tightbbox().padded(_MARGIN)
    finally:
        figure.dpi = dpi
        figure.set_canvas(canvas)


def save(figure: Figure, stem: Path) -> Path:
    """Write `stem.png` and `stem.pdf`, with no date in either, and return the first."""
    png, pdf = (stem.with_name(f"{stem.name}.{kind}") for kind in ("png", "pdf"))
    fonts.cover(figure)
    with warnings.catch_warnings(), mpl.rc_context(_NO_LAYOUT), pdf_fonts.cut_once():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        box = _settle(figure)
        figure.savefig(png, dpi=_DPI, bbox_inches=box, metadata={"Software": None})
        figure.savefig(pdf, bbox_inches=box, metadata={"CreationDate": None})
    return png
