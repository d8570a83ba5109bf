"""The LB-SPR objective with its exact gradient.

Lengths are fractions of Linf. The parameters are ln(SL50), ln(SL95 - SL50) and ln(1 + F/M); the
last lets F reach zero. Arrays of four columns hold a value and its three derivatives.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from meanlength.models.compiled import kernel

Floats = NDArray[np.float64]

AGES = 101
LOG_19 = math.log(19)
_LOG_LAST_SURVIVAL = math.log(0.01)
_BETA_CONSTANT = math.exp(math.lgamma(5.01) - math.lgamma(5) - math.lgamma(0.01))


class Problem(NamedTuple):
    gtg: bool
    m_over_k: float
    edges: Floats
    shares: Floats  # observed; the last also stands for all later bins of `edges`
    # absel: probability of each bin at each age. gtg: log of the share of a group's remaining
    # growth that is left after each bin.
    table: Floats
    spans: NDArray[np.int64]  # first and one past the last bin that each row of `table` reaches
    recruits: Floats  # of each growth-type group


@kernel
def fill_age_length_key(
    edges: Floats, m_over_k: float, cv: float, fitting: bool, key: Floats, spans: NDArray[np.int64]
) -> None:
    """Normal lengths at age, cut at two standard deviations as the LBSPR package cuts them."""
    last = len(edges) - 2
    for age in range(AGES):
        mean = 1 - math.exp(_LOG_LAST_SURVIVAL * age / (AGES - 1) / m_over_k)
        scale = 1 / (cv * mean * math.sqrt(2))
        reach = 2 * cv * mean if fitting or mean > 0.25 else math.inf
        below = 1.0
        for j in range(last + 1):
            if abs((edges[j] + edges[j + 1]) / 2 - mean) < reach:
                if spans[age, 1] == 0:
                    spans[age, 0] = j
                    below = 1.0 if j == 0 else math.erfc((edges[j] - mean) * scale) / 2
                above = 0.0 if j == last else math.erfc((edges[j + 1] - mean) * scale) / 2
                key[age, j] = below - above
                below = above
                spans[age, 1] = j + 1
        if fitting:
            key[age, last] = math.erfc((edges[last] - mean) * scale) / 2


@kernel
def _select(length: float, sl50: float, width: float) -> tuple[float, float, float]:
    logit = LOG_19 * (length - sl50) / width
    value = 1 / (1 + math.exp(-logit))
    slope = value * (1 - value)
    return value, -slope * LOG_19 * sl50 / width, -slope * logit


@kernel
def _add_ages(problem: Problem, f_over_m: float, selected: Floats, numbers: Floats) -> None:
    key, spans = problem.table, problem.spans
    last = len(numbers) - 1
    sum0 = sum1 = sum2 = 0.0
    for age in range(AGES):
        # Unsigned, so that the loops need no test for a negative index.
        first, stop = np.uint64(spans[age, 0]), np.uint64(min(spans[age, 1], last))
        for j in range(first, stop):
            sum0 += key[age, j] * selected[j, 0]
            sum1 += key[age, j] * selected[j, 1]
            sum2 += key[age, j] * selected[j, 2]
        sum0 += key[age, last] * selected[last, 0]
        sum1 += key[age, last] * selected[last, 1]
        sum2 += key[age, last] * selected[last, 2]
        unfished = _LOG_LAST_SURVIVAL * age / (AGES - 1)
        rate = unfished / (age + 1)
        alive = math.exp(unfished + rate * f_over_m * sum0)
        d1, d2 = alive * rate * f_over_m * sum1, alive * rate * f_over_m * sum2
        d3 = alive * rate * (1 + f_over_m) * sum0
        for j in range(first, stop):
            share = key[age, j]
            numbers[j, 0] += alive * share
            numbers[j, 1] += d1 * share
            numbers[j, 2] += d2 * share
            numbers[j, 3] += d3 * share


@kernel
def _add_groups(problem: Problem, f_over_m: float, selected: Floats, numbers: Floats) -> None:
    m_over_k = problem.m_over_k
    for group in range(len(problem.recruits)):
        alive = problem.recruits[group]
        log1 = log2 = log3 = 0.0  # derivatives of ln(alive)
        stop = problem.spans[group, 1]
        for j in range(stop):
            # The package leaves natural mortality out of the first bin.
            z = m_over_k * ((1.0 if j else 0.0) + f_over_m * selected[j, 0])
            z1, z2 = m_over_k * f_over_m * selected[j, 1], m_over_k * f_over_m * selected[j, 2]
            z3 = m_over_k * (1 + f_over_m) * selected[j, 0]
            growth = problem.table[group, j]
            survival = 0.0 if j == stop - 1 else math.exp(z * growth)
            if survival > 1 - 1e-5:
                stay, slope = -growth * (1 + z * growth / 2), -growth * growth / 2
            else:
                stay = (1 - survival) / z
                slope = -(growth * survival + stay) / z
            numbers[j, 0] += alive * stay
            numbers[j, 1] += alive * (stay * log1 + slope * z1)
            numbers[j, 2] += alive * (stay * log2 + slope * z2)
            numbers[j, 3] += alive * (stay * log3 + slope * z3)
            alive *= survival
            log1 += growth * z1
            log2 += growth * z2
            log3 += growth * z3


@kernel
def _predict_catch(problem: Problem, point: Floats, catch: Floats, selected: Floats) -> None:
    sl50, width, f_over_m = math.exp(point[0]), math.exp(point[1]), math.expm1(point[2])
    edges, pooled = problem.edges, len(problem.shares) - 1
    for j in range(len(catch)):
        length = edges[j] if problem.gtg else (edges[j] + edges[j + 1]) / 2
        selected[j, 0], selected[j, 1], selected[j, 2] = _select(length, sl50, width)
        for a in range(4):
            catch[j, a] = 0.0
    if problem.gtg:
        _add_groups(problem, f_over_m, selected, catch)
    else:
        _add_ages(problem, f_over_m, selected, catch)
    for j in range(len(catch)):
        s0, s1, s2 = selected[j, 0], selected[j, 1], selected[j, 2]
        if problem.gtg:
            s0, s1, s2 = _select((edges[j] + edges[j + 1]) / 2, sl50, width)
        catch[j, 1] = s0 * catch[j, 1] + s1 * catch[j, 0]
        catch[j, 2] = s0 * catch[j, 2] + s2 * catch[j, 0]
        catch[j, 3] *= s0
        catch[j, 0] *= s0
        if j > pooled:
            for a in range(4):
                catch[pooled, a] += catch[j, a]


@kernel
def objective(problem: Problem, point: Floats, gradient: Floats, work: Floats) -> float:
    """The penalised nll for each fish. `work` is 2 by bins by 4; its first page keeps the catch."""
    catch, shares = work[0], problem.shares
    _predict_catch(problem, point, catch, work[1])
    floor = 1e-6 if problem.gtg else 1e-15
    total = t1 = t2 = t3 = 0.0
    for j in range(len(shares)):
        total += catch[j, 0]
        t1 += catch[j, 1]
        t2 += catch[j, 2]
        t3 += catch[j, 3]
    for a in range(3):
        gradient[a] = 0.0
    deviance, scale = 0.0, 1 / total
    for j in range(len(shares)):
        p = catch[j, 0] * scale
        slope = (catch[j, 1] - p * t1, catch[j, 2] - p * t2, catch[j, 3] - p * t3)
        if shares[j] > 0:
            deviance -= shares[j] * math.log((p + floor) / (shares[j] + floor))
        weight = scale / (p + floor)
        for a in range(3):
            gradient[a] -= shares[j] * weight * slope[a]
    # The package's penalty on an SL50 near Linf is the Beta(5, 0.01) density.
    sl50 = math.exp(point[0])
    penalty = _BETA_CONSTANT * math.exp(4 * point[0] - 0.99 * math.log(1 - sl50))
    odds = 0.99 * sl50 / (1 - sl50)
    for a in range(3):
        gradient[a] *= 1 + penalty
    gradient[0] += deviance * penalty * (4 + odds)
    return deviance * (1 + penalty)
