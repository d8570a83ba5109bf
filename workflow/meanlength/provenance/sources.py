"""The inputs that a record can name: files, and three kinds of list."""

from pathlib import Path

from meanlength import workspace as layout
from meanlength.files import hash_bytes, hash_file

STOCK_LIST = "list:stocks"
_FOLDER_LIST = "list:stocks/"
_COMPLEX_LIST = "list:complex/"


def folder_list(stock_id: str) -> str:
    return _FOLDER_LIST + stock_id


def complex_list(name: str) -> str:
    return _COMPLEX_LIST + name


def is_list(source: str) -> bool:
    return source.startswith("list:")


def list_items(workspace: Path, source: str) -> list[str]:
    if source == STOCK_LIST:
        return layout.stock_ids(workspace)
    if source.startswith(_FOLDER_LIST):
        return layout.stock_file_names(workspace, source.removeprefix(_FOLDER_LIST))
    from meanlength.inputs.outline import outline  # only the jobs of a complex pay for it

    name, stocks = source.removeprefix(_COMPLEX_LIST), layout.stock_ids(workspace)
    return [stock for stock in stocks if outline(workspace / "stocks" / stock).complex == name]


def hash_list(items: list[str]) -> str:
    return hash_bytes("/".join(items).encode(errors="surrogateescape"))


def current_hash(workspace: Path, source: str) -> str | None:
    if is_list(source):
        return hash_list(list_items(workspace, source))
    return hash_file(workspace / source)


def describe(source: str) -> str:
    if source == STOCK_LIST:
        return "the list of stocks"
    if source.startswith(_FOLDER_LIST):
        return f"the list of files in stocks/{source.removeprefix(_FOLDER_LIST)}"
    if source.startswith(_COMPLEX_LIST):
        return f"the list of stocks in the complex {source.removeprefix(_COMPLEX_LIST)}"
    return source
