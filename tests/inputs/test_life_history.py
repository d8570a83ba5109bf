"""M/K alone, M from the maximum age, and other tools' names for the keys."""

from dataclasses import replace

import numpy as np
import pytest

from meanlength.analyses.complexes import Complex, Member
from meanlength.analyses.equilibrium import estimate_each_year
from meanlength.commands.check import check_workspace
from meanlength.diagnostics.monte_carlo import draw_life_histories
from meanlength.estimators import ESTIMATORS
from meanlength.outputs.complexes import MemberStock
from meanlength.series.composition import composition
from meanlength.series.fit_data import FitData
from support.assessment_samples import refused
from support.stock_folders import mentions, simulated_fish


def settings(life):
    return f"length_unit: cm\nlc: 30\nlife_history: {{linf: 80, lmat: 40, {life}}}\n"


@pytest.mark.parametrize("variant", ["absel", "gtg"])
def test_the_ratio_alone_gives_the_spr_of_any_m_and_k_with_that_ratio(folder, variant):
    more = f"models: {{equilibrium: {{lbspr_variant: {variant}}}}}"
    found = []
    for life in ("mk: 1.5", "m: 0.3, k: 0.2"):
        stock = folder.read(simulated_fish([2018]), settings=settings(life), more=more)
        found.append(estimate_each_year(composition(stock), stock.settings).estimates)
    alone, both = found
    assert alone["method"].tolist() == ["LB"]
    assert alone[["z", "se"]].isna().all(axis=None)
    assert alone["spr"].item() == pytest.approx(both["spr"].dropna().item(), rel=1e-6)


def test_models_that_need_k_say_so(folder):
    catch = "year,catch\n" + "".join(f"{year},50\n" for year in range(2000, 2020))
    stock = folder.read(
        simulated_fish(range(2015, 2020)), settings=settings("mk: 1.5"), catch=catch
    )
    for estimator in ESTIMATORS:
        fit = estimator.selected(FitData.of(stock, 30))
        assert fit.status == "skipped"
        assert "life_history.k" in fit.reason


def test_a_complex_leaves_out_a_stock_without_k(folder):
    members = []
    for at, life in enumerate(("mk: 1.5", "k: 0.2, m: 0.3", "k: 0.25, m: 0.3")):
        text = settings(life) + "models: {max_changes: 0}"
        stock = folder.read(simulated_fish(range(2015, 2020)), settings=text)
        members.append(Member(FitData.of(replace(stock, id=str(at)), 30)))
    stocks = Complex(members).tables()[MemberStock]
    assert stocks["included"].tolist() == [False, True, True]
    assert "needs K" in stocks["reason"][0]
    assert np.isnan(stocks["k"][0])


def test_the_ratio_and_one_of_its_parts_give_the_other(folder):
    for life in ("mk: 1.5, k: 0.2", "mk: 1.5, m: 0.3", "mk: 1.5, m: 0.3, k: 0.2"):
        found = folder.read(settings=settings(life)).settings.life_history
        assert (found.m, found.k) == (0.3, 0.2)
    with refused("mk_differs_from_m_over_k", ratio=pytest.approx(1.5)):
        folder.read(settings=settings("mk: 2, m: 0.3, k: 0.2"))
    assert mentions(folder.mistakes(settings=settings("m: 0.3")), "life_history.k", "`mk`")


def test_m_from_the_maximum_age_and_its_doubt(folder):
    text = settings("k: 0.2, m: from-max-age, max_age: 27")
    stock = folder.read(settings=text, more="uncertainty: {draws: 2000}")
    assert stock.settings.life_history.m == pytest.approx(0.2)
    assert np.log(draw_life_histories(stock.settings)["m"]).std() == pytest.approx(0.31, abs=0.002)
    assert (
        folder.read(settings=text, more="uncertainty: {cv_m: 0.1}").settings.uncertainty.cv_m == 0.1
    )
    with refused("m_needs_max_age"):
        folder.read(settings=settings("k: 1, m: from-max-age"))


def test_m_is_offered_and_never_assumed(folder, capsys):
    assert folder.read(settings=settings("k: 0.2, max_age: 27")).settings.life_history.m is None
    assert check_workspace(folder.workspace)
    assert "m: from-max-age" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        *(("Mort", "m"), ("NatM", "m"), ("M/K", "mk"), ("MK.user", "mk"), ("vbLinf", "linf")),
        *(("vbt0", "t0"), ("wla", "lw_a"), ("Wbeta", "lw_b"), ("Lm50", "lmat"), ("M95", "lmat95")),
        ("MaxAge", "max_age"),
    ],
)
def test_other_tools_names_point_to_ours(folder, theirs, ours):
    found = folder.mistakes(settings=settings(f"k: 0.2, {theirs}: 1"))
    assert mentions(found, f"Did you mean `life_history.{ours}`")
