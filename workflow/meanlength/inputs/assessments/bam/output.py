"""The parts of a BAM output list, as arrays and tables."""

import math
import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments.bam.rdat import RObject
from meanlength.inputs.assessments.contents import FormatError, check_years
from meanlength.inputs.assessments.remarks import Remarks, own_table

MISSING = -99999


@dataclass(frozen=True)
class Composition:
    years: np.ndarray
    midpoints: np.ndarray
    shares: np.ndarray  # years by bins


class BamOutput:
    def __init__(self, root: RObject) -> None:
        self._parts = root.members()
        if "t.series" not in self._parts:
            raise FormatError(
                Finding(
                    "bam_no_time_series",
                    "The file holds R data, but it has no t.series, so it is not BAM output.",
                )
            )
        self._series = self._part("t.series")
        self.years = self._years()
        first, last = int(self.years.min()), int(self.years.max())
        self.used = range(first, int(np.clip(self.parameter("endyr") or last, first, last)) + 1)

    def _part(self, name: str) -> dict[str, RObject]:
        return self._parts.get(name, RObject()).members()

    def _years(self) -> np.ndarray:
        labels = self._series.get("year", self._parts["t.series"].attribute("row.names"))
        years = check_years(_array(labels), "t.series$year")
        if not len(years) or len(set(years)) < len(years):
            raise FormatError(
                Finding("bam_years_absent_or_repeated", "The years are absent or repeated."),
                "t.series$year",
            )
        return years

    def info(self, name: str) -> str | None:
        return self._part("info").get(name, RObject()).text()

    def parameter(self, *names: str) -> float | None:
        """The first of these that `parms` has."""
        parms = self._part("parms")
        values = (value for name in names for value in _array(parms.get(name, RObject()))[:1])
        return next((float(value) for value in values if math.isfinite(value)), None)

    def at_age(self, name: str) -> np.ndarray:
        return self.column("a.series", name)

    def column(self, part: str, name: str) -> np.ndarray:
        """Empty where the file has none."""
        return _array(self._part(part).get(name, RObject()))

    def names(self, part: str, pattern: str) -> list[str]:
        return [name for name in self._part(part) if re.fullmatch(pattern, name)]

    def has_discards(self) -> bool:
        return bool(self.names("t.series", r"D\..+\.ob|total\.D\..+"))

    def annual(self, name: str) -> pd.Series | None:
        """A column of t.series, in the years that are used."""
        column = self._series.get(name)
        if column is None:
            return None
        if len(column.items) != len(self.years):
            cause = Finding(
                "bam_column_lacks_years",
                f"It has {len(column.items)} values for {len(self.years)} years.",
                values=len(column.items),
                years=len(self.years),
            )
            raise FormatError(cause, f"t.series${name}")
        return pd.Series(_array(column), index=self.years)[self.within_model(self.years)]

    def within_model(self, years: np.ndarray) -> np.ndarray:
        return (years >= self.used.start) & (years < self.used.stop)

    def optional(self, name: str, table: str, remarks: Remarks) -> pd.Series | None:
        """A damaged column costs only the table that it supplies."""
        try:
            return self.annual(name)
        except FormatError:
            text = f"{name} is not used, because it lacks some years"
            remarks.warn(Finding("bam_column_not_used", text, column=name), own_table(table))
            return None

    def predicted(self, name: str) -> pd.Series:
        """A column of LD.pr.tseries. It may lack the year after the last, which t.series has."""
        values = self.column("LD.pr.tseries", name)
        years = self.column("LD.pr.tseries", "year")
        return self._by_year(values[:, None], years if len(years) else self.years[: len(values)])[0]

    def by_age(self, part: str, name: str | None = None) -> pd.DataFrame:
        """A matrix of years by ages, which is a part of the file or is in one."""
        matrix = self._part(part).get(name, RObject()) if name else self._parts.get(part, RObject())
        labels = matrix.attribute("dimnames").items[:1]
        years = _array(labels[0]) if labels and isinstance(labels[0], RObject) else np.empty(0)
        values = _array(matrix)
        if not len(years) or len(values) % len(years):
            return pd.DataFrame()
        return self._by_year(values.reshape((len(years), -1), order="F"), years)

    def _by_year(self, rows: np.ndarray, years: np.ndarray) -> pd.DataFrame:
        """Empty where the rows do not fit the years."""
        if len(rows) != len(years) or len(set(years)) < len(years):
            rows, years = rows[:0], years[:0]
        used = np.isin(years, self.years[self.within_model(self.years)])
        return pd.DataFrame(rows[used], index=years[used].astype(np.int64))

    def landings_unit(self, fleet: str) -> str | None:
        """The file has no unit for each fleet, but predicts landings in the unit observed."""
        fitted = self.annual(f"L.{fleet}.pr")
        if fitted is None or not (known := (fitted > 0).to_numpy()).any():
            return None
        for suffix, unit in (("knum", "thousands of fish"), ("klb", "thousands of pounds")):
            values = self.predicted(f"L.{fleet}.{suffix}").reindex(fitted.index)
            if np.allclose(values[known], fitted[known], rtol=1e-3):
                return unit
        return None

    def fleets(self) -> tuple[str, ...]:
        return _fleet_names(self._part("comp.mats"), "lcomp")

    def fisheries(self) -> tuple[str, ...]:
        """The fleets that land fish, and those that discard them."""
        discarding = (f"{fleet}.D" for fleet in _fleet_names(self._series, "D"))
        return (*_fleet_names(self._series, "L"), *discarding)

    def indices(self) -> tuple[str, ...]:
        return _fleet_names(self._series, "U")

    def composition(self, fleet: str) -> Composition:
        where = f"comp.mats$lcomp.{fleet}.ob"
        matrix = self._part("comp.mats")[f"lcomp.{fleet}.ob"]
        labels = [_array(o) for o in matrix.attribute("dimnames").items if isinstance(o, RObject)]
        shape = [len(names) for names in labels]
        values = _array(matrix)
        if len(shape) != 2 or shape != matrix.attribute("dim").numbers():
            raise FormatError(
                Finding(
                    "bam_lengths_not_a_matrix",
                    "It is not a matrix labelled with years and lengths.",
                ),
                where,
            )
        if len(values) != math.prod(shape) or shape[1] < 2:
            raise FormatError(
                Finding(
                    "bam_lengths_not_a_table",
                    f"Its {len(values)} values do not form a table with two or more bins.",
                    values=len(values),
                ),
                where,
            )
        shares = values.reshape(shape, order="F")
        if (shares < 0).any():
            raise FormatError(
                Finding("bam_proportion_negative", "A proportion is negative."), where
            )
        missing = np.isnan(shares)
        if (missing.any(axis=1) & ~missing.all(axis=1)).any():
            raise FormatError(
                Finding(
                    "bam_proportions_partly_missing",
                    "A year has proportions for only some of its bins.",
                ),
                where,
            )
        years = check_years(labels[0], where)
        if len(set(years)) < len(years):
            raise FormatError(Finding("bam_lengths_year_repeated", "A year is repeated."), where)
        used = self.within_model(years)
        return Composition(years[used], labels[1], np.nan_to_num(shares[used]))


def _array(column: RObject) -> np.ndarray:
    values = np.array(column.numbers(), dtype=float)
    return np.where(values == MISSING, np.nan, values)


def _fleet_names(columns: dict[str, RObject], prefix: str) -> tuple[str, ...]:
    return tuple(m[1] for name in columns if (m := re.fullmatch(rf"{prefix}\.(.+)\.ob", name)))
