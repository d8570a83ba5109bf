import gc
import json
import math
import subprocess
import sys
import weakref

import pytest

from meanlength.models.fits import information_criteria
from meanlength.models.length_sra.result import LengthSraFit
from meanlength.models.mleffort import MleffortFit
from meanlength.models.multispecies import MultispeciesFit, fit_problem
from meanlength.models.stanzas import StanzaFit
from support.multispecies import LIVES, problem_of, simulate_complex

SIZES = {"status": "ok", "n_parameters": 2, "n_observations": 4, "years": (2000, 2001)}
GAP = (0.5, math.nan)


@pytest.mark.parametrize(
    ("fit", "years", "residuals"),
    [
        (StanzaFit(model="ml", changes=0, length_residuals=GAP, **SIZES), list, [0.5, None]),
        (MleffortFit(length_residuals=GAP, **SIZES), tuple, [0.5, None]),
        (
            MultispeciesFit(model="ssm", changes=0, length_residuals={"a": GAP}, **SIZES),
            tuple,
            {"a": GAP},
        ),
    ],
)
def test_a_fit_keeps_its_released_values_and_comes_back_from_json(fit, years, residuals):
    values = fit.to_dict()
    assert (values["years"], values["length_residuals"]) == (years((2000, 2001)), residuals)
    saved = json.loads(json.dumps(values), parse_constant=lambda _: None)
    assert repr(type(fit).from_dict(saved | {"origin": "simulated"})) == repr(fit)


def test_fits_with_tables_are_not_equal_by_their_status_alone():
    first, second = (LengthSraFit(status="ok", variant="paper", r0=r0) for r0 in (1, 2))
    assert first != second


def test_aicc_needs_a_spare_observation():
    assert information_criteria(10, 2, 7) == (24, 27)
    assert information_criteria(10, 2, 3) == (24, None)


def test_remembered_searches_do_not_keep_their_problems_alive():
    problem = problem_of(simulate_complex(1, [[0.2, 0.5]] * 2, [4.4], years=11), LIVES)
    assert fit_problem(problem, "msm1", 1).status == "ok"
    watched = [weakref.ref(each) for each in (problem, *problem.stocks.values())]
    del problem
    gc.collect()
    assert [each() for each in watched] == [None] * 3


def test_reading_a_fit_loads_no_heavy_library():
    modules = ("stanzas", "mleffort", "multispecies", "intervals", "per_recruit")
    script = (
        f"import sys; from meanlength.models import {', '.join(modules)};"
        "assert not {'numba', 'pandas', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
