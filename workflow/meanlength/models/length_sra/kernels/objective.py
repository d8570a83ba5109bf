"""The population model, its objective, and the exact gradient by a reverse pass.

The parameters are ln R0, ln Rinit, ln kappa, then one deviation a cohort, oldest first.

The paper has no cap on exploitation, but without one the numbers become negative. The plus group
is the entering cohort scaled to equilibrium, and does not accumulate survivors. The authors'
floor on numbers and steeper first-year cap are left out: neither acts at their estimates for
hake, and the floor would make results depend on the unit of the catch.
"""

import math
from typing import NamedTuple

import numpy as np

from meanlength.models.length_sra.kernels import entry, inner

LEADING = 3
CAP_MARGIN = 1e-4
CAP_WEIGHT = 0.01
COMPONENTS = ("index", "recruitment", "kappa_prior", "q_prior", "cap")


class Model(NamedTuple):
    """What the kernels need. A prior that is absent has a precision of 0."""

    catch: np.ndarray  # year by bin
    log_index: np.ndarray  # nan in years without one
    age_length: np.ndarray  # P(bin | age), age by bin
    length_age: np.ndarray  # its transpose, so that both products run along rows
    survivorship: np.ndarray
    fecundity: np.ndarray
    survey: np.ndarray  # what one fish of each age adds to the index, but for q
    survival: float
    unfished_spawning: float  # per recruit
    bias: float
    centred: bool
    index_precision: float
    deviation_precision: float
    kappa_mean: float
    kappa_precision: float
    q_mean: float
    q_precision: float


class State(NamedTuple):
    """What a forward pass leaves behind, for the reverse pass and for the results."""

    deviations: np.ndarray
    numbers: np.ndarray  # year by age
    numbers_at_length: np.ndarray
    exploitation_at_length: np.ndarray
    exploitation_at_age: np.ndarray
    spawning: np.ndarray
    surveyed: np.ndarray
    log_q: np.ndarray  # one value
    components: np.ndarray
    # Scratch for the reverse pass: the objective's slope by each quantity.
    by_numbers: np.ndarray
    by_age: np.ndarray
    by_length: np.ndarray


def new_state(model: Model) -> State:
    years, bins = model.catch.shape
    ages = len(model.fecundity)
    return State(
        deviations=np.zeros(years + ages - 1),
        numbers=np.zeros((years, ages)),
        numbers_at_length=np.zeros((years, bins)),
        exploitation_at_length=np.zeros((years, bins)),
        exploitation_at_age=np.zeros((years, ages)),
        spawning=np.zeros(years),
        surveyed=np.zeros(years),
        log_q=np.zeros(1),
        components=np.zeros(len(COMPONENTS)),
        by_numbers=np.zeros((years, ages)),
        by_age=np.zeros(ages),
        by_length=np.zeros(bins),
    )


@inner
def dot(left: np.ndarray, right: np.ndarray) -> float:
    total = 0.0
    for i in range(len(left)):
        total += left[i] * right[i]
    return total


@inner
def product(vector: np.ndarray, matrix: np.ndarray, out: np.ndarray) -> None:
    """out = vector @ matrix, summed in a fixed order."""
    rows, columns = matrix.shape
    for j in range(columns):
        out[j] = 0.0
    for i in range(0, rows - 3, 4):  # four rows a pass, to store less often
        a, b, c, d = vector[i], vector[i + 1], vector[i + 2], vector[i + 3]
        for j in range(columns):
            first = a * matrix[i, j] + b * matrix[i + 1, j]
            out[j] += first + (c * matrix[i + 2, j] + d * matrix[i + 3, j])
    for i in range(rows - rows % 4, rows):
        a = vector[i]
        for j in range(columns):
            out[j] += a * matrix[i, j]


@inner
def _project(x: np.ndarray, model: Model, state: State) -> float:
    """Take each year's catch and step the stock on. Returns the cap's penalty."""
    catch, survival, numbers = model.catch, model.survival, state.numbers
    at_length, rate = state.numbers_at_length, state.exploitation_at_length
    rate_at_age = state.exploitation_at_age
    years, ages = numbers.shape
    r0, kappa, last = math.exp(x[0]), math.exp(x[2]), ages - 1
    for a in range(ages):
        cohort = math.exp(x[1] + state.deviations[last - a] - model.bias)
        numbers[0, a] = model.survivorship[a] * cohort
    penalty = 0.0
    for t in range(years):
        state.spawning[t] = dot(model.fecundity, numbers[t])
        state.surveyed[t] = dot(model.survey, numbers[t])
        product(numbers[t], model.age_length, at_length[t])
        for b in range(catch.shape[1]):
            taken = catch[t, b] / at_length[t, b] if catch[t, b] > 0 else 0.0
            if 1 - taken < CAP_MARGIN:
                penalty += CAP_WEIGHT * (1 - taken - CAP_MARGIN) ** 2
                taken = 1 - CAP_MARGIN / (2 - (1 - taken) / CAP_MARGIN)
            rate[t, b] = taken
        product(rate[t], model.length_age, rate_at_age[t])
        if t + 1 < years:
            spawners = state.spawning[t] / model.unfished_spawning
            expected = kappa * spawners / (1 + (kappa - 1) * spawners / r0)
            numbers[t + 1, 0] = expected * math.exp(state.deviations[ages + t] - model.bias)
            for a in range(last):
                numbers[t + 1, a + 1] = numbers[t, a] * survival * (1 - rate_at_age[t, a])
            numbers[t + 1, last] /= 1 - survival * (1 - rate_at_age[t, last])
    return penalty


@entry
def forward(x: np.ndarray, model: Model, state: State) -> float:
    """The objective, without constants. Fills `state`."""
    deviations, log_index, parts = state.deviations, model.log_index, state.components
    mean = 0.0
    if model.centred:
        for i in range(len(deviations)):
            mean += x[LEADING + i] / len(deviations)
    for i in range(len(deviations)):
        deviations[i] = x[LEADING + i] - mean
    cap = _project(x, model, state)
    count, log_q, squares = 0, 0.0, 0.0
    for t in range(len(log_index)):
        if not math.isnan(log_index[t]):  # Welford's running mean and sum of squares
            ratio = log_index[t] - math.log(state.surveyed[t])
            count += 1
            step = ratio - log_q
            log_q += step / count
            squares += step * (ratio - log_q)
    state.log_q[0] = log_q
    parts[0] = model.index_precision * squares / 2
    parts[1] = model.deviation_precision * dot(deviations, deviations) / 2
    parts[2] = model.kappa_precision * (x[2] - model.kappa_mean) ** 2 / 2
    parts[3] = model.q_precision * (log_q - model.q_mean) ** 2 / 2
    parts[4] = cap
    return parts[0] + parts[1] + parts[2] + parts[3] + parts[4]


@inner
def _reverse_projection(x: np.ndarray, model: Model, state: State, gradient: np.ndarray) -> None:
    """Carry the slopes in `by_numbers` back through the years, last year first."""
    catch, survival, numbers = model.catch, model.survival, state.numbers
    at_length, rate_at_age = state.numbers_at_length, state.exploitation_at_age
    slope, by_age, by_length = state.by_numbers, state.by_age, state.by_length
    years, ages = numbers.shape
    r0, kappa, last = math.exp(x[0]), math.exp(x[2]), ages - 1
    for t in range(years - 1, -1, -1):
        by_spawning = 0.0
        for a in range(ages):
            by_age[a] = 0.0
        if t + 1 < years:
            by_log_recruits = slope[t + 1, 0] * numbers[t + 1, 0]
            depletion = state.spawning[t] / (model.unfished_spawning * r0)
            share = by_log_recruits / (1 + (kappa - 1) * depletion)
            gradient[0] += share * (kappa - 1) * depletion
            gradient[2] += share * (1 - depletion)
            gradient[LEADING + ages + t] += by_log_recruits
            by_spawning = share / state.spawning[t]
            slope[t + 1, last] /= 1 - survival * (1 - rate_at_age[t, last])
            by_age[last] = -slope[t + 1, last] * numbers[t + 1, last] * survival
            for a in range(last):
                slope[t, a] += slope[t + 1, a + 1] * survival * (1 - rate_at_age[t, a])
                by_age[a] = -slope[t + 1, a + 1] * survival * numbers[t, a]
        product(by_age, model.age_length, by_length)
        for b in range(catch.shape[1]):
            if catch[t, b] > 0:
                taken = catch[t, b] / at_length[t, b]
                if 1 - taken < CAP_MARGIN:
                    by_length[b] /= (2 - (1 - taken) / CAP_MARGIN) ** 2
                    by_length[b] -= 2 * CAP_WEIGHT * (1 - taken - CAP_MARGIN)
                by_length[b] *= -taken / at_length[t, b]
            else:
                by_length[b] = 0.0
        product(by_length, model.length_age, by_age)
        for a in range(ages):
            slope[t, a] += by_age[a] + by_spawning * model.fecundity[a]
    for a in range(ages):
        gradient[1] += slope[0, a] * numbers[0, a]
        gradient[LEADING + last - a] += slope[0, a] * numbers[0, a]


@entry
def value_and_gradient(x: np.ndarray, model: Model, state: State, gradient: np.ndarray) -> float:
    value = forward(x, model, state)
    log_index, log_q, deviations = model.log_index, state.log_q[0], state.deviations
    slope, survey = state.by_numbers, model.survey
    count = 0
    for t in range(len(log_index)):
        count += not math.isnan(log_index[t])
    by_log_q = model.q_precision * (log_q - model.q_mean) / count
    for t in range(len(log_index)):
        by_surveyed = 0.0
        if not math.isnan(log_index[t]):
            residual = log_index[t] - math.log(state.surveyed[t]) - log_q
            by_surveyed = -(model.index_precision * residual + by_log_q) / state.surveyed[t]
        for a in range(len(survey)):
            slope[t, a] = by_surveyed * survey[a]
    gradient[0] = gradient[1] = 0.0
    gradient[2] = model.kappa_precision * (x[2] - model.kappa_mean)
    for i in range(len(deviations)):
        gradient[LEADING + i] = model.deviation_precision * deviations[i]
    _reverse_projection(x, model, state, gradient)
    if model.centred:
        mean = 0.0
        for i in range(len(deviations)):
            mean += gradient[LEADING + i] / len(deviations)
        for i in range(len(deviations)):
            gradient[LEADING + i] -= mean
    return value
