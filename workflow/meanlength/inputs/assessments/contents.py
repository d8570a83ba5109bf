"""What an assessment's own files supply, and what their readers share."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from meanlength.errors import InputError, Problem
from meanlength.finding import Finding
from meanlength.inputs.assessments.remarks import REFERENCE, Doubt, Remarks, own_table

FIRST_YEAR, LAST_YEAR = 0, 9999
PLUS_GROUP_SHARE = 0.02
PLAUSIBLE_REFERENCE = (1e-4, 10.0)
ASSESSMENT_VALUES = ["f", "f_ratio", "spr", "depletion"]

Values = TypeVar("Values", pd.Series, pd.DataFrame)
Measure = Literal["number", "weight"]
Catches = dict[Measure, pd.DataFrame]  # year, catch


@dataclass(frozen=True)
class ReferencePoint:
    """What an assessment's F is judged by."""

    name: str
    f: float | None  # None where the files give only the ratio
    spr: float | None


@dataclass(frozen=True)
class AssessmentFiles:
    """Tables are laid out as in StockData, and are None where the files have nothing."""

    model: str
    fleets: tuple[str, ...]  # every fleet with length compositions
    indices: tuple[str, ...]  # every fleet or survey with an index
    life_history: dict[str, float] = field(default_factory=dict)  # keys of LifeHistory
    male: dict[str, float] = field(default_factory=dict)  # where the males differ
    fitted_growth: bool = False  # linf, k and t0 were fitted to length at age
    length_unit: Literal["mm", "cm", "in"] | None = None
    lengths: pd.DataFrame | None = None  # year, length (midpoint), count
    bins: pd.DataFrame | None = None  # lower, midpoint, upper
    females_only: bool = False  # the lengths are of females alone
    index: pd.DataFrame | None = None  # year, index
    landings: pd.DataFrame | None = None  # year, landings
    catches: Catches = field(default_factory=dict)  # all fleets, in each measure that is known
    assessment: pd.DataFrame | None = None  # year, f, f_ratio, spr, depletion
    fleet_lengths: pd.DataFrame | None = None
    fleet_catches: Catches = field(default_factory=dict)  # with the column `fleet` too
    all_indices: pd.DataFrame | None = None  # as StockData.indices
    main_index: str | None = None  # its name in `all_indices`
    index_measure: Measure | None = None
    reference: ReferencePoint | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    @property
    def f_reference(self) -> float | None:
        return self.reference.f if self.reference else None

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(doubt.text for doubt in self.doubts)


class FormatError(Exception):
    """A fault in a file whose name the parser does not know. `reading` adds it."""

    def __init__(self, cause: Finding, where: str = "", remedy: str = "") -> None:
        super().__init__(cause)
        self.cause, self.where, self.remedy = cause, where, remedy


@contextmanager
def reading(name: str, remedy: str) -> Iterator[None]:
    try:
        with np.errstate(over="raise"):
            yield
    except (FloatingPointError, OverflowError):
        raise InputError(
            [
                Problem(
                    name,
                    "",
                    Finding(
                        "assessment_numbers_too_large",
                        "The file has numbers that are too large to be real.",
                    ),
                    remedy,
                )
            ]
        ) from None
    except FormatError as error:
        problem = Problem(name, error.where, error.cause, error.remedy or remedy)
        raise InputError([problem]) from None


def listed(names: Iterable[object]) -> str:
    return ", ".join(map(str, names)) or "none"


def can_add_landings(fleets: Sequence[str], units: set[str | None], remarks: Remarks) -> bool:
    if len(fleets) > 1 and (len(units) > 1 or None in units):
        remarks.warn(
            Finding(
                "assessment_landings_units_differ",
                f"the landings of {listed(fleets)} may have different units, so they are not added "
                "up; give a landings or an effort table",
                fleets=list(fleets),
            ),
            own_table("landings"),
            own_table("effort"),
        )
        return False
    remarks.note(f"landings of {listed(fleets)}, in {units.pop() or 'an unstated unit'}")
    return True


def check_years(years: np.ndarray, where: str) -> np.ndarray:
    if not ((years >= FIRST_YEAR) & (years <= LAST_YEAR) & (years == np.floor(years))).all():
        raise FormatError(
            Finding(
                "assessment_year_not_whole", "A year is missing or is not a whole calendar year."
            ),
            where,
        )
    return years.astype(np.int64)


def bin_table(edges: np.ndarray, where: str) -> pd.DataFrame:
    if not (np.isfinite(edges).all() and (np.diff(edges) > 0).all()):
        raise FormatError(
            Finding(
                "assessment_bins_not_rising", "The length bins are not numbers in rising order."
            ),
            where,
        )
    lower, upper = edges[:-1], edges[1:]
    return pd.DataFrame({"lower": lower, "midpoint": (lower + upper) / 2, "upper": upper})


def _bounded(values: Values) -> Values:
    """pandas overflows in silence."""
    if np.isinf(values.to_numpy()).any():
        raise OverflowError
    return values


def length_table(
    years: np.ndarray, shares: np.ndarray, sizes: np.ndarray, bins: pd.DataFrame
) -> pd.DataFrame | None:
    """Scale each row of a composition to its sample size, then add the rows of a year."""
    totals = shares.sum(axis=1)
    used = (totals > 0) & (sizes > 0)
    if not used.any():
        return None
    counts = shares[used] / totals[used, None] * sizes[used, None]
    annual = pd.DataFrame(counts, columns=bins["midpoint"]).groupby(years[used]).sum()
    return _bounded(annual).stack().rename_axis(["year", "length"]).reset_index(name="count")


def warn_of_plus_group(lengths: pd.DataFrame | None, remarks: Remarks) -> None:
    if lengths is None:
        return
    pooled = lengths.groupby("length")["count"].sum()
    if (share := pooled.iloc[-1] / pooled.sum()) > PLUS_GROUP_SHARE:
        remarks.warn(
            Finding(
                "assessment_last_bin_is_full",
                f"the last bin holds {share:.0%} of the fish; it includes all larger ones, so mean "
                "lengths may be too low and Z too high",
                share=float(share),
            ),
            own_table("lengths"),
        )


def annual_table(values: pd.Series, name: str) -> pd.DataFrame | None:
    """A series indexed by year as a table, without its missing values."""
    known = _bounded(values).dropna().sort_index()
    if known.empty:
        return None
    return pd.DataFrame({"year": known.index.to_numpy(np.int64), name: known.to_numpy(float)})


def warn_of_lone_row(fleet: str, years: np.ndarray, remarks: Remarks) -> None:
    if len(np.unique(years)) == 1:
        remarks.warn(
            Finding(
                "assessment_lengths_of_one_year",
                f"{fleet} has lengths only in {years[0]:g}; a single row like this may pool the "
                "fish of many years. Check that it is a sample of that year",
                fleet=fleet,
                year=int(years[0]),
            ),
            own_table("lengths"),
        )


def catch_tables(totals: dict[Measure, pd.Series]) -> Catches:
    tables = {measure: annual_table(total, "catch") for measure, total in totals.items()}
    return {measure: table for measure, table in tables.items() if table is not None}


def assessment_table(
    f: pd.Series | None, ratio: pd.Series | None, spr: pd.Series | None, depletion: pd.Series | None
) -> pd.DataFrame | None:
    series = dict(zip(ASSESSMENT_VALUES, (f, ratio, spr, depletion), strict=True))
    given = {name: values for name, values in series.items() if values is not None}
    table = pd.DataFrame(given).reindex(columns=ASSESSMENT_VALUES).astype(float)
    table = _bounded(table).dropna(how="all").sort_index()
    return None if table.empty else table.rename_axis("year").reset_index()


def depletion(spawning: pd.Series | None, unfished: float | None) -> pd.Series | None:
    if spawning is None or unfished is None or unfished <= 0 or not (spawning >= 0).any():
        return None
    return spawning[spawning >= 0] / unfished


def checked_spr(spr: pd.Series, remarks: Remarks) -> pd.Series:
    """Rounding can put the SPR of a year without fishing just above 1."""
    if (odd := (spr < 0) | (spr > 1.001)).any():
        remarks.warn(
            Finding(
                "assessment_spr_impossible",
                f"its SPR is not between 0 and 1 in {listed(spr.index[odd])}, so the SPR of those "
                "years is left out",
                years=spr.index[odd].tolist(),
            ),
            own_table("assessment"),
        )
    return spr[~odd].clip(upper=1)


def is_sound_reference(name: str, f: float, ends_search: bool, remarks: Remarks) -> bool:
    """Warns of a reference point that is not."""
    low, high = PLAUSIBLE_REFERENCE
    if low < f < high and not ends_search:
        return True
    fault = (
        "only the limit of the range that the model searched"
        if ends_search
        else "not a plausible value"
    )
    remarks.warn(
        Finding(
            "assessment_reference_unsound",
            f"its {name} of {f:g} is {fault}, so it is not used. Set the reference point with "
            "`assessment.f_reference`",
            name=name,
            f=f,
            ends_search=ends_search,
        ),
        REFERENCE,
        own_table("assessment"),
    )
    return False


def as_spr_target(spr: float | None) -> float | None:
    return round(spr, 3) if spr is not None and 0 < round(spr, 3) < 1 else None
