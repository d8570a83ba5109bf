"""Making a workspace."""

import tempfile
from pathlib import Path

from meanlength import home
from meanlength.errors import UserError
from meanlength.files import write_files


def init_workspace(workspace: Path) -> None:
    config = workspace / "config" / "config.yaml"
    files = _stock_files(home.ROOT / "stocks", workspace)
    if not config.exists():
        files[config] = (home.ROOT / "config" / "config.yaml").read_bytes()
    _write_without_overwriting(files)


def simulate_workspace(workspace: Path) -> None:
    from meanlength.simulation.six_stocks import write_six_stocks

    with tempfile.TemporaryDirectory() as drawn:
        write_six_stocks(Path(drawn))
        _write_without_overwriting(_stock_files(Path(drawn), workspace))


def _stock_files(stocks: Path, workspace: Path) -> dict[Path, bytes]:
    # By name, since a checkout's stocks/ may also hold its user's own.
    return {
        workspace / "stocks" / stock / file.name: file.read_bytes()
        for stock in home.SIX_STOCKS
        for file in sorted((stocks / stock).glob("*.*"))
    }


def _write_without_overwriting(files: dict[Path, bytes]) -> None:
    for path, content in files.items():
        if path.exists() and path.read_bytes() != content:
            raise UserError(
                f"{path}: this file exists and would be overwritten, so nothing was written. "
                "Choose another folder, or move that stock's folder away."
            )
    write_files({path: content for path, content in files.items() if not path.exists()})
