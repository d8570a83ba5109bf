"""What an assessment's own files supply, and what their readers share."""

import codecs
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from meanlength.errors import InputError, Problem
from meanlength.inputs.pinned import MAX_FILE_BYTES

FIRST_YEAR, LAST_YEAR = 0, 9999
PLUS_GROUP_SHARE = 0.02

Values = TypeVar("Values", pd.Series, pd.DataFrame)


@dataclass(frozen=True)
class AssessmentFiles:
    """Tables are laid out as in StockData, and are None where the files have nothing."""

    model: str
    fleets: tuple[str, ...]  # every fleet with length compositions
    indices: tuple[str, ...]  # every fleet or survey with an index
    life_history: dict[str, float] = field(default_factory=dict)  # keys of LifeHistory
    length_unit: Literal["mm", "cm", "in"] | None = None
    lengths: pd.DataFrame | None = None  # year, length (midpoint), count
    bins: pd.DataFrame | None = None  # lower, midpoint, upper
    index: pd.DataFrame | None = None  # year, index
    landings: pd.DataFrame | None = None  # year, landings
    assessment: pd.DataFrame | None = None  # year, f, f_ratio
    index_measure: Literal["number", "weight"] | None = None
    f_reference: float | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass
class Remarks:
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class FormatError(Exception):
    """A fault in a file whose name the parser does not know. `reading` adds it."""

    def __init__(self, cause: str, where: str = "", remedy: str = "") -> None:
        super().__init__(cause)
        self.cause, self.where, self.remedy = cause, where, remedy


@contextmanager
def reading(name: str, remedy: str) -> Iterator[None]:
    try:
        with np.errstate(over="raise"):
            yield
    except (FloatingPointError, OverflowError):
        raise InputError([Problem(name, "", "It holds absurdly large numbers.", remedy)]) from None
    except FormatError as error:
        problem = Problem(name, error.where, error.cause, error.remedy or remedy)
        raise InputError([problem]) from None


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """A file's text with plain line ends. Only names and comments can be other than ASCII."""
    try:
        if not path.is_file():
            raise FormatError("There is no such file.", remedy="Check its name in stock.yaml.")
        if path.stat().st_size > limit:
            raise FormatError(f"The file is larger than the limit of {limit // 10**6} MB.")
        content = path.read_bytes()
    except OSError as error:
        cause = f"The file cannot be opened: {error.strerror}."
        raise FormatError(cause, remedy="Check its name and its permissions.") from None
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        raise FormatError("This is not a text file.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def sentences(file: str, remarks: Iterable[str]) -> tuple[str, ...]:
    return tuple(f"{file}: {remark}." for remark in remarks)


def listed(names: Iterable[object]) -> str:
    return ", ".join(map(str, names)) or "none"


def choose_fleets(
    file: str,
    fleets: Sequence[str],
    index: str | None,
    with_lengths: Sequence[str],
    with_index: Sequence[str],
    remarks: Remarks,
) -> list[str]:
    """The fleets whose lengths are wanted, each once. A file's only fleet need not be named."""
    wanted = [("fleets", fleet, "length compositions", with_lengths) for fleet in fleets]
    if index is not None:
        wanted.append(("index", index, "an index", with_index))
    problems = []
    for key, name, what, known in wanted:
        if name not in known:
            by_lower = {fleet.lower(): fleet for fleet in known}
            near = get_close_matches(name.lower(), by_lower, n=1)
            hint = f"Did you mean {by_lower[near[0]]}? " if near else ""
            cause = f"It has no fleet {name!r} with {what}."
            remedy = f"{hint}Choose from the fleets that have {what}: {listed(known)}."
            problems.append(Problem(file, f"`{key}` of stock.yaml", cause, remedy))
    if problems:
        raise InputError(problems)
    chosen = list(dict.fromkeys(fleets or (with_lengths if len(with_lengths) == 1 else ())))
    remarks.notes += [
        f"fleets with lengths: {listed(with_lengths)}; used: {listed(chosen)}",
        f"indices: {listed(with_index)}; used: {index or 'none'}",
    ]
    return chosen


def can_add_landings(fleets: Sequence[str], units: set[str | None], remarks: Remarks) -> bool:
    if len(fleets) > 1 and (len(units) > 1 or None in units):
        remarks.warnings.append(
            f"the landings of {listed(fleets)} are not known to share a unit, so they are not "
            "added up; give a landings or an effort table"
        )
        return False
    remarks.notes.append(f"landings of {listed(fleets)}, in {units.pop() or 'an unstated unit'}")
    return True


def check_years(years: np.ndarray, where: str) -> np.ndarray:
    if not ((years >= FIRST_YEAR) & (years <= LAST_YEAR) & (years == np.floor(years))).all():
        raise FormatError("A year is missing or is not a whole calendar year.", where)
    return years.astype(np.int64)


def bin_table(edges: np.ndarray, where: str) -> pd.DataFrame:
    if not (np.isfinite(edges).all() and (np.diff(edges) > 0).all()):
        raise FormatError("The length bins are not numbers in rising order.", where)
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
        remarks.warnings.append(
            f"the last bin holds {share:.0%} of the fish; it includes all larger ones, so mean "
            "lengths may be too low and Z too high"
        )


def annual_table(values: pd.Series, name: str) -> pd.DataFrame | None:
    """A series indexed by year as a table, without its missing values."""
    known = _bounded(values).dropna().sort_index()
    if known.empty:
        return None
    return pd.DataFrame({"year": known.index.to_numpy(np.int64), name: known.to_numpy(float)})


def assessment_table(f: pd.Series | None, ratio: pd.Series | None) -> pd.DataFrame | None:
    given = {name: values for name, values in (("f", f), ("f_ratio", ratio)) if values is not None}
    table = pd.DataFrame(given).reindex(columns=["f", "f_ratio"]).astype(float)
    table = _bounded(table).dropna(how="all").sort_index()
    return None if table.empty else table.rename_axis("year").reset_index()


def length_at_half_maturity(lengths: np.ndarray, mature: np.ndarray) -> float | None:
    """Where the maturity ogive first reaches a half, by linear interpolation."""
    reached = np.flatnonzero(mature >= 0.5)
    if not len(reached):
        return None
    last = reached[0]
    around = slice(max(last - 1, 0), last + 1)
    return float(np.interp(0.5, mature[around], lengths[around]))
