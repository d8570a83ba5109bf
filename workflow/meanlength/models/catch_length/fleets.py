"""Which fleets and indices one fit has, whose catch each fleet takes, and which fleets are flat."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from meanlength.models.catch_length.problem import CatchLengthProblem, Samples, Series
from meanlength.models.catch_length.shapes import FISHING_FLEETS, INDICES, SURVEYS
from meanlength.models.length_bins import Floats

_WELL_SAMPLED = 0.25  # of the effective fish of the best sampled fleet
_LARGE = 0.95  # the quantile of length that tells which fleet has the largest fish


@dataclass(frozen=True)
class Fleet:
    samples: Samples
    fishes: bool  # or else it only samples the stock, as a survey does
    flat: bool = True
    catches: tuple[Series, ...] = ()  # its own, and those of the fleets that joined it


@dataclass(frozen=True)
class Arrangement:
    fleets: tuple[Fleet, ...]
    indices: tuple[tuple[Series, int], ...]  # each with the fleet whose selectivity it has


def effective_fish(problem: CatchLengthProblem, samples: Samples) -> Floats:
    return 1 / (1 / samples.counts.sum(axis=1) + 1 / problem.assumptions.most_fish)


def pooled_shares(problem: CatchLengthProblem, samples: Samples) -> Floats:
    shares = samples.counts / samples.counts.sum(axis=1, keepdims=True)
    return np.average(shares, axis=0, weights=effective_fish(problem, samples))


def _mean_length(problem: CatchLengthProblem, samples: Samples) -> float:
    return float(pooled_shares(problem, samples) @ (problem.edges[:-1] + problem.edges[1:]) / 2)


def _large_length(problem: CatchLengthProblem, samples: Samples) -> float:
    return float(np.interp(_LARGE, pooled_shares(problem, samples).cumsum(), problem.edges[1:]))


def _stated_flat_first(problem: CatchLengthProblem, ranked: list[Samples]) -> list[Samples]:
    return sorted(ranked, key=lambda samples: samples.name not in (problem.assumptions.flat or ()))


def _best_sampled(problem: CatchLengthProblem, among: list[Samples], most: int) -> list[Samples]:
    ranked = sorted(among, key=lambda samples: -effective_fish(problem, samples).sum())
    return _stated_flat_first(problem, ranked)[:most]


def _fishing_fleets(problem: CatchLengthProblem) -> list[Fleet]:
    """Those that have both lengths and a catch, the largest first. They share the other catches."""
    catches = {catch.name: catch for catch in problem.fleet_catches if catch.values.any()}
    sampled = {samples.name: samples for samples in problem.samples if samples.name in catches}
    ranked = sorted(sampled.values(), key=lambda samples: -catches[samples.name].values.sum())
    room = {samples.name for samples in _stated_flat_first(problem, ranked)[:FISHING_FLEETS]}
    kept = [samples.name for samples in ranked if samples.name in room]
    means = {name: _mean_length(problem, samples) for name, samples in sampled.items()}

    def host(name: str) -> str:
        if name in kept or name not in sampled:
            return name if name in kept else kept[0]
        return min(kept, key=lambda other: abs(means[other] - means[name]))

    return [
        Fleet(
            sampled[name], True, catches=tuple(c for c in catches.values() if host(c.name) == name)
        )
        for name in kept
    ]


def _flat_names(problem: CatchLengthProblem, among: list[Samples]) -> tuple[str, ...]:
    if problem.assumptions.flat is not None:
        return problem.assumptions.flat
    fish = {samples.name: effective_fish(problem, samples).sum() for samples in among}
    well = [
        samples for samples in among if fish[samples.name] >= _WELL_SAMPLED * max(fish.values())
    ]
    return (max(well, key=lambda samples: _large_length(problem, samples)).name,)


def longest_indices(problem: CatchLengthProblem) -> list[Series]:
    """The main one first, whatever its length. One value shows no change."""
    usable = (index.between(0, problem.length_years[-1]) for index in problem.indices)
    indices = [index for index in usable if len(index.years) > 1]
    return (indices[:1] + sorted(indices[1:], key=lambda index: -len(index.years)))[:INDICES]


def _arranged(problem: CatchLengthProblem, fleets: list[Fleet]) -> Arrangement:
    flat = _flat_names(problem, [fleet.samples for fleet in fleets])
    places = {fleet.samples.name: place for place, fleet in enumerate(fleets)}
    places = {
        catch.name: place for place, fleet in enumerate(fleets) for catch in fleet.catches
    } | places
    return Arrangement(
        tuple(replace(fleet, flat=fleet.samples.name in flat) for fleet in fleets),
        tuple((index, places.get(index.name, 0)) for index in longest_indices(problem)),
    )


def _that_fish(problem: CatchLengthProblem) -> list[Samples]:
    """Where only surveys have lengths, the main one stands for the fishery."""
    return [samples for samples in problem.samples if not samples.survey] or [problem.samples[0]]


def together(problem: CatchLengthProblem) -> Arrangement | None:
    """All fleets and surveys in one fit. None where several fleets share an undivided catch."""
    fleets = _fishing_fleets(problem)
    fishing = {catch.name for fleet in fleets for catch in fleet.catches}
    if not fleets:
        only, *more = _that_fish(problem)
        if more:
            return None
        fleets, fishing = [Fleet(only, True)], {only.name}
    others = [samples for samples in problem.samples if samples.name not in fishing]
    surveys = [Fleet(samples, False) for samples in _best_sampled(problem, others, SURVEYS)]
    return _arranged(problem, fleets + surveys)


def in_turn(problem: CatchLengthProblem, most: int) -> list[Arrangement]:
    """Each fleet alone, as if it took the whole catch. A lone fleet is flat, unless stated."""
    fishing = _that_fish(problem)
    flat = [samples for samples in fishing if samples.name in (problem.assumptions.flat or ())]
    chosen = _best_sampled(problem, flat or fishing, most)
    return [_arranged(problem, [Fleet(samples, True)]) for samples in chosen]
