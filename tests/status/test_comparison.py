from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from meanlength.models.loess import loess
from meanlength.models.selection import select
from meanlength.status.comparison import agreement, overfishing_by_period
from meanlength.status.mortality import z_score


def mortality(**ratios):
    rows = [(model, *item) for model in ratios for item in ratios[model].items()]
    table = pd.DataFrame(rows, columns=["model", "year", "f_ratio"])
    return table.assign(scaled_f=table.f_ratio)


@pytest.mark.parametrize(
    ("scores", "changes"),
    [
        ([100, 98, 98.5], 0),
        ([100, 97.9, 96], 1),
        ([100, 99, 97.5], 2),
        ([100, 90, 80], 2),
        ([100, None, 99], 0),
        ([None, None], 0),
    ],
)
def test_more_changes_must_beat_the_choice_so_far_by_more_than_two(scores, changes):
    fits = [
        SimpleNamespace(status="ok", changes=k, aic=-k * 9, aicc=s) for k, s in enumerate(scores)
    ]
    assert select(fits[::-1], "aicc").changes == changes
    assert select(fits, "aic") is fits[-1]


def test_a_failed_fit_is_never_selected():
    assert select([SimpleNamespace(status="failed", changes=0, aic=1)]) is None


def test_z_scores_use_the_sample_deviation_and_need_variation():
    assert z_score(np.array([1.0, 2, 3])).tolist() == [-1, 0, 1]
    assert np.isnan(z_score(np.array([0.3, 0.1 + 0.2, 0.3]))).all()


def test_loess_keeps_a_parabola_and_matches_weighted_normal_equations():
    x = np.delete(np.arange(1980.0, 2001), 4)
    assert loess(x, (x - 1990) ** 2) == pytest.approx((x - 1990) ** 2, abs=1e-9)
    y = np.random.default_rng(1).normal(size=20)
    # The 15th nearest year to 1980 is 1995.
    weight = np.maximum(1 - ((x - 1980) / 15) ** 3, 0) ** 3
    design = np.vander(x - 1980, 3)
    expected = np.linalg.solve(design.T * weight @ design, design.T * weight @ y)[-1]
    assert loess(x, y)[0] == pytest.approx(expected)
    assert np.isnan(loess(x[:6], y[:6])).all()


def test_periods_split_at_the_given_year_and_a_ratio_of_one_is_not_overfishing():
    ratios = dict(zip(range(1992, 2000), [2, 1, 2, 2, 0.5, 0.5, 0.5, 2], strict=True))
    table = mortality(ml=ratios, assessment={1990: 2, 1994: 0.5}, mlcr={1999: np.nan})
    counts = overfishing_by_period(table, 1995)
    assert counts.iloc[:, :4].to_numpy().tolist() == [
        ["ml", "before", 3, 2],
        ["ml", "after", 5, 2],
        ["ml", "last_5", 5, 2],
        ["ml", "terminal", 1, 1],
        ["assessment", "before", 2, 1],
        ["assessment", "after", 0, 0],
        ["assessment", "last_5", 2, 1],
        ["assessment", "terminal", 1, 0],
    ]
    assert np.isnan(counts.proportion[5])


def test_models_are_compared_in_their_last_common_year():
    table = mortality(
        ml={2000: 2, 2001: 1.5, 2002: 1.1, 2003: 0.5},
        mleffort={2000: 0.9, 2001: 1.4, 2002: 1.8},
        assessment={1990: 2},
    )
    pairs = agreement(table).set_index(["model_a", "model_b"])
    shared, apart = pairs.loc["ml", "mleffort"], pairs.loc["ml", "assessment"]
    assert (shared.year, shared.agree, shared.years, shared.years_agreeing) == (2002, True, 3, 2)
    assert shared.correlation == pytest.approx(-1)
    assert (apart.years, apart.agree, apart.status_a) == (0, None, "undetermined")
