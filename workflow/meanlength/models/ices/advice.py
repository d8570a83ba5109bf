"""The rfb, rb and chr rules. See docs/other-methods.md#catch-advice.

It differs from cat3advice on purpose: chr with discards and no survival still gets a percent
change, blank rows that end a series are ignored, and an untuned chr outside its range of K is
refused, where the package only warns.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal

import pandas as pd

from meanlength.finding import Finding
from meanlength.models.ices import choice, factors, timing
from meanlength.models.ices.cautions import cautions
from meanlength.models.ices.factors import Fields
from meanlength.models.ices.lengths import USUAL_MK, Frequencies
from meanlength.models.ices.options import Options, distinct_years
from meanlength.models.ices.result import IcesAdvice, NoAdvice, Rule
from meanlength.models.ices.tables import by_year

LOWER_BOUND, UPPER_BOUND = 0.7, 1.2  # of the stability clause


def ices_advice(
    index: pd.DataFrame | None,
    catch: pd.DataFrame | None = None,
    lengths: pd.DataFrame | None = None,
    *,
    rule: Rule | Literal["auto"] = "auto",
    linf: float | None = None,
    k: float | None = None,
    previous_advice: float | None = None,
    catch_years: Iterable[int] = (),
    lc: float | None = None,
    lc_years: Iterable[int] = (),
    lc_method: Literal["pooled", "mean"] = "pooled",
    include_lc: bool = True,
    plus_group: bool = False,
    mk: float = USUAL_MK,
    gamma: float = 1.0,
    lfem: float | None = None,
    loss_year: int | None = None,
    w: float = 1.4,
    multiplier: float | None = None,
    harvest_years: Iterable[int] = (),
    harvest_multiplier: float = 1.0,
    index_span: int = 1,
    discard_rate: float | None = None,
    discard_survival: float = 0.0,
    previous_discards: float | None = None,
) -> IcesAdvice:
    """Calculate a catch by one of ICES's rules for stocks in category 3.

    `index` has year and index. `catch` has year and catch, and may have advice and discards.
    `lengths` has year, length and count, and width if the classes differ in it. A class's label
    counts as its length. With `plus_group`, the last class holds all larger fish too. The other
    arguments are the keys of the `advice` block in docs/settings.md.

    Where the data do not allow the rule, the result has a `reason` and no numbers.
    """
    options = Options(
        rule=rule,
        linf=linf,
        k=k,
        previous_advice=previous_advice,
        catch_years=distinct_years("catch_years", catch_years),
        lc=lc,
        lc_years=distinct_years("lc_years", lc_years),
        lc_method=lc_method,
        include_lc=include_lc,
        mk=mk,
        gamma=gamma,
        lfem=lfem,
        loss_year=loss_year,
        w=w,
        multiplier=multiplier,
        harvest_years=distinct_years("harvest_years", harvest_years),
        harvest_multiplier=harvest_multiplier,
        index_span=index_span,
        discard_rate=discard_rate,
        discard_survival=discard_survival,
        previous_discards=previous_discards,
    )
    series = {name: by_year(catch, "catch", name) for name in ("catch", "advice", "discards")}
    series["index"] = by_year(index, "index", "index")
    frequencies = None if lengths is None else Frequencies.of(lengths, plus_group)
    frequencies = frequencies if frequencies and frequencies.counts else None
    chosen, why = None, None
    try:
        chosen, why = choice.choose_rule(options, frequencies is not None)
        doubt = choice.check_growth(chosen, options)
        fields = _factors(chosen, series, frequencies, options)
        fields |= _catch_from(chosen, fields, options)
    except NoAdvice as refusal:
        return IcesAdvice(status="skipped", reason=refusal.reason, rule=chosen, rule_reason=why)
    from_table = fields["previous_source"] == "advice"
    first, of_year = timing.first_year(
        series["index"], series["catch"], series["advice"], from_table
    )
    years = (first,) if chosen == "chr" else (first, first + 1)
    found = IcesAdvice(status="ok", rule=chosen, rule_reason=why, advice_years=years, **fields)
    warnings = (doubt, of_year, *cautions(found, series, frequencies, options))
    return replace(found, warnings=tuple(filter(None, warnings)))


def _factors(
    rule: Rule, series: dict[str, pd.Series], lengths: Frequencies | None, options: Options
) -> Fields:
    index, catch = series["index"], series["catch"]
    if index.empty:
        raise NoAdvice(
            Finding(
                "advice_needs_index",
                f"The {rule} rule needs an index of biomass, and there is none.",
            )
        )
    if rule == "chr":
        found = factors.target_harvest_rate(index, catch, series["discards"], lengths, options)
    else:
        found = factors.trend(index)
    if rule == "rfb":
        found |= factors.length_ratio(lengths, options)
    found |= factors.safeguard(index, options.index_span if rule == "chr" else 1, options)
    found |= factors.previous_catch(catch, series["advice"], options)
    found["previous_dead"] = found["previous"]
    if options.discard_survival and rule == "chr":
        found["previous_dead"] = _dead_part(found["previous"], series["discards"], options)
    return found | {"m": choice.multiplier(rule, options)}


def _dead_part(previous: float, discards: pd.Series, options: Options) -> float:
    if options.discard_rate is None:
        raise NoAdvice(
            Finding(
                "advice_needs_discard_rate",
                "`discard_survival` needs `discard_rate`, the discards' share of the catch.",
            )
        )
    discarded = options.previous_discards
    if discarded is None and options.catch_years:
        recorded = discards.reindex(options.catch_years)
        discarded = float(recorded.mean()) if recorded.notna().all() else None
    if discarded is None:
        discarded = options.discard_rate * previous
    if discarded >= previous:
        raise NoAdvice(
            Finding(
                "advice_discards_not_below_previous",
                f"The previous discards, {discarded:g}, are not below the previous catch, "
                f"{previous:g}.",
            )
        )
    return previous - options.discard_survival * discarded


def _catch_from(rule: Rule, found: Fields, options: Options) -> Fields:
    """The product of the factors, then the stability clause, then the discards."""
    start = found["previous_dead"]
    if rule == "chr":
        product = found["index"] * found["harvest_rate"]
    else:
        product = start * found["r"] * found.get("f", 1)
    before = product * found["b"] * found["m"]
    if found["b"] < 1:
        clause, dead = "off", before
    elif before < LOWER_BOUND * start:
        clause, dead = "lower", LOWER_BOUND * start
    elif before > UPPER_BOUND * start:
        clause, dead = "upper", UPPER_BOUND * start
    else:
        clause, dead = "within", before
    share, survival = options.discard_rate, options.discard_survival if rule == "chr" else 0
    advice = dead / (1 - (share or 0) * survival)
    return {
        "before_clause": before,
        "clause": clause,
        "dead_catch": dead,
        "advice": advice,
        "change_percent": 100 * (advice / found["previous"] - 1),
        "landings": None if share is None else advice * (1 - share),
        "discards": None if share is None else advice * share,
    }
