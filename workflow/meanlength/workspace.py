"""What a workspace holds: its stocks and their files."""

import sys
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path

from meanlength.errors import UserError

DOWNLOADS = ".meanlength/downloads"
_LEFT_BY_WINDOWS = ("desktop.ini", "thumbs.db")


def _visible(folder: Path) -> list[Path]:
    """A folder's entries, less the hidden files and the lock files that spreadsheets leave."""
    if not folder.is_dir():
        return []
    # Names are sorted, since Windows sorts paths without regard to case.
    names = sorted(path.name for path in folder.iterdir())
    return [
        folder / name
        for name in names
        if not name.startswith((".", "~$")) and name.lower() not in _LEFT_BY_WINDOWS
    ]


def stock_ids(workspace: Path) -> list[str]:
    """Every folder with anything in it, so that one without a stock.yaml is not passed over."""
    entries = _visible(workspace / "stocks")
    # An entry that is listed but does not exist is a link to a drive that is not there.
    return [entry.name for entry in entries if _visible(entry) or not entry.exists()]


def stock_file_names(workspace: Path, stock_id: str) -> list[str]:
    return [path.name for path in _visible(workspace / "stocks" / stock_id) if not path.is_dir()]


def require_workspace(workspace: Path) -> None:
    if not (workspace / "stocks").is_dir():
        raise UserError(
            f"{workspace}: this is not a workspace, as it has no stocks/ folder. Name a folder "
            "that contains stocks/, or make a workspace with `meanlength init DIR`."
        )


def require_drive_letter(workspace: Path) -> None:
    """Jobs on Windows run in cmd.exe, which cannot work in a folder that has no drive letter."""
    if workspace.drive.startswith("\\\\"):
        raise UserError(
            f"{workspace}: Windows cannot run jobs in a network folder under this name. "
            "Map the folder to a drive letter, or copy it to this computer."
        )


def require_known_stocks(workspace: Path, asked: Iterable[str]) -> None:
    stocks = stock_ids(workspace)
    for stock in asked:
        if stock not in stocks:
            close = get_close_matches(stock, stocks, n=1)
            hint = (
                f"Did you mean {close[0]!r}?" if close else "Give the name of one of its folders."
            )
            raise UserError(f"{workspace / 'stocks'}: there is no stock {stock!r} here. {hint}")


def require_stocks(workspace: Path) -> None:
    stocks = stock_ids(workspace)
    for stock in stocks:
        # Snakemake would take braces for a wildcard.
        if not stock.isprintable() or "{" in stock or "}" in stock:
            raise UserError(
                f"{f'stocks/{stock}'!r}: a stock's folder cannot have braces or unprintable "
                "characters in its name. Rename it; `name` in stock.yaml may be any text."
            )
        if sys.platform == "win32" and stock.count("%") > 1:
            raise UserError(
                f"stocks/{stock}: Windows reads the text between two % signs as a variable. "
                "Rename the folder; `name` in stock.yaml may be any text."
            )
    if not stocks:
        raise UserError(
            f"{workspace / 'stocks'}: there are no stock folders here. Add one with "
            "`meanlength new ID`, or make a workspace with `meanlength init DIR`."
        )
