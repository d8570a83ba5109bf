import json
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.stats import beta, norm

from meanlength import fit_lbspr
from meanlength.models.lbspr import optimum
from meanlength.models.lbspr.fit import optimise
from meanlength.models.lbspr.per_recruit import Maturity, per_recruit
from meanlength.models.lbspr.problem import build_problem, evaluate, to_point
from meanlength.simulation.studies.length_methods import CELLS, draw_samples, rebin
from support.findings import codes, values_of
from support.length_samples import fished_groups, logistic, table

LIFE = {"linf": 100, "k": 0.2, "m": 0.3, "lmat": 55, "lmat95": 62}
EDGES = np.arange(0, 133, 4.0)
VARIANTS = pytest.mark.parametrize("variant", ["absel", "gtg"])
SAMPLE = fished_groups(EDGES)[0][["length", "count"]]
GRID = np.log(list(product((0.15, 0.4, 0.65, 0.9), (0.03, 0.3), (1.05, 3, 20))))


def fit(lengths, **options):
    return fit_lbspr(lengths, **(LIFE | options))


def problem_for(counts, variant, plus_group=False):
    edges, counts = EDGES[: len(counts) + 1] / 100, np.asarray(counts, dtype=float)
    return build_problem(edges, counts, 1.5, 0.1, gtg=variant == "gtg", plus_group=plus_group)


def plain_absel_nll(counts, sl50, sl95, f_over_m):
    """The age-structured objective as whole-array formulae, apart from the compiled loops."""
    midpoints, left = (EDGES[:-1] + EDGES[1:]) / 2, 0.01 ** (np.linspace(0, 1, 101) / 1.5)
    means = np.maximum(100 * (1 - left), 1e-9)[:, None]
    key = np.diff(norm.cdf([-np.inf, *EDGES[1:-1], np.inf], means, 0.1 * means))
    key[:, :-1] *= np.abs(midpoints[:-1] - means) < 0.2 * means
    selected = logistic(midpoints, sl50, sl95)
    average = np.cumsum(key @ selected) / np.arange(1, 102)
    catch = selected * (left ** (1.5 * (1 + f_over_m * average)) @ key)
    catch[-1] = 0
    ratio = (catch / catch.sum() + 1e-15) / (counts / counts.sum() + 1e-15)
    return -(counts @ np.log(ratio)) * (1 + beta.pdf(sl50 / 100, 5, 0.01))


def test_absel_matches_a_plain_implementation_and_its_optimum():
    counts = SAMPLE["count"].round().to_numpy()
    result = fit(SAMPLE.round())
    plain = minimize(lambda x: plain_absel_nll(counts, *x), [38, 52, 0.7], method="Nelder-Mead")
    assert result.nll == pytest.approx(plain.fun, abs=1e-4)
    assert (result.sl50, result.sl95, result.f_over_m) == pytest.approx(plain.x, rel=1e-3)
    assert result.z == pytest.approx(0.3 * (1 + result.f_over_m))


@pytest.mark.parametrize(("m_over_k", "f_over_m"), [(1.5, 1), (0.7, 0.5), (2, 2)])
def test_growth_type_groups_recover_a_population_followed_through_age(m_over_k, f_over_m):
    lengths, spr = fished_groups(np.arange(0, 131, 0.5), m_over_k=m_over_k, f_over_m=f_over_m)
    result = fit(lengths, m=0.2 * m_over_k, variant="gtg")
    assert (result.sl50, result.sl95) == pytest.approx((40, 50), rel=0.01)
    assert (result.z, result.spr) == pytest.approx((0.2 * m_over_k * (1 + f_over_m), spr), rel=0.04)


def test_absel_is_near_that_population_too():
    lengths, spr = fished_groups(EDGES)
    result = fit(lengths)
    assert (result.z, result.spr, result.sl50) == pytest.approx((0.6, spr, 40), rel=0.1)
    assert result.lengths == pytest.approx(lengths["length"])
    assert result.predicted == pytest.approx(lengths["count"] / 1e4, abs=0.005)


@VARIANTS
@given(
    sl50=st.floats(0.1, 0.95),
    width=st.floats(0.02, 0.5),
    f_over_m=st.floats(0, 8),
    plus_group=st.booleans(),
)
def test_gradient_is_exact(variant, sl50, width, f_over_m, plus_group):
    problem = problem_for(SAMPLE["count"][:20], variant, plus_group)
    point = to_point(sl50, sl50 + width, f_over_m)
    values = [
        [evaluate(problem, point + sign * shift).nll_per_fish for sign in (1, -1)]
        for shift in 1e-6 * np.eye(3)
    ]
    numerical = [(up - down) / 2e-6 for up, down in values]
    assert evaluate(problem, point).gradient == pytest.approx(numerical, rel=1e-4, abs=1e-6)


@VARIANTS
def test_the_few_starts_do_as_well_as_a_grid(variant):
    for counts in np.random.default_rng(2).multinomial(300, SAMPLE["count"] / 1e4, 15):
        problem = problem_for(counts, variant)
        best = min(optimum.descend(problem, start).nll_per_fish for start in GRID)
        assert optimum.minimise(problem).nll_per_fish < best + 1e-8


@pytest.mark.parametrize(
    ("cell", "replicate", "fish", "width"),
    [
        (0, 5, "counts_200", 10),
        (0, 5, "counts", 50),
        (13, 8, "counts", 50),
        (27, 7, "counts_200", 10),
    ],
)
def test_the_best_of_several_minima_is_found(cell, replicate, fish, width):
    samples = draw_samples(CELLS[cell], range(replicate, replicate + 1))
    bins = rebin(getattr(samples, fish), width)
    problem, best = optimise(bins, 0, samples.linf[0], 0.2 / samples.k[0], 0.1, "absel")
    minima = [optimum.descend(problem, start).nll_per_fish for start in GRID]
    assert best.nll_per_fish < min(minima) + 1e-8 < max(minima) - 1e-4


def test_a_long_valley_is_followed_to_a_knife_edge():
    """In wide bins, a steeper selectivity fits a little better for hundreds of steps."""
    samples = draw_samples(CELLS[22], range(1))
    bins = rebin(samples.counts, 50)
    lengths = pd.DataFrame({"length": bins.midpoints, "count": bins.counts[0]})
    result = fit_lbspr(lengths, linf=samples.linf[0], k=samples.k[0], m=0.2)
    assert result.status == "ok" and "lbspr_knife_edge" in codes(result.warnings)
    assert result.sl95 - result.sl50 < 1


def test_standard_errors_match_repeated_samples():
    samples = np.random.default_rng(3).multinomial(2000, SAMPLE["count"] / 1e4, 300)
    fits = pd.DataFrame([vars(fit(SAMPLE.assign(count=row), variant="gtg")) for row in samples])
    fits["z_se"] = fits["se"]
    for name in ("z", "f_over_m", "sl50", "sl95", "spr"):
        assert fits[f"{name}_se"].mean() == pytest.approx(fits[name].std(), rel=0.15), name


@VARIANTS
def test_scale_unit_and_absent_empty_bins_change_no_estimate(variant):
    lengths = SAMPLE.round()
    plain = fit(lengths, variant=variant)
    other = lengths[lengths["count"] > 0] * [10, 4]
    scaled = fit(other, linf=1000, lmat=550, lmat95=620, variant=variant)
    assert (scaled.z, scaled.spr) == pytest.approx((plain.z, plain.spr), rel=1e-6)
    assert (scaled.sl50, scaled.se) == pytest.approx((10 * plain.sl50, plain.se / 2), rel=1e-5)


@VARIANTS
@pytest.mark.parametrize("edges", [np.arange(13.3, 131), [*range(10, 60), *range(60, 131, 3)]])
def test_offset_and_unequal_bins_agree_with_plain_ones(variant, edges):
    plain = fit(fished_groups(np.arange(131))[0], variant=variant)
    result = fit(fished_groups(edges)[0], variant=variant)
    assert (result.z, result.spr) == pytest.approx((plain.z, plain.spr), rel=0.02)


@VARIANTS
def test_a_declared_plus_group_stands_for_all_larger_fish(variant):
    cut = SAMPLE.iloc[:19].copy()
    cut.loc[18, "count"] = SAMPLE["count"][18:].sum()
    result, whole = fit(cut, plus_group=True, variant=variant), fit(SAMPLE, variant=variant)
    assert result.z == pytest.approx(whole.z, rel=0.05)
    assert result.predicted[-1] == pytest.approx(cut.loc[18, "count"] / 1e4, abs=0.02)
    assert fit(cut, variant=variant).z > 1.15 * whole.z


@VARIANTS
def test_maturity_moves_only_spr(variant):
    without = fit(SAMPLE, lmat=None, lmat95=None, variant=variant)
    edge, steep = (fit(SAMPLE, lmat95=lmat95, variant=variant) for lmat95 in (None, 58))
    assert (without.z, without.spr, without.spr_se) == (edge.z, None, None)
    assert edge.spr == pytest.approx(steep.spr, rel=0.01)


@VARIANTS
def test_a_knife_edge_converges_and_keeps_the_error_of_z(variant):
    result = fit(table([0, 0, 0, 69, 452, 293, 250, 160, 80, 20], 5, 10), variant=variant)
    assert result.se > 0 and result.sl95_se is None
    assert codes(result.warnings) == ["lbspr_knife_edge"]


def test_fish_larger_than_unfished_give_zero_f_and_a_warning():
    result = fit(SAMPLE, linf=70)
    assert (result.f_over_m, result.z, result.se) == (0, 0.3, None)
    assert result.spr == pytest.approx(1)
    assert codes(result.warnings) == ["lbspr_f_at_zero", "lbspr_fish_ignored"]
    longest = 1.2 * 70 * (1 - 0.01 ** (1 / 1.5))  # two CVs above the mean of the oldest age
    too_long = SAMPLE["count"][SAMPLE["length"] > longest].sum() / SAMPLE["count"].sum()
    assert values_of("lbspr_fish_ignored", result.warnings) == {"share": pytest.approx(too_long)}


def test_heavy_fishing_and_late_selection_are_warned_of():
    result = fit(fished_groups(EDGES, f_over_m=8)[0])
    assert values_of("lbspr_high_f_over_m", result.warnings) == {"f_over_m": result.f_over_m}
    late = fit(table([5, 40, 150, 200, 120, 40, 8], 82, 4))
    share = values_of("lbspr_sl50_near_linf", late.warnings)["share_of_linf"]
    assert share == pytest.approx(late.sl50 / 100)


@pytest.mark.parametrize(
    ("lengths", "options", "reason"),
    [
        (table([0, 0, 0, 0, 0]), {}, "Fewer than 4"),
        (table([5, 9, 3], 45, 10), {}, "Fewer than 4"),
        (SAMPLE.round(), {"linf": 10}, "Fewer than 4"),
        (SAMPLE, {"m": 0.002, "linf": 200}, "cannot produce"),
        (SAMPLE, {"linf": 40}, "cannot produce"),
        (table([40, 90, 30, 8, 2], 39.5, 0.2), {"variant": "gtg"}, "limit"),
    ],
)
def test_a_fit_that_cannot_be_made_gives_a_reason_and_no_number(lengths, options, reason):
    result = fit(lengths, **options)
    assert (result.status, result.z, result.spr) == ("failed", None, None)
    assert reason in result.reason


@VARIANTS
@pytest.mark.filterwarnings("error")
@given(
    counts=st.lists(st.integers(0, 500), min_size=4, max_size=30),
    first=st.floats(0, 90),
    width=st.floats(0.5, 30),
    m=st.floats(0.02, 2),
    plus_group=st.booleans(),
)
def test_any_lengths_give_finite_numbers_or_a_reason(variant, counts, first, width, m, plus_group):
    result = fit(table(counts, first, width), m=m, variant=variant, plus_group=plus_group)
    json.dumps(result.to_dict(), allow_nan=False)
    assert result.reason or (result.z >= m and 0 <= result.spr <= 1 + 1e-9)


@pytest.mark.parametrize(
    "options",
    [{"m": None}, {"cv_length": 0.5}, {"variant": "x"}, {"lmat95": 50}, {"lmat": None}, {"k": -1}],
)
def test_invalid_arguments_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        fit(SAMPLE, **options)


def reference_rows(real_data, name):
    folder = real_data / "lbspr"
    lengths = pd.read_csv(folder / "length_frequencies.csv").rename(
        columns={"mid_length": "length"}
    )
    rows = pd.read_csv(folder / f"{name}.csv").merge(pd.read_csv(folder / "cases.csv"), on="case")
    assert len(rows) == 24
    return [(row, lengths[lengths["case"] == row.case]) for row in rows.itertuples()]


def test_values_of_the_r_package_at_fixed_parameters(real_data):
    proportions = pd.read_csv(real_data / "lbspr/fixed_parameter_proportions.csv")
    for row, lengths in reference_rows(real_data, "fixed_parameter_values"):
        edges = np.arange(len(lengths) + 1) * row.bin_width / row.Linf
        counts, gtg = lengths["count"].to_numpy(float), row.model == "GTG"
        problem = build_problem(edges, counts, row.MK, row.CVLinf, gtg=gtg, plus_group=False)
        point = to_point(row.SL50 / row.Linf, row.SL95 / row.Linf, row.FM)
        maturity = Maturity(row.L50 / row.Linf, row.L95 / row.Linf, row.FecB)
        found = per_recruit(problem, point[None], cv=row.CVLinf, linf=row.Linf, maturity=maturity)
        expected = proportions.query("case == @row.case and model == @row.model")["proportion"]
        assert row.n * evaluate(problem, point).nll_per_fish == pytest.approx(row.nll, 1e-12)
        assert found.spr[0] == pytest.approx(row.SPR, rel=1e-12)
        assert found.catch[0] == pytest.approx(expected.to_numpy(), abs=1e-12)


def test_fits_of_the_r_package(real_data):
    for row, lengths in reference_rows(real_data, "fits"):
        life = {"linf": row.Linf, "k": 1, "m": row.MK, "lmat": row.L50, "lmat95": row.L95}
        result = fit_lbspr(lengths, cv_length=row.CVLinf, variant=row.model.lower(), **life)
        found = (result.sl50, result.sl95, result.f_over_m, result.spr)
        assert result.nll <= row.nll
        assert found == pytest.approx((row.SL50, row.SL95, row.FM, row.SPR), rel=0.005)
        assert (result.sl50_se, result.f_over_m_se) == pytest.approx(
            (row.se_SL50, row.se_FM), 0.005
        )
