"""Lay out the pages as Sphinx wants them, and run it."""

import os
import shutil
from collections.abc import Callable, Mapping
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from pathlib import Path

from bankcap.errors import BankcapError
from bankcap.files import atomic_folder
from bankcap.site.layout import lay_out
from bankcap.site.manual import copy
from bankcap.site.notebooks import name_figures
from bankcap.site.reference import api_pages

_CONFIGURATION = {
    "project": "bankcap",
    "html_title": "bankcap",
    "html_theme": "furo",
    "extensions": ["myst_nb"],
    "exclude_patterns": ["extra"],
    "html_extra_path": ["extra"],
    "html_static_path": [str(Path(__file__).parent / "static")],
    "html_css_files": ["site.css"],
    "html_js_files": ["folds.js"],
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
    "toc_object_entries_show_parents": "hide",
    "suppress_warnings": ["ref.python"],  # a docstring may name a class that two papers have
    "smartquotes_action": "q",  # leave the dashes in `--json` alone
}


def _write(pages: Mapping[str, str], source: Path) -> None:
    for name, text in pages.items():
        (source / name).parent.mkdir(parents=True, exist_ok=True)
        (source / name).write_text(text, encoding="utf-8")


def _run_sphinx(work: Path, site: Path, late_pages: Callable[[], Mapping[str, str]]) -> None:
    """`late_pages` are asked for only when Sphinx has started and is ready to read."""
    from sphinx.application import Sphinx
    from sphinx.util.docutils import docutils_namespace, patch_docutils

    source, cores = work / "source", min(os.cpu_count() or 1, 4)
    with patch_docutils(source), docutils_namespace():
        folders = (source, source, work / "html", work / "trees")
        app = Sphinx(*folders, "html", status=None, warningiserror=True, parallel=cores)
        app.connect("doctree-read", name_figures)
        _write(late_pages(), source)
        app.build()
    if app.statuscode:
        raise BankcapError("Sphinx could not build the site. Its messages are above.")
    (work / "html" / ".buildinfo").unlink()  # it depends on where the checkout is
    for made in (work / "html").iterdir():
        shutil.move(made, site)


def _add_mathjax(source: Path) -> None:
    package = Path(str(getattr(find_spec("sphinx-mathjax-offline"), "origin", ""))).parent
    script = str(_CONFIGURATION["mathjax_path"])
    copy(package / "static" / script, source / "extra" / "_static" / script)


def build(root: Path) -> None:
    """Write `results/site` from a checkout whose pipeline has run. Any warning is an error.

    After an error the pages' sources stay in `build/site`, where Sphinx's messages point.
    """
    work = root / "build" / "site"
    shutil.rmtree(work, ignore_errors=True)
    with ProcessPoolExecutor(1) as beside, atomic_folder(root / "results" / "site") as site:
        reference = beside.submit(api_pages)  # it imports every model, which takes seconds

        def late_pages() -> dict[str, str]:
            beside.shutdown()  # Sphinx forks, which is safe only when the pool's threads are gone
            return reference.result()

        settings = "\n".join(f"{name} = {value!r}" for name, value in _CONFIGURATION.items())
        _write({"conf.py": settings, **lay_out(root, work / "source")}, work / "source")
        _add_mathjax(work / "source")
        _run_sphinx(work, site, late_pages)
    shutil.rmtree(work)
