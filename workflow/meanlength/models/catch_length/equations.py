"""The model, written once. JAX takes its derivatives. See docs/conclusion.md.

`shapes.py` describes the arrays. Lengths are shares of the stated Linf, and an unfished stock has
one recruit of each sex. Each year's recruits are a parameter, with a prior about the curve of stock
and recruitment. So no year has to wait for the year before, which makes the gradient much faster.
"""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import erf

from meanlength.models.catch_length.shapes import Given, Outputs, Parameters

STRAY_SHARE = 0.002  # added to every bin, so that a few stray fish cannot steer the fit
_SERIES_DEGREES, _F_STEP_DEGREES = 4, 2
_LEAST_RECRUITS = 0.05  # at the start, however hard the stock was fished before
_TINY = 1e-100


class _Life(NamedTuple):
    key: Array  # the share of each class and sex in each length cell
    m: Array  # by class, sex and any year; over one season
    eggs: Array  # of a female of each class, as a share of the unfished stock's


def _student(residuals: Array, scale: Any, degrees: int) -> Array:
    return (degrees + 1) / 2 * jnp.log1p((residuals / scale) ** 2 / degrees)


def _earlier(z: Array) -> Array:
    """The sum over all younger classes."""
    return jnp.tensordot(jnp.tri(len(z), k=-1), z, 1)


def _per_recruit(z: Array, given: Given) -> Array:
    """Fish at the start of each class, for each column of mortalities that never change."""
    piled_up = -1 / jnp.expm1(-given.in_plus_group @ z)
    return jnp.exp(-_earlier(z)) * (
        given.below_plus_group[:, None] + jnp.outer(given.in_plus_group, piled_up)
    )


def _present(alive: Array, z: Array) -> Array:
    """The mean over the season."""
    return alive * (1 - jnp.exp(-z)) / z


def _life(parameters: Parameters, given: Given) -> _Life:
    linf, k, m, cv = jnp.exp(parameters.life)
    mean = linf * given.linf * -jnp.expm1(-k * given.growth)
    below = (1 + erf((given.cell_edges / mean[..., None] - 1) / cv / 2**0.5)) / 2
    key, m = jnp.diff(below, prepend=0, append=1), m * given.m[..., None]
    eggs = key[:, 0] @ given.eggs
    return _Life(key, m, eggs / (eggs @ _per_recruit(m[:, 0], given)))


def _selectivity(parameters: Parameters, given: Given) -> Array:
    """By fleet, year and cell: a logistic curve that may fall again beyond a peak."""
    width, peak, dome = jnp.exp(parameters.curves)[..., None, None]
    rising = jax.nn.sigmoid((given.lengths - jnp.exp(parameters.log_sl50)[..., None]) / width)
    beyond = jnp.maximum(given.lengths - peak, 0)
    return rising * jnp.exp(-given.is_domed[:, None, None] * dome * beyond**2)


def _shifted(by_class: Array, starts: Array, years: int) -> Array:
    return jax.vmap(lambda own, start: jax.lax.dynamic_slice_in_dim(own, start, years, -1))(
        by_class, starts
    )


def _alive(z: Array, log_recruits: Array, given: Given) -> Array:
    """Fish at the start of each class, by following each cohort. The first year's Z held before."""
    classes, _, years = z.shape
    ages = given.age.astype(int)
    before_and_after = jnp.pad(z, ((0, 0), (0, 0), (classes, classes)), mode="edge")
    by_cohort = jnp.pad(log_recruits, (classes, 0), mode="edge") - _earlier(
        _shifted(before_and_after, ages, years + classes)
    )
    log_alive = _shifted(by_cohort, classes - ages, years)

    def pile_up(left: Array, year: tuple[Array, Array]) -> tuple[Array, Array]:
        entering, survival = year
        return (left + entering) * survival, left / entering

    entering = jnp.exp(jnp.tensordot(given.starts_plus_group, log_alive, 1)).T + _TINY
    survival = jnp.exp(-jnp.tensordot(given.in_plus_group, z, 1)).T
    first = entering[0] * survival[0] / (1 - survival[0])
    older = jax.lax.scan(pile_up, first, (entering, survival))[1].T
    factors = given.below_plus_group[:, None, None] + given.in_plus_group[:, None, None] * (
        1 + older
    )
    return jnp.exp(log_alive) * factors * given.is_sex[:, None]


class _Stock(NamedTuple):
    f_shares: Array  # by fleet and year
    selected: Array  # by class, sex and year: Z for an F of 1
    log_recruits: Array
    spawning: Array
    at_length: Array  # mean numbers, by year and cell


def _stock(
    parameters: Parameters, life: _Life, selectivity: Array, guide: Array, given: Given
) -> _Stock:
    """Each fleet's share of F is in proportion to its catch, over what it selects of `guide`."""
    pressure = given.catch_shares / ((selectivity * (guide * given.catch_amount)).sum(-1) + _TINY)
    shares = pressure / pressure.sum(axis=0)
    selected = life.key @ (shares[..., None] * selectivity).sum(axis=0).T / given.seasons
    z = life.m + jnp.exp(parameters.log_f) * given.is_fished * selected
    # The stock starts in equilibrium with the first year's F.
    settled = (1 - given.bend / (life.eggs @ _per_recruit(z[:, 0, :1], given))) / (1 - given.bend)
    first = _LEAST_RECRUITS * (1 + jax.nn.softplus(settled / _LEAST_RECRUITS - 1))
    log_recruits = jnp.append(jnp.log(first), parameters.log_recruits[1:])
    alive = _alive(z, log_recruits, given)
    at_length = jnp.tensordot(_present(alive, z), life.key, ((0, 1), (0, 1))) / given.seasons
    return _Stock(shares, selected, log_recruits, life.eggs @ alive[:, 0], at_length)


def _logit_spr(fishing: Array, life: _Life, given: Given) -> Array:
    def eggs(z: Array) -> Array:
        return life.eggs @ _present(_per_recruit(z, given), z)

    spr = jnp.clip(eggs(life.m[:, 0] + fishing) / eggs(life.m[:, 0]), 1e-12, 1 - 1e-12)
    return jnp.log(spr / (1 - spr))


def misfit(parameters: Parameters, given: Given) -> tuple[Array, Outputs]:
    """The negative log posterior, without the priors of `objective.py`, and the stock behind it."""
    life, selectivity = _life(parameters, given), _selectivity(parameters, given)
    guide = _per_recruit(life.m[:, 0], given).T @ life.key[:, 0]
    if len(selectivity) > 1:  # a first round finds the fished stock that the fleets divide
        guide = _stock(parameters, life, selectivity, guide, given).at_length
    stock = _stock(parameters, life, selectivity, guide, given)
    f, available = (
        jnp.exp(parameters.log_f) * given.is_fished,
        selectivity * stock.at_length + _TINY,
    )

    fish = available @ given.bin_of_cell
    length_shares = fish / fish.sum(axis=-1, keepdims=True)
    observed = given.length_shares + STRAY_SHARE
    surprise = (observed * jnp.log(observed / (length_shares + STRAY_SHARE))).sum(axis=-1)
    amounts = available @ given.amounts
    caught = f * (stock.f_shares * (amounts @ given.catch_measure)).sum(axis=0)
    log_catch = parameters.catch_scale + jnp.log(caught)
    log_index = parameters.index_scales[:, None] + jnp.log(
        jnp.einsum("ifm,fym->iy", given.follows, amounts)
    )

    spawning = stock.spawning[:-1] + _TINY
    luck = stock.log_recruits[1:] - jnp.log(spawning / (given.bend + (1 - given.bend) * spawning))
    f_steps = jnp.diff(parameters.log_f) - given.expected_f_step[1:]
    terms = (
        given.effective_fish * surprise,
        given.has_catch * _student(log_catch - given.log_catch, given.sd_catch, _SERIES_DEGREES),
        given.has_index * _student(log_index - given.log_index, given.sd_index, _SERIES_DEGREES),
        given.is_year[1:] * (luck / given.sd_recruitment) ** 2 / 2,
        given.is_year[1:] * _student(f_steps, given.sd_f_step, _F_STEP_DEGREES),
    )
    females = stock.selected[:, 0]
    return jnp.array([term.sum() for term in terms]).sum(), Outputs(
        logit_spr=_logit_spr(f * females, life, given),
        trial_logit_spr=_logit_spr(jnp.exp(parameters.trial_log_f) * females, life, given),
        log_depletion=jnp.log(stock.spawning),
        log_recruits=stock.log_recruits,
        log_catch=log_catch,
        log_index=log_index.T,
        at_length=stock.at_length,
        f_shares=stock.f_shares.T,
        selectivity=selectivity.swapaxes(0, 1),
    )
