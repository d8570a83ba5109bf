"""The arrays that the kernels read and write.

A parameter vector, theta, is (log Z1, d1, log Z2, d2, ..., log Z_last), with each change time d
in years since the first. A cell gives the whole year in which each change lies. It settles which
observations follow a change, so the likelihood is smooth inside it, edges included.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

LENGTH, INDEX = 0, 1


class Data(NamedTuple):
    observed: Floats  # (component, year); a lognormal index as its log; 0 where missing
    precision: Floats  # (component, year); variance is sigma^2 / precision; 0 where missing
    counts: Floats  # observations of each component
    weights: Floats  # of each component
    constant: float  # the part of nll that no parameter affects
    least_variance: Floats  # of each component; keeps a perfect fit finite
    held: Floats  # sigma_length, sigma_index and q; nan where estimated
    rates: Floats  # r of each x_r; the first two are 0 and K
    shares: Floats  # of each x_r in the index
    linf: float
    growth_left: float  # Linf - Lc
    components: int
    lognormal: bool
    spacing: float


class Prediction(NamedTuple):
    values: Floats  # (component, year); the index before scaling by q
    jacobian: Floats  # (component, parameter, year); not written before `first`
    first: Integers  # the first year that each parameter affects
    state: Floats  # (rate, 1 + parameter): x_r and its derivatives at the start of a stanza
    decay: Floats  # (rate, 4): scratch


class Likelihood(NamedTuple):
    gradient: Floats
    curvature: Floats  # the Gauss-Newton matrix
    scales: Floats  # sigma_length, sigma_index and q
    residuals: Floats  # (component, year), not standardized
    rows: Floats  # (3, year): scratch
    cross: Floats  # scratch


class Step(NamedTuple):
    target: Floats  # the minimum of the quadratic model
    slope: Floats  # the model's gradient there
    direction: Floats
    factor: Floats
    reduced: Floats
    group: Integers


class Descent(NamedTuple):
    cell: Integers
    lower: Floats
    upper: Floats
    trial: Floats
    gradient: Floats
    hessian: Floats
    secant: Floats


class Effort(NamedTuple):
    """How hard a scan works at each of its rows."""

    tolerance: float  # a descent stops when it expects a smaller fall in nll
    margin: float  # a row that cannot come this close to the best nll so far is left unfinished
    warm: bool = False  # start from the Z of the row before
    roam: bool = False  # follow a descent across the edges of its cell
    width: float = 1.0  # how far past its corner a change may lie; 0 holds it there


class Work(NamedTuple):
    prediction: Prediction
    likelihood: Likelihood
    step: Step
    descent: Descent


def new_work(data: Data, changes: int) -> Work:
    size, years, rates = 2 * changes + 1, data.observed.shape[1], len(data.rates)
    vectors, matrices = np.zeros((11, size)), np.zeros((3, size, size))
    annual, whole = np.zeros((7, years)), np.zeros((3, size), np.int64)
    return Work(
        Prediction(
            annual[:2],
            np.zeros((2, size, years)),
            whole[0],
            np.zeros((rates, 1 + size)),
            np.zeros((rates, 4)),
        ),
        Likelihood(vectors[0], matrices[0], np.zeros(3), annual[2:4], annual[4:], vectors[1]),
        Step(vectors[2], vectors[3], vectors[4], matrices[1], vectors[5], whole[1]),
        Descent(whole[2], vectors[6], vectors[7], vectors[8], vectors[9], matrices[2], vectors[10]),
    )
