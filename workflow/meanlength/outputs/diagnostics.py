"""The rows of a stock's intervals, reruns and checks. See docs/results.md."""

from __future__ import annotations

from dataclasses import dataclass

from meanlength.outputs.row import Row


@dataclass(frozen=True)
class Estimate(Row):
    """Each parameter of each selected fit. `note` says if an end of the interval is only a bound,
    or if the profile has several minima."""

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
    """The checklist. `model` is empty for a check of the data, or of the models together."""

    FILE = "checks"

    model: str  # empty for a check of the data, or of the models together
    check: str
    passed: bool
    message: str


@dataclass(frozen=True, kw_only=True)
class Verdict(Row):
    """Each row of `status.csv`, with its uncertainty. `lower` and `upper` come from noise in the
    data. `p_overfishing`, `mc_lower` and `mc_upper` come from the `draws` of life history. `flips`
    lists the choices that reverse the status, separated by semicolons."""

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
    """The last year's status with one `choice` changed to an `alternative`, and whether the status
    then `flips`."""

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
    """Each draw of life history, and its result in the last year. `outcome` is `overfishing`,
    `not_overfishing`, `no_reference` or `failed`."""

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
    """The number of draws with each outcome. `p_overfishing` leaves out the draws that gave no
    status. With those draws, the probability is between `p_least` and `p_most`."""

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
    """The median and the coefficient of variation of the last Z and `f_ratio` over the draws. Each
    `r_` column is the correlation with one parameter."""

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
    """The runs test on `n` residuals: the number of `runs` of one sign, the number `expected`, and
    the `longest` run. `smallest_p` is the p-value that two runs would give."""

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
    """The correlation `r` of `n` pairs of length and index residuals, and its p-value."""

    FILE = "diagnostics/residual_correlation"

    model: str
    n: int
    r: float
    p: float
    message: str


@dataclass(frozen=True)
class ModalLength(Row):
    """The midpoint of each year's fullest bin. `rising_limb` is the midpoint of the first bin that
    is half as full."""

    FILE = "diagnostics/modal_length"

    year: int
    modal_length: float
    rising_limb: float
    fish: float


@dataclass(frozen=True)
class Rung(Row):
    """Z as Lc is raised. `z_pooled` is the Beverton-Holt estimate from all years together, and
    `z_expected` is the value that the selected mean-length fit implies for it. `z_terminal` is that
    model's last Z, refitted."""

    FILE = "diagnostics/z_against_lc"

    lc: float
    fish: float
    z_pooled: float | None
    z_expected: float | None = None
    z_terminal: float | None = None


@dataclass(frozen=True)
class ChangeYearProfile(Row):
    """The profile likelihood of each change year. `delta_nll` is the rise above the optimum."""

    FILE = "diagnostics/change_years"

    model: str
    parameter: str
    change_year: float
    delta_nll: float | None


@dataclass(frozen=True)
class Peel(Row):
    """Each refit without the last `peel` years of lengths. `z` and `f` are of its last `year`.
    `z_full` and `f_full` are of the same year, from all the data."""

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
    """Z by year in each of the refits of `peels.csv`."""

    FILE = "diagnostics/peel_paths"

    model: str
    peel: int
    year: int
    z: float


@dataclass(frozen=True)
class MohnsRho(Row):
    """Mohn's rho for Z and F: the mean over the peels of (peel − full) / full."""

    FILE = "diagnostics/mohns_rho"

    model: str
    peels: int
    rho_z: float
    rho_f: float | None
