"""The keys of stock.yaml and config/config.yaml, with their defaults."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)

from meanlength.finding import Finding
from meanlength.inputs.settings.advice import Advice
from meanlength.inputs.settings.section import Positive, Section, Seed, SettingError, Year

FORMAT = 1

LengthType = Literal["fork", "total", "standard", "carapace", "mantle", "shell", "disc"]


class Male(Section):
    linf: Positive | None = Field(default=None, description="The males' Linf.")
    k: float | None = Field(default=None, gt=0, le=10, description="The males' K.")
    t0: float | None = Field(default=None, ge=-50, le=10, description="The males' t0.")
    m: float | None = Field(default=None, gt=0, lt=5, description="The males' M.")


class LifeHistory(Section):
    linf: Positive = Field(description="Von Bertalanffy asymptotic length.")
    k: float | None = Field(
        gt=0, le=10, description="Von Bertalanffy growth rate, per year. `mk` can take its place."
    )
    t0: float | None = Field(default=None, ge=-50, le=10, description="Age at length zero.")
    m: float | None = Field(
        default=None,
        gt=0,
        lt=5,
        description="Natural mortality, per year. `from-max-age` gives 5.40 / `max_age`.",
    )
    mk: float | None = Field(
        default=None, gt=0, le=20, description="M/K. Without `k` and `m`, only LB-SPR can run."
    )
    lmat: Positive | None = Field(default=None, description="Length at 50% maturity.")
    lmat95: Positive | None = Field(default=None, description="Length at 95% maturity.")
    lw_a: Positive | None = Field(default=None, description="a in weight = a length^b.")
    lw_b: float | None = Field(default=None, ge=1, le=5, description="b in weight = a length^b.")
    max_age: int | None = Field(default=None, ge=1, le=500, description="Oldest age, in years.")
    length_type: LengthType | None = Field(
        default=None, description="The measurement that the growth curve describes."
    )
    male: Male | None = Field(
        default=None,
        description="Where the males differ. The other keys are then the females', "
        "and stand for any that is left out here.",
    )

    @model_validator(mode="before")
    @classmethod
    def _ratio_in_place_of_k(cls, values: object) -> object:
        return {"k": None} | values if isinstance(values, dict) and values.get("mk") else values

    @property
    def m_over_k(self) -> float | None:
        return self.m / self.k if self.m and self.k else self.mk


class SizeLimit(Section):
    first_year: Year = Field(
        validation_alias="from", serialization_alias="from", description="First year in force."
    )
    last_year: Year | None = Field(
        default=None,
        validation_alias="to",
        serialization_alias="to",
        description="Last year in force. Without it, the limit still stands.",
    )
    length: Positive = Field(description="Minimum legal length.")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.last_year is not None and self.last_year < self.first_year:
            raise SettingError(
                Finding("size_limit_ends_before_start", "The limit ends before it starts."),
                "Put the earlier year in `from`.",
            )
        return self


class Range(Section):
    least: float | None = Field(default=None, validation_alias="from", serialization_alias="from")
    most: float | None = Field(default=None, validation_alias="to", serialization_alias="to")


Choice = str | float | tuple[str | float, ...] | Range


class Table(Section):
    file: str | None = Field(
        default=None,
        description="The table's file, relative to the stock's folder. Several stocks may name "
        "the same one.",
    )
    where: dict[str, Choice] = Field(
        default_factory=dict,
        description="The rows to keep, by the file's own headers: "
        "`{gear: Handline, port: [A, B], year: {from: 2005, to: 2019}}`.",
    )
    missing: tuple[str | float, ...] = Field(
        default=(), description="Further marks for a missing value, such as `[-9]`."
    )
    columns: dict[str, str] = Field(
        default_factory=dict,
        description="The file's own header for a column, such as `{year: Season}`.",
    )
    sheet: str | None = Field(default=None, description="The sheet to read in a workbook.")
    decimal: Literal["point", "comma"] | None = Field(
        default=None, description="The decimal mark, for a file that leaves it in doubt."
    )

    @field_validator("where", mode="wrap")
    @classmethod
    def _choices(cls, given: object, validate: ValidatorFunctionWrapHandler) -> object:
        remedy = "Give each column a value, a list such as [A, B], or a range: {from: 1, to: 9}."
        try:
            where = validate(given)
        except ValidationError:
            cause = Finding("where_unreadable", "This cannot be read as a choice of rows.")
            raise SettingError(cause, remedy) from None
        for name, value in where.items():
            if value == () or value == Range():
                cause = Finding("where_empty", f"There is nothing to choose under `{name}`.")
                raise SettingError(cause, remedy)
        return where


class Amounts(Table):
    add_rows: bool = Field(
        default=False,
        description="Add up the rows of a year, such as those of areas, months or boats.",
    )


class Conversion(Section):
    slope: Positive = Field(
        description="The growth curve's length is `intercept` + `slope` times the length measured."
    )
    intercept: float = Field(default=0.0, description="In `length_unit`.")


class Lengths(Amounts):
    by: str | None = Field(
        default=None, description="The column that names each row's fleet or survey."
    )
    main: str | None = Field(
        default=None,
        description="The fleet that the papers' models use. By default it has the most fish.",
    )
    surveys: tuple[str, ...] = Field(
        default=(), description="The names under `by` that are surveys."
    )
    leave_out: tuple[str, ...] = Field(
        default=(), description="Mistyped lengths or labels of bins, whose fish are left out."
    )
    bins: Literal["midpoint", "lower"] = Field(
        default="midpoint", description="What a bin's label is."
    )
    bin_width: Positive | None = Field(
        default=None,
        description="Width of the bins. Without it, records are binned near 2% of Linf, "
        "and a binned table's width is taken from its labels.",
    )
    fleet: str | None = Field(default=None, description="The fleet's name, for the reports.")
    length_type: LengthType | None = Field(default=None, description="How the fish were measured.")
    convert: Conversion | None = None
    counts: Literal["measured", "raised"] = Field(
        default="measured", description="Whether the counts are fish measured, or raised numbers."
    )
    n: Positive | None = Field(
        default=None, description="The sample size of a year that has none of its own."
    )


class Index(Table):
    by: str | None = Field(
        default=None,
        description="The column that names each row's index, or `columns` where each has a column.",
    )
    main: str | None = Field(
        default=None, description="The index for the models of one index. Without it, the longest."
    )
    measure: Literal["number", "weight"] = Field(
        default="number", description="What the index is proportional to."
    )


class Landings(Amounts):
    fleets: tuple[str, ...] = Field(
        default=(), description="The columns to add up, where each fleet has its own."
    )


class Catch(Landings):
    by: str | None = Field(
        default=None,
        description="The column that names each row's fleet, or `columns` where each has a column.",
    )
    measure: Literal["weight", "number"] = Field(
        default="weight", description="What the total catch is measured in."
    )


class Assessment(Table):
    model: str | None = Field(default=None, description="The accepted assessment's name.")
    f_reference: Positive | None = Field(
        default=None, description="The assessment's FMSY or proxy, which its F is divided by."
    )
    reference_name: str | None = Field(
        default=None, description="What that reference point is, such as `FMSY` or `F40%`."
    )
    spr_target: float | None = Field(
        default=None, gt=0, lt=1, description="The assessment's SPR at that reference point."
    )


class Reference(Section):
    spr: float = Field(default=0.3, gt=0, lt=1, description="Target spawning potential ratio.")
    age_rounding: Literal["nearest", "up", "down"] = Field(
        default="nearest", description="How the ages at Lc and at maturity become whole ages."
    )
    depletion: float = Field(
        default=0.2,
        gt=0,
        lt=1,
        description="Below this share of unfished spawning, a stock is overfished.",
    )


class Mleffort(Section):
    estimate_m: bool = Field(default=False, description="Estimate M as well as q.")
    initial_effort: Literal["first"] | Annotated[float, Field(ge=0)] = Field(
        default="first", description="Effort before the series: the first year's, or a value."
    )
    seasons: int = Field(default=1, ge=1, le=365, description="Time steps in a year.")
    ages: int | None = Field(
        default=None, ge=1, le=500, description="Number of ages. Without it, up to `max_age`."
    )
    timing: float = Field(
        default=0.0, ge=0, le=1, description="When lengths are sampled, as a fraction of the year."
    )


class Weights(Section):
    lengths: Positive = Field(default=1.0, description="Weight of the mean lengths in MLCR.")
    index: Positive = Field(default=1.0, description="Weight of the index in MLCR.")


class Equilibrium(Section):
    min_fish: int = Field(default=50, ge=1, description="Fewest fish for a year's estimate.")
    lbspr_variant: Literal["absel", "gtg"] = Field(
        default="absel", description="LB-SPR by age, or by growth-type groups."
    )
    cv_length: float = Field(
        default=0.1, gt=0, lt=0.5, description="CV of length at age in LB-SPR."
    )
    plus_group: bool = Field(
        default=False,
        description="The last bin holds all larger fish too. A label such as `80+` sets it, "
        "as do fish in the last bin of an assessment file.",
    )


def _sd(default: float, of: str, *, may_be_zero: bool = True) -> Any:
    if may_be_zero:
        return Field(default=default, ge=0, le=5, description=f"SD of {of}. Zero fixes it.")
    return Field(default=default, ge=0.01, le=5, description=f"SD of {of}.")


class CatchLength(Section):
    steepness: float = Field(
        default=0.85, gt=0.2, le=1, description="Steepness of the curve of stock and recruitment."
    )
    start: Literal["fished", "unfished"] = Field(
        default="fished",
        description="The stock before the first year of the catch: `unfished`, or `fished` "
        "about as in that year.",
    )
    flat: tuple[str, ...] | None = Field(
        default=None,
        description="The fleets and surveys whose selectivity has no dome. "
        "Without it, the one with the largest fish.",
    )
    sd_linf: float = _sd(0.05, "log Linf about the given value")
    sd_k: float = _sd(0.01, "log K about the given value")
    sd_m: float = _sd(0.1, "log M about the given value")
    cv_length: float = Field(default=0.1, ge=0.01, le=0.5, description="CV of length at age.")
    sd_cv_length: float = _sd(0.3, "the log of that CV")
    sd_recruitment: float = _sd(0.5, "log recruitment about the curve", may_be_zero=False)
    most_fish: float = Field(
        default=30.0,
        ge=1,
        le=10_000,
        description="Effective size of a very large sample of lengths.",
    )
    sd_catch: float = _sd(0.1, "the log catch", may_be_zero=False)
    sd_index: float = _sd(0.3, "each log index", may_be_zero=False)
    sd_f_step: float = _sd(0.3, "the yearly step in log F", may_be_zero=False)
    f_follows_catch: float = Field(
        default=0.5,
        ge=0,
        le=1,
        description="Share of a step in log catch that is expected in log F.",
    )
    sd_mean_f: float = _sd(1.0, "the mean log F about log M", may_be_zero=False)
    sd_sl50_step: float = _sd(0.02, "the yearly step in the log length at 50% selection")
    sd_sl50_at_size_limit: float = _sd(0.3, "that step where a size limit starts or ends")


class Models(Section):
    max_changes: int = Field(default=2, ge=0, le=8, description="Most changes in Z to fit.")
    min_spacing: float = Field(default=3, ge=0, description="Fewest years between two changes.")
    criterion: Literal["aic", "aicc"] = Field(
        default="aic", description="What selects the number of changes."
    )
    index_error: Literal["lognormal", "normal"] = Field(
        default="lognormal", description="Error distribution of the index in MLCR."
    )
    weights: Weights = Field(default_factory=Weights)
    mleffort: Mleffort = Field(default_factory=Mleffort)
    equilibrium: Equilibrium = Field(default_factory=Equilibrium)
    catch_length: CatchLength = Field(default_factory=CatchLength)


class Uncertainty(Section):
    draws: int = Field(default=100, ge=0, le=100_000, description="Draws of the life history.")
    seed: Seed = Field(default=1, description="Seed of the draws.")
    cv_linf: float = Field(default=0.05, ge=0, le=2, description="CV of Linf.")
    cv_k: float = Field(default=0.1, ge=0, le=2, description="CV of K.")
    cv_m: float = Field(default=0.2, ge=0, le=2, description="CV of M.")
    cv_lw_b: float = Field(default=0.01, ge=0, le=2, description="CV of b, for an index by weight.")
    linf_k_correlation: float = Field(
        default=-0.9, ge=-1, le=1, description="Correlation of Linf and K."
    )


class LengthSra(Section):
    variant: Literal["paper", "authors"] = Field(
        default="paper", description="The paper's equations, or those of its authors' code."
    )
    cv_length: float = Field(default=0.08, gt=0, le=1, description="CV of length at age.")
    sigma_r: Positive = Field(default=0.6, description="SD of log recruitment deviations.")
    sigma_index: Positive = Field(default=0.1, description="SD of the log index.")
    log_kappa_prior: tuple[float, Positive] | None = Field(
        default=None,
        description="Mean and SD of a normal prior on the log compensation ratio. "
        "Without it, the paper's: ln 10 and 0.6.",
    )
    log_q_prior: tuple[float, Positive] | None = Field(
        default=None, description="Mean and SD of a normal prior on log catchability, if any."
    )
    log_r0_bounds: tuple[float, float] | None = Field(
        default=None,
        description="Bounds of log unfished recruitment. Without them, from the catch.",
    )
    log_rinit_bounds: tuple[float, float] | None = Field(
        default=None, description="Bounds of log initial recruitment. Without them, from the catch."
    )
    log_kappa_bounds: tuple[Positive, Positive] | None = Field(
        default=None, description="Bounds of the log compensation ratio."
    )
    starts: int = Field(default=10, ge=1, le=1000, description="Starting points of the search.")
    seed: Seed = Field(default=1, description="Seed of the starting points.")

    @field_validator("log_r0_bounds", "log_rinit_bounds", "log_kappa_bounds")
    @classmethod
    def _in_order(cls, bounds: tuple[float, float] | None) -> tuple[float, float] | None:
        if bounds is not None and bounds[0] >= bounds[1]:
            raise SettingError(
                Finding("bounds_reversed", "The lower bound must be below the upper bound."),
                "Write [lower, upper].",
            )
        return bounds


class Pinned(Section):
    url: str = Field(description="Where the file is published.")
    sha256: str = Field(pattern="^[0-9a-f]{64}$", description="The file's SHA-256 hash.")


class Years(Section):
    # Not a calendar year, since a model may number its seasons as years.
    first_year: int | None = Field(
        default=None,
        ge=0,
        le=9999,
        validation_alias="from",
        serialization_alias="from",
        description="The first year to use, in every table that the files supply.",
    )
    last_year: int | None = Field(
        default=None,
        ge=0,
        le=9999,
        validation_alias="to",
        serialization_alias="to",
        description="The last year to use.",
    )


class AssessmentSource(Section):
    fleets: tuple[str, ...] = Field(
        default=(), description="The fleets whose lengths and landings are used."
    )
    index: str | None = Field(default=None, description="The fleet or survey of the index.")
    years: Years | None = None
    others: Literal["all", "none"] = Field(
        default="all", description="Whether the other fleets, surveys and indices are read too."
    )


class Ss3(AssessmentSource):
    data: str | Pinned = Field(description="The Stock Synthesis data file.")
    report: str | Pinned | None = Field(default=None, description="Its `Report.sso`.")
    sex: Literal["both", "female"] = Field(
        default="both", description="Whose lengths are used, where the file has the sexes apart."
    )


class Bam(AssessmentSource):
    file: str | Pinned = Field(description="The BAM output, an `.rdat` file.")


class Settings(Section):
    format: int = Field(default=FORMAT, ge=1, le=FORMAT, description="Version of these keys.")
    name: str = Field(description="The stock's name. Without it, the folder's.")
    species: str | None = Field(default=None, description="Scientific name.")
    origin: Literal["observed", "simulated"] = Field(
        default="observed", description="Simulated data are labelled so in every result."
    )
    source: str | None = Field(default=None, description="Where the data came from.")
    caveats: tuple[str, ...] = Field(
        default=(), description="Sentences about the data, which are shown on the stock's page."
    )
    length_unit: Literal["mm", "cm", "in"] = Field(
        description="The unit of every length, here and in the tables."
    )
    life_history: LifeHistory
    lc: Literal["mode", "mode-midpoint"] | Positive = Field(
        default="mode",
        description="Length of full selection: the fullest bin's lower edge, its midpoint, "
        "or a length.",
    )
    size_limits: tuple[SizeLimit, ...] = ()
    lengths: Lengths = Field(default_factory=Lengths)
    index: Index = Field(default_factory=Index)
    landings: Landings = Field(default_factory=Landings)
    catch: Catch = Field(default_factory=Catch)
    effort: Amounts = Field(default_factory=Amounts)
    at_age: Table = Field(default_factory=Table)
    assessment: Assessment = Field(default_factory=Assessment)
    reference: Reference = Field(default_factory=Reference)
    confirmed: tuple[str, ...] = Field(
        default=(),
        description="The codes of the questions that you have checked, such as `[catch_step]`. "
        "Until then, a question keeps the risk from being low.",
    )
    complex: str | None = Field(
        default=None, description="Stocks that share this name are also fitted together."
    )
    models: Models = Field(default_factory=Models)
    uncertainty: Uncertainty = Field(default_factory=Uncertainty)
    length_sra: LengthSra | None = None
    advice: Advice | None = None
    ss3: Ss3 | None = None
    bam: Bam | None = None


class Comparison(Section):
    split_year: Year = Field(default=1995, description="First year of the period `after`.")


class Figures(Section):
    formats: tuple[Literal["png", "pdf"], ...] = Field(
        default=("png", "pdf"),
        description="The files of each figure. The pages need the PNG, so it is always made.",
    )


class WorkspaceSettings(Section):
    format: int = Field(default=FORMAT, ge=1, le=FORMAT, description="Version of these keys.")
    models: Models = Field(default_factory=Models)
    reference: Reference = Field(default_factory=Reference)
    uncertainty: Uncertainty = Field(default_factory=Uncertainty)
    comparison: Comparison = Field(default_factory=Comparison)
    figures: Figures = Field(default_factory=Figures)
