"""The shipped calibration table, against today's models on some of the stocks that it rests on."""

import shutil

import pytest

from meanlength import home
from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.inputs.stock import read_stock
from meanlength.status.case import Case
from meanlength.status.conclusion.experience import shipped
from meanlength.status.conclusion.findings import findings
from meanlength.status.conclusion.pairs import gather
from meanlength.status.spr import concluded, model_spr


@pytest.mark.slow
@pytest.mark.parametrize("stock_id", ["red-grouper", "china-rockfish", "pcod-ai", "swordfish-io"])
def test_make_calibration_would_write_the_same_rows(published, tmp_path, stock_id):
    shutil.copytree(published / "stocks" / stock_id, tmp_path / "stocks" / stock_id)
    shutil.copytree(home.ROOT / "examples/real/config", tmp_path / "config")
    case = Case.from_stock(read_stock(tmp_path, stock_id))
    rows = model_spr(case, [], estimate_each_year(case.data.composition, case.settings).estimates)
    found = findings(case.stock, case.fitted.values(), rows)
    remade = gather([(case, found)])
    for name in ("pairs", "stocks"):
        kept = getattr(shipped(), name).query("stock == @stock_id").to_dict("records")
        now = getattr(remade, name).to_dict("records")
        assert now == [pytest.approx(row, abs=0.002, nan_ok=True) for row in kept]
    assert concluded(case, found).conclusion.left_out
