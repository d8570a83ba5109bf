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

_KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}
# Nobody types into this kernel, and it lives for a second. So it needs neither the debugger nor
# completion, which ipykernel treats as optional, nor the garbage collector.
_LAUNCH = (
    "import gc, sys; gc.disable(); sys.modules.update(debugpy=None, jedi=None); "
    "from ipykernel.kernelapp import launch_new_instance; launch_new_instance()"
)
# The longest path of a Unix socket is about 100 bytes.
_LONGEST_SOCKET_FOLDER = 80


def _manager_class(scratch: Path) -> type[AsyncKernelManager]:
    """A manager that never looks at the user's kernels, profiles or start-up files."""
    spec = KernelSpec(
        # -P keeps a user's own numpy.py, say, in the workspace from being imported.
        argv=[
            *(sys.executable, "-P", "-c", _LAUNCH, "-f", "{connection_file}"),
            "--HistoryManager.enabled=False",
            "--InteractiveShellApp.ignore_cwd=True",
        ],
        env={"IPYTHONDIR": str(scratch), "PYTHONSTARTUP": ""},
        language="python",
    )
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


def execute(template: Path, parameters: Mapping[str, Any], workspace: Path) -> NotebookNode:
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
            kernel_manager_class=_manager_class(Path(scratch)),
        )
    _make_repeatable(notebook)
    return notebook
