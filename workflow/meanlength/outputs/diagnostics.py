"""The rows of a stock's intervals, reruns and checks. See docs/diagnostics.md."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class Estimate(Row):
    FILE = "intervals"

    model: str
    parameter: str
    estimate: float
    se: float | None = None
    lower: float | None = None
    upper: float | None = None
    note: str = ""
    codes: str = ""


@dataclass(frozen=True)
class Check(Row):
    FILE = "checks"

    model: str  # empty for a check of the data, or of the models together
    check: str
    passed: bool
    message: str


@dataclass(frozen=True, kw_only=True)
class Verdict(Row):
    FILE = "verdict"

    model: str
    year: int | None
    f_ratio: float | None
    lower: float | None = None
    upper: float | None = None
    p_overfishing: float | None = None
    mc_lower: float | None = None
    mc_upper: float | None = None
    status: str
    reason: str = ""
    draws: int | None = None
    draws_failed: int | None = None
    draws_no_reference: int | None = None
    flips: str = ""
    codes: str = ""


@dataclass(frozen=True)
class Robustness(Row):
    FILE = "robustness"

    model: str
    choice: str
    alternative: str
    lc: float
    changes: int | None
    year: int | None
    z: float | None
    f_reference: float | None
    f_ratio: float | None
    status: str
    flips: bool
    reason: str | None
    codes: str = ""


@dataclass(frozen=True, kw_only=True)
class Draw(Row):
    FILE = "diagnostics/draws"

    model: str
    draw: int
    linf: float | None = None
    k: float | None = None
    m: float | None = None
    lw_b: float | None = None
    z: float | None = None
    f_reference: float | None = None
    f_ratio: float | None = None
    outcome: str  # overfishing, not_overfishing, no_reference or failed
    reason: str | None = None


@dataclass(frozen=True)
class DrawSummary(Row):
    FILE = "diagnostics/monte_carlo"

    model: str
    draws: int
    draws_overfishing: int
    draws_not_overfishing: int
    draws_no_reference: int
    draws_failed: int
    p_overfishing: float | None = None
    p_least: float | None = None  # with the draws that have no verdict counted one way
    p_most: float | None = None  # and the other
    mc_lower: float | None = None
    mc_upper: float | None = None


@dataclass(frozen=True)
class Sensitivity(Row):
    FILE = "diagnostics/sensitivity"

    model: str
    quantity: str
    draws: int
    median: float
    cv: float | None
    r_linf: float | None
    r_k: float | None
    r_m: float | None
    r_lw_b: float | None


@dataclass(frozen=True)
class ResidualRuns(Row):
    FILE = "diagnostics/runs"

    model: str
    series: str
    n: int
    runs: int
    expected: float
    longest: int
    p: float
    smallest_p: float


@dataclass(frozen=True)
class ResidualCorrelation(Row):
    FILE = "diagnostics/residual_correlation"

    model: str
    n: int
    r: float
    p: float
    message: str


@dataclass(frozen=True)
class ModalLength(Row):
    FILE = "diagnostics/modal_length"

    year: int
    modal_length: float
    rising_limb: float
    fish: float


@dataclass(frozen=True)
class Rung(Row):
    FILE = "diagnostics/z_against_lc"

    lc: float
    fish: float
    z_pooled: float | None
    z_expected: float | None = None
    z_terminal: float | None = None


@dataclass(frozen=True)
class ChangeYearProfile(Row):
    FILE = "diagnostics/change_years"

    model: str
    parameter: str
    change_year: float
    delta_nll: float | None


@dataclass(frozen=True)
class Peel(Row):
    FILE = "diagnostics/peels"

    model: str
    peel: int
    year: int
    changes: int | None = None
    z: float | None = None
    z_full: float | None = None
    f: float | None = None
    f_full: float | None = None
    reason: str | None = None


@dataclass(frozen=True)
class PeelPath(Row):
    FILE = "diagnostics/peel_paths"

    model: str
    peel: int
    year: int
    z: float


@dataclass(frozen=True)
class MohnsRho(Row):
    FILE = "diagnostics/mohns_rho"

    model: str
    peels: int
    rho_z: float
    rho_f: float | None
