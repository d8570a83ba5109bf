"""Running a notebook template with papermill, in this very Python."""

import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jupytext
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbformat import NotebookNode

from meanlength.reports import kernel_process

_KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}
# The longest path of a Unix socket is about 100 bytes.
_LONGEST_SOCKET_FOLDER = 80


def _manager_class(scratch: Path, module: str) -> type[AsyncKernelManager]:
    """A manager that never looks at the user's kernels."""
    # -P keeps a user's own numpy.py, say, in the workspace from being imported.
    command = [sys.executable, "-P", "-m", module, "{connection_file}"]
    spec = KernelSpec(argv=command, language="python")
    connection = {"connection_file": str(scratch / "kernel.json")}
    if sys.platform != "win32" and len(bytes(scratch)) <= _LONGEST_SOCKET_FOLDER:
        connection |= {"transport": "ipc", "ip": str(scratch / "socket")}

    class ThisPython(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**options, **connection)

        @property
        def kernel_spec(self) -> KernelSpec:
            return spec

    return ThisPython


def _make_repeatable(notebook: NotebookNode) -> None:
    """Drop the times, random ids and stray warnings, which differ from run to run."""
    notebook.metadata = NotebookNode(
        kernelspec=NotebookNode(_KERNELSPEC),
        language_info=NotebookNode(name="python"),
        papermill=NotebookNode(parameters=notebook.metadata.papermill.parameters),
    )
    for position, cell in enumerate(notebook.cells):
        cell.id = f"cell-{position}"
        cell.metadata = NotebookNode(tags=cell.metadata.get("tags", []))
        if cell.cell_type == "code":
            for output in cell.outputs:
                if output.output_type == "stream":
                    print(output.text, end="", file=sys.stderr)
            cell.outputs = [output for output in cell.outputs if output.output_type != "stream"]


def execute(
    template: Path,
    parameters: Mapping[str, Any],
    workspace: Path,
    module: str = kernel_process.__name__,
) -> NotebookNode:
    """`module` is the program that starts the kernel."""
    source = jupytext.reads(template.read_text(encoding="utf-8"), fmt="py:percent")
    source.metadata["kernelspec"] = NotebookNode(_KERNELSPEC)
    # On Windows, the kernel that was just stopped may still hold a file there.
    with tempfile.TemporaryDirectory(prefix="meanlength-", ignore_cleanup_errors=True) as scratch:
        notebook = papermill.execute_notebook(
            source,
            None,
            parameters={"workspace": ".", **parameters},
            cwd=str(workspace),
            progress_bar=False,
            request_save_on_cell_execute=False,
            start_timeout=600,
            shutdown_kernel="immediate",
            kernel_manager_class=_manager_class(Path(scratch), module),
        )
    _make_repeatable(notebook)
    return notebook
