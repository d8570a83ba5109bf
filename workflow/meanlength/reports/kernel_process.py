"""The process that runs a notebook's cells: `python -m` this module, with the connection file."""

import gc
import os
import sys
from pathlib import Path
from typing import Any


def import_ipykernel() -> Any:
    # Nobody types into this kernel, so it needs neither the debugger nor completion.
    for optional in ("debugpy", "jedi"):
        sys.modules.setdefault(optional, None)  # type: ignore[arg-type]
    from ipykernel.kernelapp import IPKernelApp

    return IPKernelApp


def serve(connection_file: str) -> None:
    """It never looks at the user's profiles or start-up files."""
    gc.disable()  # it lives for a second
    os.environ.update(IPYTHONDIR=str(Path(connection_file).parent), PYTHONSTARTUP="")
    options = ["--HistoryManager.enabled=False", "--InteractiveShellApp.ignore_cwd=True"]
    # A forked kernel would otherwise greet the user's terminal, as if it had been started by hand.
    import_ipykernel().launch_instance(["-f", connection_file, "--quiet", *options])


if __name__ == "__main__":
    serve(sys.argv[1])
