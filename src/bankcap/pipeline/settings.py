"""`params.yaml`, checked against what each notebook accepts."""

import ast
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from bankcap import workspace
from bankcap.errors import InputError, suggest
from bankcap.files import mark_read
from bankcap.parameters import convert
from bankcap.pipeline.hooks import own_module

if TYPE_CHECKING:
    from nbformat import NotebookNode

TOUR = "tour"  # the notebook that has no parameters and no ledger
_GROUPS = ("papers", "papers_on_filings")
_PARAMETERS_CELL = re.compile(r'^# %%[^\n]*tags=[^\n]*"parameters".*?(?=^# %%|\Z)', re.M | re.S)


@dataclass(frozen=True)
class Settings:
    series: Path  # the folder of outside series
    filings: dict[str, Any]
    papers: dict[str, dict[str, Any]]  # each notebook's parameters, in the ledger's order
    on_filings: frozenset[str]  # the papers that read the panel
    file: str = "params.yaml"


class _Loader(yaml.SafeLoader):
    """Refuses a repeated key, of which PyYAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key.value for key, _ in node.value]
        if repeated := [key for key in keys if keys.count(key) > 1]:
            raise yaml.YAMLError(f"the key '{repeated[0]}' is given twice")
        return super().construct_mapping(node, deep)


def _script(paper: str) -> Path:
    return workspace.sources() / "notebooks" / f"{paper}.py"


def read_notebook(paper: str) -> "NotebookNode":
    import jupytext

    return jupytext.read(_script(paper), fmt="py:percent")


def _defaults(paper: str) -> dict[str, Any]:
    """The assignments in a notebook's cell tagged `parameters`. jupytext is slow to load."""
    defaults = {}
    for cell in _PARAMETERS_CELL.findall(_script(paper).read_text(encoding="utf-8")):
        for line in ast.parse(cell).body:
            match line:
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                    ast.Name(name), _, ast.expr() as value
                ):
                    defaults[name] = ast.literal_eval(value)
    return defaults


def _section(value: object, place: str, known: Collection[str]) -> dict[str, Any]:
    if not isinstance(value, dict | None):
        raise InputError(f"{place.rstrip('.') or 'the file'} must hold keys and values.")
    for key in value or {}:
        if key not in known:
            hint = suggest(key, known) or f" The keys there are {', '.join(known) or 'none'}."
            raise InputError(f"there is no key '{place}{key}'.{hint}")
    return dict(value or {})


def _like(default: object, value: Any, place: str) -> Any:
    """`value` with the type of `default`. YAML 1.1 reads `1e-8` as text, and this mends that."""
    if isinstance(default, dict):
        given = _section(value, f"{place}.", default)
        return default | {key: _like(default[key], given[key], f"{place}.{key}") for key in given}
    if isinstance(default, list | tuple):
        if not isinstance(value, list):
            raise InputError(f"{place} must be a list, not {value!r}.")
        return [_like(default[0], item, place) for item in value] if default else value
    if default is None and isinstance(value, str) and re.fullmatch(r"[\d.]+[eE][+-]?\d+", value):
        return convert(place, value, float)
    return convert(place, value, type(default))


def _interpret(document: object) -> Settings:
    top = _section(document, "", ("series", "filings", *_GROUPS))
    notebooks = sorted({file.stem for file in _script(TOUR).parent.glob("*.py")} - {TOUR})
    groups = {group: _section(top.get(group), f"{group}.", notebooks) for group in _GROUPS}
    if twice := groups["papers"].keys() & groups["papers_on_filings"].keys():
        raise InputError(f"{twice.pop()} is in both groups of papers.")
    papers = {
        paper: _like(_defaults(paper), values, f"{group}.{paper}")
        for group, sections in groups.items()
        for paper, values in sections.items()
    }
    from bankcap.filings import Settings as Filings

    filings = _section(top.get("filings"), "filings.", Filings().to_dict())
    if not isinstance(series := top.get("series", workspace.SERIES), str):
        raise InputError(f"series must be the path of a folder, not {series!r}.")
    return Settings(
        series=Path(series).expanduser(),
        filings=Filings().replace(**filings).to_dict(),
        papers=dict(sorted(papers.items())),
        on_filings=frozenset(groups["papers_on_filings"]),
    )


def read_settings(path: Path) -> Settings:
    """Read a params file. An unknown key or a value of the wrong kind is an error."""
    mark_read(path := path.expanduser())
    try:
        return replace(_interpret(yaml.load(path.read_bytes(), _Loader)), file=path.name)
    except (InputError, yaml.YAMLError) as error:
        raise InputError(f"{path.name}: {error}") from None


def reads_panel(settings: Settings, paper: str) -> bool:
    """True also of a paper that needs it, and that the file lists in the other group."""
    return paper in settings.on_filings or getattr(
        own_module(paper, "settings"), "READS_PANEL", False
    )


def check_values(settings: Settings, papers: Iterable[str]) -> None:
    """Refuse a value outside its domain. This loads the papers, so reading the file does not.

    A paper's module `settings` lists in `CHECKS` the parameter sets that its values must fit.
    """
    for paper in papers:
        group = "papers_on_filings" if paper in settings.on_filings else "papers"
        for kind in getattr(own_module(paper, "settings"), "CHECKS", ()):
            names = {field.name for field in fields(kind)}
            try:
                kind(**{name: x for name, x in settings.papers[paper].items() if name in names})
            except InputError as error:
                raise InputError(f"{settings.file}: in {group}.{paper}, {error}") from None
