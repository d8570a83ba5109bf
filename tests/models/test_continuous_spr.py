import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from meanlength.models.continuous_spr import continuous_spr
from meanlength.models.per_recruit import f_at_spr

lives = st.fixed_dictionaries(
    {
        "linf": st.just(100),
        "k": st.floats(0.02, 3),
        "m": st.floats(0.02, 3),
        "lc": st.floats(1, 99),
        "lmat": st.floats(1, 99),
        "lw_b": st.floats(2, 4),
    }
)


def by_integration(f, *, linf, k, m, lc, lmat, lw_b):
    tc, tmat = (-math.log(1 - length / linf) / k for length in (lc, lmat))

    def spawners(f):
        def at(age):
            alive = math.exp(-m * (age - tmat) - f * max(age - tc, 0))
            return alive * (1 - math.exp(-k * age)) ** lw_b

        kink = max(tc, tmat)
        return quad(at, tmat, kink, epsabs=0)[0] + quad(at, kink, math.inf, epsabs=0)[0]

    return spawners(f) / spawners(0)


@given(lives, st.floats(0, 5))
@settings(max_examples=300)
def test_it_agrees_with_numerical_integration(life, f):
    assert continuous_spr(f, **life) == pytest.approx(by_integration(f, **life), abs=1e-7)


@given(lives)
def test_it_falls_from_one_as_f_rises(life):
    values = continuous_spr([0, 0.01, 0.3, 5], **life).tolist()
    assert values[0] == pytest.approx(1)
    assert values == sorted(values, reverse=True) and values[-1] >= 0


def test_it_exists_where_no_f_gives_the_target():
    life = {"linf": 100, "k": 0.2, "m": 0.4, "lc": 85, "lmat": 30, "lw_b": 3}
    assert f_at_spr(t0=0, max_age=30, **life) is None
    assert 0.3 < continuous_spr(50, **life) < continuous_spr(0.5, **life) < 1
