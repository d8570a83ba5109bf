"""The `advice` block of stock.yaml. Its keys, but for `class_width`, are `ices_advice`'s."""

from typing import Literal, Self

from pydantic import Field, model_validator

from meanlength.finding import Finding
from meanlength.inputs.settings.section import Positive, Section, SettingError, Year


class Advice(Section):
    rule: Literal["auto", "rfb", "rb", "chr"] = Field(
        default="auto", description="The rule. `auto` chooses it by K."
    )
    previous_advice: Positive | None = Field(
        default=None,
        description="The previous catch advice. Without it, the last in the `catch` table.",
    )
    catch_years: tuple[Year, ...] = Field(
        default=(), description="Years whose mean catch stands for the previous advice."
    )
    lc_years: tuple[Year, ...] = Field(
        default=(), description="The years of the rule's Lc. Without them, the last five sampled."
    )
    lc_method: Literal["pooled", "mean"] = Field(
        default="pooled",
        description="The Lc of those years' fish together, or the mean of their Lcs.",
    )
    lc: Positive | None = Field(default=None, description="The rule's Lc, in place of `lc_years`.")
    include_lc: bool = Field(
        default=True, description="Whether the class at Lc counts in the mean length."
    )
    class_width: Positive | None = Field(
        default=None, description="Width of wider length classes, for the indicators too."
    )
    mk: Positive = Field(default=1.5, description="M/K in the rule's LF=M.")
    gamma: Positive = Field(default=1.0, description="F/M in the rule's LF=M.")
    lfem: Positive | None = Field(
        default=None, description="LF=M itself, in place of `mk` and `gamma`."
    )
    loss_year: Year | None = Field(
        default=None, description="The year of Iloss. Without it, the year of the lowest index."
    )
    w: Positive = Field(default=1.4, description="Itrigger divided by Iloss.")
    multiplier: Positive | None = Field(
        default=None, description="m, for a rule tuned by simulation. Without it, ICES's."
    )
    harvest_years: tuple[Year, ...] = Field(
        default=(),
        description="For chr, the years of the target harvest rate. "
        "Without them, the years whose mean length reaches LF=M.",
    )
    harvest_multiplier: Positive = Field(
        default=1.0, description="For a tuned chr, the factor on the target harvest rate."
    )
    index_span: int = Field(
        default=1,
        ge=1,
        le=20,
        description="For a tuned chr, how many last years of the index to average.",
    )
    discard_rate: float | None = Field(
        default=None, ge=0, le=0.99, description="The discards' share of the catch, as a fraction."
    )
    discard_survival: float = Field(
        default=0.0, ge=0, le=1, description="For chr, the fraction of discards that survive."
    )
    previous_discards: float | None = Field(
        default=None,
        ge=0,
        description="With `discard_survival`, the discards in the previous advice. "
        "Without it, they follow from `discard_rate`.",
    )

    @model_validator(mode="after")
    def _one_of_each_pair(self) -> Self:
        for one, other in (("previous_advice", "catch_years"), ("lc", "lc_years")):
            if getattr(self, one) and getattr(self, other):
                cause = f"`{one}` and `{other}` set the same value."
                raise SettingError(
                    Finding("advice_keys_conflict", cause, keys=[one, other]), "Keep one of them."
                )
        return self
