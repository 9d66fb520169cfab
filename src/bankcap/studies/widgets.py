"""Sliders for a model's parameters, in Jupyter."""

from collections.abc import Mapping
from contextlib import suppress
from html import escape
from io import BytesIO
from types import ModuleType
from typing import Any

from bankcap.errors import BankcapError, InputError
from bankcap.solved import Solved
from bankcap.studies.single import Changes, changes, model

Span = tuple[float, float, float]  # from, to and step

_WIDGET = "application/vnd.jupyter.widget-view+json"


def _picture(result: Solved) -> bytes:
    from bankcap.report import style

    with style.undone():
        figure, ax = style.subplots(height=3.4)
        result.plot(ax)
        figure.savefig(png := BytesIO(), format="png", dpi=100, metadata={"Software": None})
    return png.getvalue()


def _decimals(*numbers: float) -> int:
    return max(len(f"{x:.12f}".rstrip("0").partition(".")[2]) for x in numbers)


class Sliders:
    """A model that is solved again when a slider moves. Without a live kernel it is a picture.

    Attributes
    ----------
    values
        Where the sliders stand.
    result
        The solution there, or None if there is none.
    """

    def __init__(self, paper: ModuleType, fixed: Mapping[str, Any], spans: Mapping[str, Span]):
        self._paper, self._fixed, self._spans = paper, fixed, spans
        start = paper.Parameters().replace(**fixed)
        self._meanings = {one["name"]: one["meaning"] for one in start.describe()}
        self.values: dict[str, float] = {}
        for name, (low, high, _) in spans.items():
            for end in (low, high):
                start.replace(**{name: end})  # which refuses one outside the domain
            value = getattr(start, name)
            self.values[name] = low if value is None else min(max(value, low), high)
        self.result: Solved | None = None

    def _solve(self) -> tuple[bytes, str]:
        """The picture and the table, or no picture and the reason."""
        try:
            self.result = result = self._paper.solve(**{**self._fixed, **self.values})
            return _picture(result), result._repr_html_()
        except BankcapError as error:
            self.result = None
            return b"", f"<p><b>No solution here.</b> {escape(str(error))}</p>"

    def _widget(self, png: bytes, table: str) -> Any:
        import ipywidgets as w

        image, text = w.Image(format="png", layout={"max_width": "650px"}), w.HTML()

        def show(png: bytes, table: str) -> None:
            image.value, image.layout.display = png, None if png else "none"
            text.value = f'<div class="jp-RenderedHTMLCommon">{table}</div>'

        def moved(change: Any) -> None:
            self.values[change.owner.description] = round(change.new, 12)
            show(*self._solve())

        rows = []
        for name, (low, high, step) in self._spans.items():
            slider = w.FloatSlider(
                self.values[name], min=low, max=high, step=step, description=name,
                readout_format=f".{_decimals(low, step)}f", continuous_update=False,
            )  # fmt: skip
            slider.observe(moved, "value")
            rows.append(w.HBox([slider, w.Label(self._meanings[name])]))
        show(png, table)
        return w.VBox([*rows, image, text])

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        png, table = self._solve()
        bundle: dict[str, Any] = {"image/png": png} if png else {"text/html": table}
        with suppress(ImportError):
            bundle[_WIDGET] = self._widget(png, table)._repr_mimebundle_()[_WIDGET]
        return bundle

    def __repr__(self) -> str:
        return f"Sliders for {', '.join(self._spans)}. They move in Jupyter, with ipywidgets."


def sliders(paper: str | ModuleType, parameters: Changes = None, /, **spans: Span) -> Sliders:
    """Show a model with a slider for each of some parameters. End a Jupyter cell with it.

    The sliders need ipywidgets, which `make lab` and the `lab` extra install.

    Parameters
    ----------
    paper
        "rosen", "occhino" or "denicolo", or the package of that name.
    parameters
        Where the sliders start, and what is held fixed: the paper's `Parameters`, or a mapping of
        the values to change.
    **spans
        For each slider, the parameter's lowest value, its highest and the step.

    Examples
    --------
    >>> import bankcap as bc
    >>> bc.sliders(bc.rosen, {"phi": 0.5}, kappa1=(0.08, 0.2, 0.005), phi=(0.1, 2, 0.05))
    Sliders for kappa1, phi. They move in Jupyter, with ipywidgets.
    """
    package = model(paper)
    if not spans:
        raise InputError("Name at least one slider, as in kappa1=(0.08, 0.2, 0.005).")
    for name, span in spans.items():
        numbers = isinstance(span, tuple | list) and all(isinstance(x, int | float) for x in span)
        if not (numbers and len(span) == 3 and span[0] < span[1] and span[2] > 0):
            raise InputError(f"{name} must be (lowest, highest, step), not {span!r}.")
    return Sliders(package, changes(package, parameters), spans)
