from pathlib import Path

from meanlength.outputs.columns import columns_page, kinds_of_row
from meanlength.outputs.status import Status
from meanlength.outputs.text import read_csv
from support.finished_workspaces import finished  # noqa: F401

STOCK, COMPARISON, COMPLEX = kinds_of_row().values()


def test_the_page_is_up_to_date():
    page = (Path(__file__).parents[2] / "docs/columns.md").read_text(encoding="utf-8")
    assert page == columns_page(), "Run: python -m meanlength.outputs.columns docs"


def test_every_table_is_explained():
    # A dataclass without a docstring is given its own signature as one.
    kinds = (*STOCK, *COMPARISON, *COMPLEX)
    assert [kind for kind in kinds if kind.__doc__.startswith(f"{kind.__name__}(")] == []


def headers(folder):
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*.csv")}
    return {name: list(read_csv(path)) for name, path in found.items() if "data/" not in name}


def test_a_run_writes_only_listed_tables_with_their_columns(finished):  # noqa: F811
    stock = headers(finished / "results/stocks/a")
    listed = {f"{kind.FILE}.csv": kind.columns() for kind in STOCK}
    assert stock and stock == {name: listed.get(name) for name in stock}
    kinds = (*COMPARISON, Status)
    keys = {kind: [] if kind.FILE == "skill" else ["stock", "origin"] for kind in kinds}
    assert headers(finished / "results/comparison") == {
        f"{kind.FILE}.csv": keys[kind] + kind.columns() for kind in kinds
    }
