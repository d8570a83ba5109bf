import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from meanlength.estimators.reference import reference_point
from meanlength.inputs.settings.schema import Settings
from meanlength.models.per_recruit import f_at_spr
from meanlength.simulation.six_stocks import SIX_STOCKS
from support.findings import codes

LIFE = {"linf": 100, "k": 0.2, "t0": -0.5, "m": 0.2, "lmat": 55, "lw_b": 3, "max_age": 12}
# F30% with ages rounded to the nearest, up and down, from an independent calculation.
F30 = {
    "gom-greater-amberjack": (0.2497, 0.3409, 0.3156),
    "gom-spanish-mackerel": (0.6724, None, 0.6724),
    "gom-cobia": (1.1648, None, 1.1648),
    "atl-cobia": (1.1126, None, 1.1126),
    "gom-king-mackerel": (0.6426, 0.6426, 0.3770),
    "atl-king-mackerel": (0.3917, 0.6891, 0.3917),
}


def point(lc=40, **changes):
    settings = Settings(name="x", length_unit="cm", life_history={**LIFE, **changes})
    return reference_point(settings, lc, detail=True)


@pytest.mark.parametrize("stock", SIX_STOCKS, ids=lambda stock: stock.id)
def test_f30_of_the_six_stocks_under_each_rounding(stock):
    found = point(stock.lc, **stock.life_history).by_rounding
    assert list(found) == ["nearest", "up", "down"]
    assert tuple(found.values()) == pytest.approx(F30[stock.id], abs=5e-5)


@given(m=st.floats(0.1, 1), spr=st.floats(0.1, 0.9))
def test_a_long_sum_over_ages_gives_the_target(m, spr):
    def biomass(f):
        # Lc is reached at 2.05 and Lmat at 3.49. Weight stops changing in the plus group.
        return sum(
            math.exp(-m * (age - 1) - f * (age - 2))
            * (1 - math.exp(-0.2 * (min(age, 12) + 0.5))) ** 3
            for age in range(3, 400)
        )

    f = f_at_spr(**{**LIFE, "m": m}, lc=40, spr=spr)
    assert biomass(f) / biomass(0) == pytest.approx(spr)


def test_the_curve_falls_from_one_through_the_reference_point():
    found = point()
    curve = dict(zip(found.curve["f"], found.curve["spr"], strict=True))
    assert (found.tc, found.tmat, curve[0]) == (2, 3, 1)
    assert curve[min(curve, key=lambda f: abs(f - found.f_reference))] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("changes", "code", "values"),
    [
        ({"m": None, "lmat": None}, "reference_lacks_values", {"missing": ["m", "lmat"]}),
        ({"lc": 85, "lmat": 20}, "reference_out_of_reach", {}),
        ({"lc": 100}, "reference_length_above_linf", {"length": "Lc"}),
        ({"lmat": 99}, "reference_ages_above_oldest", {}),
        ({"lc": 99}, "reference_ages_above_oldest", {}),
    ],
)
def test_a_missing_reference_point_has_its_reason(changes, code, values):
    found = point(**changes)
    assert found.f_reference is None
    assert (found.reason.code, found.reason.values) == (code, values)


def test_a_missing_t0_is_taken_as_zero_and_declared():
    assumed, given_t0 = point(t0=None), point(t0=0)
    assert assumed.f_reference == given_t0.f_reference != point().f_reference
    assert codes(assumed.warnings) == ["reference_without_t0"]
    assert not given_t0.warnings


@pytest.mark.parametrize(
    "bad", [{"m": 0}, {"spr": 30}, {"lmat": 120}, {"age_rounding": "x"}, {"max_age": 2.5}]
)
def test_an_invalid_argument_is_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        f_at_spr(**{**LIFE, **bad}, lc=40)
