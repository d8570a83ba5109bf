"""The keys of stock.yaml and config/config.yaml, with their defaults."""

from typing import Literal

from pydantic import BaseModel, ConfigDict


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class LifeHistory(Section):
    linf: float
    k: float
    t0: float | None = None
    m: float | None = None
    lmat: float | None = None
    lmat95: float | None = None
    lw_a: float | None = None
    lw_b: float | None = None
    max_age: int | None = None


class SizeLimit(Section):
    first_year: int  # `from` in stock.yaml
    last_year: int | None = None  # `to`
    length: float


class Lengths(Section):
    bins: Literal["midpoint", "lower"] = "midpoint"
    bin_width: float | None = None
    fleet: str | None = None


class Index(Section):
    measure: Literal["number", "weight"] = "number"


class Assessment(Section):
    model: str | None = None
    f_reference: float | None = None


class Reference(Section):
    spr: float = 0.3
    age_rounding: Literal["nearest", "up", "down"] = "nearest"


class Mleffort(Section):
    estimate_m: bool = False
    initial_effort: Literal["first"] | float = "first"
    seasons: int = 1
    ages: int | None = None
    timing: float = 0.0


class Weights(Section):
    lengths: float = 1.0
    index: float = 1.0


class Equilibrium(Section):
    min_fish: int = 50
    lbspr_variant: Literal["absel", "gtg"] = "absel"
    cv_length: float = 0.1


class Models(Section):
    max_changes: int = 2
    min_spacing: float = 3
    criterion: Literal["aic", "aicc"] = "aic"
    index_error: Literal["lognormal", "normal"] = "lognormal"
    weights: Weights = Weights()
    mleffort: Mleffort = Mleffort()
    equilibrium: Equilibrium = Equilibrium()


class Uncertainty(Section):
    draws: int = 200
    seed: int = 1
    cv_linf: float = 0.05
    cv_k: float = 0.1
    cv_m: float = 0.2
    linf_k_correlation: float = -0.9


class LengthSra(Section):
    variant: Literal["paper", "authors"] = "paper"
    cv_length: float = 0.08
    sigma_r: float = 0.6
    sigma_index: float = 0.1
    log_kappa_prior: tuple[float, float] | None = None
    log_q_prior: tuple[float, float] | None = None
    log_r0_bounds: tuple[float, float] | None = None
    log_rinit_bounds: tuple[float, float] | None = None
    log_kappa_bounds: tuple[float, float] | None = None
    starts: int = 5
    seed: int = 1


class Settings(Section):
    name: str
    species: str | None = None
    origin: Literal["observed", "simulated"] = "observed"
    source: str | None = None
    length_unit: Literal["mm", "cm", "in"]
    life_history: LifeHistory
    lc: Literal["mode", "mode-midpoint"] | float = "mode"
    size_limits: tuple[SizeLimit, ...] = ()
    lengths: Lengths = Lengths()
    index: Index = Index()
    assessment: Assessment = Assessment()
    reference: Reference = Reference()
    complex: str | None = None
    models: Models = Models()
    uncertainty: Uncertainty = Uncertainty()
    length_sra: LengthSra | None = None


class Comparison(Section):
    split_year: int = 1995


class WorkspaceSettings(Section):
    models: Models = Models()
    reference: Reference = Reference()
    uncertainty: Uncertainty = Uncertainty()
    comparison: Comparison = Comparison()
