"""An executed notebook, prepared for reading as a page."""

import copy
import re
from collections.abc import Callable
from typing import Any

import nbformat
import pandas as pd
from docutils import nodes
from nbformat import NotebookNode

from bankcap.report.views import with_code
from bankcap.site import errata, scorecard
from bankcap.site.papers import Essay, outputs

_WIDGET = "application/vnd.jupyter.widget-view+json"
_BETWEEN = " | "  # the names of one cell's figures
_NO_KERNEL = "<p><i>Sliders stand here in JupyterLab, which <code>make lab</code> opens.</i></p>"


def _joined(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Code that shows nothing joins the code after it, so that one switch opens both."""
    kept: list[NotebookNode] = []
    for cell in cells:
        if kept and cell.cell_type == kept[-1].cell_type == "code" and not kept[-1].outputs:
            cell.source = f"{kept.pop().source}\n\n{cell.source}"
        kept.append(cell)
    return kept


def _prepare(data: dict[str, Any], essay: Essay, as_printed: pd.DataFrame) -> None:
    if _WIDGET in data:
        data.clear()
        data["text/html"] = _NO_KERNEL
    elif markup := data.get("text/html"):
        markup = re.sub('<p class="exhibit".*?</p>', lambda title: with_code(title[0]), markup)
        if len(essay.ledger):
            markup = errata.linked(markup, essay, top="../")
            if data.get("text/plain") == "Verdicts":
                markup += scorecard.of_one(essay, as_printed)
        data["text/html"] = markup


def notebook_page(essay: Essay, as_printed: pd.DataFrame, relink: Callable[[str], str]) -> str:
    """Where the exhibits are the point, the code is folded away. `relink` is put to the prose."""
    notebook = copy.deepcopy(essay.notebook)
    if essay.exhibits:
        notebook.cells = _joined(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type != "code":
            cell.source = relink(cell.source)
            continue
        cell.metadata.tags = ["hide-input"] if essay.exhibits else []
        for data in outputs(cell):
            _prepare(data, essay, as_printed)
        if figures := [data.get("text/plain", "") for data in outputs(cell) if "image/png" in data]:
            cell.metadata.mystnb = {"image": {"alt": _BETWEEN.join(figures)}}
    return nbformat.v4.writes(notebook)


def name_figures(_app: object, page: Any) -> None:
    """MyST-NB gives all of a cell's images one alternative text. Leave each its own part of it."""
    for cell in page.findall(nodes.container):
        if cell.get("nb_element") == "cell_code":
            for place, image in enumerate(cell.findall(nodes.image)):
                if _BETWEEN in image.get("alt", ""):
                    image["alt"] = image["alt"].split(_BETWEEN)[place]
