"""Run one notebook through jupytext and papermill, and keep only what is reproducible."""

import os
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import nbformat
import papermill
import psutil
from jupyter_client import AsyncKernelManager
from jupyter_client.kernelspec import KernelSpec
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode

from bankcap.errors import BankcapError
from bankcap.files import atomic_path
from bankcap.pipeline.crew import Job

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}
_START_UP = (
    # A warning's usual form begins with a path on this machine.
    "__import__('warnings').formatwarning = lambda text, *_, **__: f'Note: {text}\\n'",
    # Importing, compiling and drawing make many objects that last. Look for garbage less often.
    "__import__('gc').set_threshold(50_000)",
)
# A sum's last digit can depend on how many threads share it, and the matrices here are small.
_ONE_THREAD = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
# glibc would return each large temporary array to the system, and fault the next one in again.
_KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
_WIDGET = "application/vnd.jupyter.widget-view+json"
_IN_PLACE_OF_WIDGET = "A widget appears here when this notebook runs in JupyterLab."


def _environment(folder: str, variables: Mapping[str, str], job: Job) -> dict[str, str]:
    own = {"IPYTHONDIR": folder, "PYTHONHASHSEED": "0", "BANKCAP_QUIET": "1"}
    threads = {"NUMBA_NUM_THREADS": str(job.threads)} if job.threads else {}
    defaults = threads | _KEEP_MEMORY
    return {**defaults, **os.environ, **variables, **own, **dict.fromkeys(_ONE_THREAD, "1")}


def _manager(environment: dict[str, str], job: Job) -> type[AsyncKernelManager]:
    """Starts this interpreter, whatever kernels the user has, and ends it if the job is stopped."""
    command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    # A kernel is interrupted before it is shut down, and can log that as an error.
    command += [f"--IPKernelApp.exec_lines={'; '.join(_START_UP)}", "--log-level=CRITICAL"]

    class Manager(AsyncKernelManager):
        kernel_spec = KernelSpec(argv=command, language="python")

        def __init__(self, **options: Any) -> None:
            super().__init__(**options, cache_ports=True)  # so that no two kernels pick one port

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            await super().start_kernel(**options, env=environment)
            job.kernel = psutil.Process(self.provisioner.pid)  # type: ignore[union-attr]
            job.kill_if_stopped()

    return Manager


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """Printed text arrives in pieces whose ends depend on timing."""
    joined: list[NotebookNode] = []
    for output in outputs:
        if joined and output.output_type == "stream" and joined[-1].get("name") == output.name:
            joined[-1].text += output.text
        else:
            joined.append(output)
    return joined


def _without_widget(output: NotebookNode) -> NotebookNode:
    """A widget has a random id, and is dead without its kernel. Any picture beside it stays."""
    if output.get("data", {}).pop(_WIDGET, None) and set(output.data) <= {"text/plain"}:
        output.data = {"text/plain": _IN_PLACE_OF_WIDGET}
    return output


def _tidy(executed: NotebookNode) -> NotebookNode:
    """Drop timings, paths, random ids and papermill's own cell, which the `.py` does not have."""
    cells = [c for c in executed.cells if "injected-parameters" not in c.metadata.get("tags", ())]
    for place, cell in enumerate(cells):
        cell.id = f"cell-{place}"
        cell.metadata = {"tags": tags} if (tags := cell.metadata.get("tags")) else {}
    for count, cell in enumerate((cell for cell in cells if cell.cell_type == "code"), start=1):
        cell.outputs = [_without_widget(output) for output in _joined(cell.outputs)]
        for part in (cell, *cell.outputs):
            if "execution_count" in part:
                part.execution_count = count
    metadata = {"kernelspec": _KERNEL, "language_info": {"name": "python"}}
    return nbformat.v4.new_notebook(cells=cells, metadata=metadata)


def execute(
    name: str,
    notebook: NotebookNode,
    parameters: Mapping[str, Any],
    variables: Mapping[str, str],
    job: Job | None = None,
    folder: Path | None = None,
) -> NotebookNode:
    """The executed notebook. It runs in `folder`, and `variables` are added to its environment."""
    job = job or Job()

    def note_place(cell_index: int, **_: object) -> None:
        job.place = f"cell {min(cell_index + 1, len(notebook.cells))} of {len(notebook.cells)}"

    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / f"{name}.ipynb"
        notebook.metadata.kernelspec = _KERNEL
        nbformat.write(notebook, source)
        try:
            executed = papermill.execute_notebook(
                source,
                None,
                dict(parameters),
                kernel_name="python3",
                language="python",
                progress_bar=False,
                start_timeout=180,
                kernel_manager_class=_manager(_environment(scratch, variables, job), job),
                resources={"metadata": {"path": folder and str(folder)}},
                on_cell_execute=note_place,
                store_widget_state=False,
            )
        except papermill.PapermillExecutionError as error:
            raise BankcapError(
                f"The {name} notebook stopped: {error.ename}: {error.evalue}\n"
                f"The cell was:\n{error.source}"
            ) from error
        except DeadKernelError:
            raise BankcapError(f"The {name} notebook was killed. Is memory short?") from None
    return _tidy(executed)


def write(notebook: NotebookNode, path: Path) -> None:
    with atomic_path(path) as partial:
        partial.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
