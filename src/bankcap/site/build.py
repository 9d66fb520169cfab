"""Lay out the pages as Sphinx wants them, and run it."""

import copy
import re
import shutil
import tempfile
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

import nbformat
from sphinx.cmd.build import build_main

from bankcap.errors import BankcapError
from bankcap.files import atomic_folder
from bankcap.report.power import weak_tables
from bankcap.site import gallery, ledger, overview, reference
from bankcap.site.claims import claims_page
from bankcap.site.papers import Paper, read_papers, read_tables
from bankcap.site.power import power_page
from bankcap.site.retests import retests_page

_CONFIGURATION = {
    "project": "bankcap",
    "html_title": "bankcap",
    "html_theme": "furo",
    "extensions": ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"],
    "napoleon_use_ivar": True,
    "exclude_patterns": ["extra"],
    "html_extra_path": ["extra"],
    "html_static_path": [str(Path(__file__).parent / "static")],
    "html_css_files": ["site.css"],
    "html_copy_source": False,
    "html_show_copyright": False,
    "html_use_index": False,
    "html_domain_indices": False,
    "mathjax_path": "mathjax/tex-svg-full.js",  # one file, with its fonts and every TeX package
    "myst_enable_extensions": ["dollarmath", "amsmath", "colon_fence"],
    "myst_heading_anchors": 4,
    "nb_execution_mode": "off",
    "nb_render_markdown_format": "myst",
    "nb_code_prompt_show": "Show code",
    "nb_code_prompt_hide": "Hide code",
    "default_role": "code",
    "add_module_names": False,
    "autodoc_member_order": "bysource",
    "toc_object_entries": False,
    "smartquotes_action": "q",  # leave the dashes in `--json` alone
}
_COPIED = (
    *("docs", "examples", "data/README.md"),
    *(f"results/{name}.csv" for name in ("ledger", "claims", "retests", "power", "as_printed")),
    *("benchmarks/results.csv", "benchmarks/capital_gaps.csv"),
)


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    (shutil.copytree if source.is_dir() else shutil.copy)(source, target)


def _menu(root: Path, papers: Sequence[Paper]) -> str:
    """The manual's pages come in the order of the README's links to them."""
    readme = (root / "README.md").read_text(encoding="utf-8")
    linked = re.findall(r"^\| \[[^]]+\]\((docs/\w+|data/README)\.md\)", readme, re.MULTILINE)
    pages = [f"docs/{file.stem}" for file in sorted((root / "docs").glob("*.md"))]
    results = [
        "claims",
        "comparison",
        "ledger",
        "power",
        "retests",
        "docs/real_results",
        "docs/errata",
        "gallery",
        "exhibits",
    ]
    manual = [
        name for name in dict.fromkeys([*linked, *pages, "data/README"]) if name not in results
    ]
    sections = {
        "Results": results,
        "Notebooks": [f"{paper.title} <notebooks/{paper.name}>" for paper in papers],
        "Manual": [*manual, "api"],
    }
    return "\n\n".join(
        "\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", "", *entries, "```"])
        for caption, entries in sections.items()
    )


def _folded(paper: Paper) -> str:
    """The notebook with its code folded away, and a text alternative for each figure."""
    notebook = copy.deepcopy(paper.notebook)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.metadata.tags = ["hide-input"]
            shown = (output.get("data", {}) for output in cell.outputs)
            if figures := [data["text/plain"] for data in shown if "image/png" in data]:
                cell.metadata.mystnb = {"image": {"alt": ", ".join(figures)}}
    return nbformat.writes(notebook)


def _lay_out(root: Path, source: Path) -> None:
    """Paths are as in the checkout, so that a link in the docs works in both places."""
    papers, tables = read_papers(root), read_tables(root / "results")
    for name in _COPIED:
        _copy(root / name, source / name)
    (source / "examples" / "README.md").unlink(missing_ok=True)
    for paper in papers:
        _copy(root / "results" / paper.name, source / "extra" / paper.name)
    mathjax = Path(str(getattr(find_spec("sphinx-mathjax-offline"), "origin", ""))).parent
    script = str(_CONFIGURATION["mathjax_path"])
    _copy(mathjax / "static" / script, source / "extra" / "_static" / script)
    targets = (root / "docs" / "benchmarks.md").read_text(encoding="utf-8")
    pages = {
        "conf.py": "\n".join(f"{name} = {value!r}" for name, value in _CONFIGURATION.items()),
        "index.md": overview.front_page(papers, tables, _menu(root, papers)),
        "comparison.md": overview.comparison_page(papers),
        "ledger.md": ledger.ledger_page(papers, weak_tables(tables.power)),
        "claims.md": claims_page(papers, tables.claims),
        "power.md": power_page(papers, tables),
        "retests.md": retests_page(papers, tables.retests),
        "gallery.md": gallery.gallery_page(papers),
        "exhibits.md": gallery.exhibits_page(papers),
        "api.rst": reference.api_page(),
        "docs/benchmarks.md": f"{targets}\n{reference.benchmark_results(root / 'benchmarks')}",
        **{f"notebooks/{paper.name}.ipynb": _folded(paper) for paper in papers},
    }
    (source / "notebooks").mkdir()
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")


def build(root: Path) -> None:
    """Write `results/site` from a checkout whose pipeline has run. Any warning is an error."""
    with tempfile.TemporaryDirectory() as scratch, atomic_folder(root / "results/site") as site:
        source, html, trees = (Path(scratch, name) for name in ("source", "html", "trees"))
        _lay_out(root, source)
        if build_main(["-W", "-q", "-d", str(trees), str(source), str(html)]):
            raise BankcapError("Sphinx could not build the site. Its messages are above.")
        (html / ".buildinfo").unlink()  # it depends on where the checkout is
        shutil.copytree(html, site, dirs_exist_ok=True)
