"""The panel for a notebook that is run by hand, where no stage has built one."""

from pathlib import Path

from bankcap import workspace
from bankcap.errors import InputError
from bankcap.filings import store
from bankcap.filings.build import Settings, build_panel
from bankcap.filings.panel import Panel
from bankcap.filings.sources import PathLike


def _build_as_the_pipeline_would(folder: Path) -> None:
    import yaml

    root = workspace.home()
    file = root / "params.yaml" if (root / "params.yaml").exists() else workspace.params_file()
    try:
        given = yaml.safe_load(file.read_bytes()) or {}
        settings = Settings().replace(**given.get("filings") or {})
        series = root / Path(given.get("series", workspace.SERIES)).expanduser()
    except (InputError, yaml.YAMLError, AttributeError, TypeError) as error:
        raise InputError(f"The panel cannot be built from {file}: {error}") from None
    with workspace.series_in(series):
        build_panel(settings.replace(folder=str(root / Path(settings.folder).expanduser())), folder)


def load_panel(folder: PathLike) -> Panel:
    """Open the panel that `build_panel` wrote.

    Parameters
    ----------
    folder
        Where it is. If that is the checkout's own `build/panel` and there is none yet, it is built
        from the settings in `params.yaml`.
    """
    folder = Path(folder)
    if not folder.exists() and folder.resolve() == (workspace.home() / workspace.PANEL).resolve():
        _build_as_the_pipeline_would(folder)
    return store.load_panel(folder)
