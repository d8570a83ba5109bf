"""Predicted mean length and index, the likelihood, and their derivatives.

x_r follows dx/dt = 1 - (Z + r) x, so within a stanza it decays exponentially to 1 / (Z + r).
"""

import math

from meanlength.models.stanzas.kernels.layout import (
    INDEX,
    LENGTH,
    Data,
    Floats,
    Integers,
    Likelihood,
    Prediction,
)
from meanlength.models.stanzas.kernels.options import entry, inner

_LEVEL, _GAP, _LEFT, _YEARLY = range(4)


@inner
def _predict_stanza(
    data: Data, out: Prediction, own: int, z: float, start: float, stop: int
) -> None:
    """Fill the years of the stanza whose log Z is parameter `own`."""
    state, decay, jacobian = out.state, out.decay, out.jacobian
    first = max(out.first[own], 0)
    for r in range(len(data.rates)):
        rate = z + data.rates[r]
        decay[r, _LEVEL] = 1 / rate
        decay[r, _GAP] = state[r, 0] - 1 / rate
        decay[r, _LEFT] = math.exp(-rate * (first - start)) if own else 0.0
        decay[r, _YEARLY] = math.exp(-rate) if own else 0.0
    level0, gap0, left0 = decay[0, _LEVEL], decay[0, _GAP], decay[0, _LEFT]
    level1, gap1, left1 = decay[1, _LEVEL], decay[1, _GAP], decay[1, _LEFT]
    for year in range(first, stop):
        numbers = level0 + gap0 * left0
        by_ungrown = -data.growth_left / numbers
        shortfall = by_ungrown * (level1 + gap1 * left1)
        by_numbers = -shortfall / numbers
        own0 = -z * (level0 * level0 * (1 - left0) + (year - start) * gap0 * left0)
        own1 = -z * (level1 * level1 * (1 - left1) + (year - start) * gap1 * left1)
        out.values[LENGTH, year] = data.linf + shortfall
        out.values[INDEX, year] = data.shares[0] * numbers
        jacobian[LENGTH, own, year] = by_numbers * own0 + by_ungrown * own1
        jacobian[INDEX, own, year] = data.shares[0] * own0
        for p in range(own):
            carried0, carried1 = left0 * state[0, 1 + p], left1 * state[1, 1 + p]
            jacobian[LENGTH, p, year] = by_numbers * carried0 + by_ungrown * carried1
            jacobian[INDEX, p, year] = data.shares[0] * carried0
        left0 *= decay[0, _YEARLY]
        left1 *= decay[1, _YEARLY]
    for r in range(1, len(data.rates)):
        share = data.shares[r]
        if share == 0:
            continue
        level, gap, left = decay[r, _LEVEL], decay[r, _GAP], decay[r, _LEFT]
        for year in range(first, stop):
            out.values[INDEX, year] += share * (level + gap * left)
            jacobian[INDEX, own, year] -= (
                share * z * (level * level * (1 - left) + (year - start) * gap * left)
            )
            for p in range(own):
                jacobian[INDEX, p, year] += share * left * state[r, 1 + p]
            left *= decay[r, _YEARLY]


@inner
def predict(data: Data, theta: Floats, cell: Integers, out: Prediction) -> None:
    state, changes = out.state, len(theta) // 2
    z, start = math.exp(theta[0]), 0.0
    out.first[0] = 0
    for r in range(len(data.rates)):
        state[r, 0] = 0.0
    for stanza in range(changes + 1):
        own = 2 * stanza
        stop = cell[stanza] + 1 if stanza < changes else data.observed.shape[1]
        _predict_stanza(data, out, own, z, start, stop)
        if stanza == changes:
            break
        span, next_z = theta[own + 1] - start, math.exp(theta[own + 2])
        for r in range(len(data.rates)):
            level, gap = out.decay[r, _LEVEL], out.decay[r, _GAP]
            left = math.exp(-(z + data.rates[r]) * span) if stanza else 0.0
            state[r, 0] = level + gap * left
            for p in range(own):
                state[r, 1 + p] *= left
            state[r, 1 + own] = -z * (level * level * (1 - left) + span * gap * left)
            state[r, 2 + own] = (next_z - z) * state[r, 0]
        out.first[own + 1] = out.first[own + 2] = stop
        z, start = next_z, theta[own + 1]


_BY_VALUE, _BY_Q, _WEIGHTED = range(3)


@inner
def _index_residuals(data: Data, values: Floats, out: Likelihood) -> None:
    """Find q, the residuals, and the derivatives of the fitted index by its value and by q."""
    observed, precision, years = data.observed, data.precision, values.shape[1]
    above = below = 0.0
    logged, logarithm = 1.0, 0.0
    for year in range(years):
        value, weight = values[INDEX, year], precision[INDEX, year]
        if data.lognormal:
            if value != logged:  # the index is flat until the first change, and a log is slow
                logged, logarithm = value, math.log(value)
            out.residuals[INDEX, year] = observed[INDEX, year] - logarithm
            above += weight * out.residuals[INDEX, year]
            below += weight
        else:
            above += weight * observed[INDEX, year] * value
            below += weight * value * value
    level = above / below
    if not math.isnan(data.held[2]):
        level = math.log(data.held[2]) if data.lognormal else data.held[2]
    out.scales[2] = math.exp(level) if data.lognormal else level
    for year in range(years):
        value = values[INDEX, year]
        if data.lognormal:
            out.residuals[INDEX, year] -= level
            out.rows[_BY_VALUE, year], out.rows[_BY_Q, year] = 1 / value, 1.0
        else:
            out.residuals[INDEX, year] = observed[INDEX, year] - level * value
            out.rows[_BY_VALUE, year], out.rows[_BY_Q, year] = level, value


@inner
def _add_component(data: Data, part: int, fitted: Prediction, out: Likelihood) -> float:
    """Add to the gradient and the curvature, and return this component's share of nll."""
    jacobian, rows, years = fitted.jacobian, out.rows, out.rows.shape[1]
    squares = along_q = 0.0
    for year in range(years):
        squares += data.precision[part, year] * out.residuals[part, year] ** 2
        along_q += data.precision[part, year] * rows[_BY_Q, year] ** 2
    variance = max(squares / data.counts[part], data.least_variance[part])
    if not math.isnan(data.held[part]):
        variance = data.held[part] ** 2
    out.scales[part] = math.sqrt(variance)
    scale = data.weights[part] / variance
    # Re-estimating q absorbs the part of each derivative that lies along q's own.
    absorbed = 1 / along_q if part == INDEX and math.isnan(data.held[2]) else 0.0
    for p in range(len(out.gradient)):
        first = max(fitted.first[p], 0)  # spares the loops their tests for a negative index
        slope = cross = 0.0
        for year in range(first, years):
            term = data.precision[part, year] * rows[_BY_VALUE, year] * jacobian[part, p, year]
            slope += term * out.residuals[part, year]
            cross += term * rows[_BY_Q, year]
            rows[_WEIGHTED, year] = term * rows[_BY_VALUE, year]
        out.gradient[p] -= scale * slope
        out.cross[p] = cross
        for other in range(p + 1):
            total = -absorbed * cross * out.cross[other]
            for year in range(first, years):
                total += rows[_WEIGHTED, year] * jacobian[part, other, year]
            out.curvature[p, other] += scale * total
            out.curvature[other, p] = out.curvature[p, other]
    return 0.5 * (data.weights[part] * data.counts[part] * math.log(variance) + scale * squares)


@entry
def evaluate(
    data: Data, theta: Floats, cell: Integers, fitted: Prediction, out: Likelihood
) -> float:
    """The negative log-likelihood, with the sigmas and q at their best unless they are held."""
    predict(data, theta, cell, fitted)
    for p in range(len(theta)):
        out.gradient[p] = 0.0
        for other in range(p + 1):
            out.curvature[p, other] = 0.0
    for year in range(data.observed.shape[1]):
        out.residuals[LENGTH, year] = data.observed[LENGTH, year] - fitted.values[LENGTH, year]
        out.rows[_BY_VALUE, year] = 1.0
    nll = data.constant
    for part in range(data.components):
        if part == INDEX:
            _index_residuals(data, fitted.values, out)
        nll += _add_component(data, part, fitted, out)
    return nll


@entry
def evaluate_rows(
    data: Data,
    thetas: Floats,
    cells: Integers,
    fitted: Prediction,
    out: Likelihood,
    results: tuple[Floats, Floats, Floats],
) -> None:
    """Fill in the nll, the gradient and the curvature at each row of `thetas`."""
    nlls, gradients, curvatures = results
    for row in range(len(thetas)):
        nlls[row] = evaluate(data, thetas[row], cells[row], fitted, out)
        for p in range(thetas.shape[1]):
            gradients[row, p] = out.gradient[p]
            for other in range(thetas.shape[1]):
                curvatures[row, p, other] = out.curvature[p, other]
