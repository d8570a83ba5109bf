import shutil

import pytest

from meanlength.diagnostics.checks import checklist
from meanlength.diagnostics.intervals import interval_table
from meanlength.diagnostics.monte_carlo import sensitivity
from meanlength.inputs.stock import read_stock
from support.diagnostic_cases import evidence_of, with_settings

# Burton's (2002) CVs, which the MLCR paper uses for its Figure 9.
PAPER = {"uncertainty.cv_linf": 0.15, "uncertainty.cv_k": 0.04, "uncertainty.cv_lw_b": 0.0098}


@pytest.fixture
def real(real_data, tmp_path):
    def evidence(name, values):
        shutil.copytree(real_data / "stocks" / name, tmp_path / "stocks" / name)
        return evidence_of(with_settings(read_stock(tmp_path, name), values))

    return evidence


def test_red_groupers_mleffort_verdict_flips_with_seasons(real):
    evidence = real("red-grouper", {"uncertainty.draws": 0})
    rows = evidence.robustness.query("model == 'mleffort'").set_index("alternative")
    assert rows["f_ratio"][["As set", "seasons: 12"]].tolist() == pytest.approx(
        [0.84, 1.37], abs=0.005
    )
    assert rows["flips"]["seasons: 12"]
    check = checklist(evidence).set_index(["model", "check"]).loc["mleffort", "verdict_flips"]
    assert not check["passed"] and "seasons: 12 (1.37)" in check["message"]


def test_mutton_snappers_last_z_is_as_sensitive_to_growth_as_in_the_paper(real):
    evidence = real("mutton-snapper", PAPER | {"uncertainty.draws": 100})
    assert evidence.case.fitted["mlcr"].changes == 2
    row = sensitivity(evidence.draws).set_index("model").loc["mlcr"]
    assert row["cv"] == pytest.approx(0.27, abs=0.03)
    assert row["r_linf"] > 0.85 and row["r_k"] < -0.8


def test_mutton_snappers_change_on_a_kink_has_an_interval(real):
    case = real("mutton-snapper", {"models.max_changes": 1}).case
    row = interval_table(case).set_index(["model", "parameter"]).loc["mlcr", "d1"]
    assert row[["estimate", "lower", "upper"]].tolist() == pytest.approx(
        [1997, 1996.0, 1998.6], abs=0.1
    )
