"""A stock's section on the catch-and-length model."""

from markupsafe import Markup

from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.models.catch_length import CatchLengthFit
from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.results import StockResults
from meanlength.outputs.risk import spr_text
from meanlength.outputs.stock_size import LITTLE_SKILL
from meanlength.reports import blocks, fleets
from meanlength.reports.blocks import number
from meanlength.words import in_words


def _estimates(stock: StockResults, fit: CatchLengthFit) -> Markup:
    names = {
        "spr": "SPR",
        "annual_f": "F (per year)",
        "f_ratio": "F divided by the F at the target SPR",
        "depletion": "Depletion",
    }
    rows = [
        {
            "Quantity": label,
            "Estimate": getattr(fit, name)[-1],
            "Lower": fit.interval(name)[0][-1],
            "Upper": fit.interval(name)[1][-1],
        }
        for name, label in names.items()
    ]
    amount = (
        "Number of {} fish" if stock.settings.catch.measure == "number" else "Biomass of {} fish"
    )
    rows += [
        {"Quantity": f"{amount.format(which)}, in the unit of the catch", "Estimate": values[-1]}
        for which, values in (("all", fit.biomass), ("mature", fit.mature_biomass))
    ]
    return blocks.table(
        rows,
        f"The model's own estimates for {fit.years[-1]}, with 95% intervals. All are uncalibrated. "
        "On real stocks these intervals are too narrow, so quote the top of this page. "
        f"{LITTLE_SKILL} The same holds for biomass.",
        simulated=stock.simulated,
    )


def _use_in_risk(found: Conclusion) -> Markup:
    if not found.uses_catch or found.models_spr is None or found.spr is None:
        return blocks.paragraph("The risk does not use this model, which needs recent catch.")
    return blocks.paragraph(
        f"The SPR that goes into the calibration is {spr_text(found.models_spr)} in {found.year}. "
        "The calibration corrects for the model's errors on assessed stocks, and gives the "
        f"{spr_text(found.spr)} at the top of this page."
    )


def _which_are_flat(fit: CatchLengthFit, stated: bool) -> str:
    flat = [fleet.name for fleet in fit.fleets if fleet.flat]
    if not flat:
        return "Every fleet's selectivity may be domed, as you stated."
    if len(fit.fleets) == 1 or fit.in_turn:
        whose = "each fleet" if fit.in_turn else "the fleet"
        return (
            f"The selectivity of {whose} is flat, {'as you stated' if stated else 'by default'}. "
            "If large fish escape the gear, SPR is estimated too low."
        )
    source = (
        "You stated this."
        if stated
        else "This is our guess: among the well-sampled fleets, it has the largest fish."
    )
    return f"Selectivity is flat for {in_words(flat)}. {source}"


def _assumptions(stock: StockResults, fit: CatchLengthFit) -> Markup:
    assumed, sources = stock.settings.models.catch_length, stock.record.setting_sources
    start = "unfished" if assumed.start == "unfished" else "fished about as hard as in that year"

    def origin(key: str) -> str:
        default = sources.get(f"models.catch_length.{key}", "default") == "default"
        return "This is the default." if default else "You stated this."

    sentences = {
        "steepness": f"Steepness is {assumed.steepness:g}. {origin('steepness')}",
        "start": f"Before {fit.years[0]}, the stock was {start}. {origin('start')}",
        "flat": _which_are_flat(fit, assumed.flat is not None),
    }
    return blocks.join(
        blocks.heading("Assumptions that change the numbers", 3),
        blocks.paragraph(blocks.with_code("Set these under `models.catch_length` in stock.yaml.")),
        blocks.bullets(blocks.code(key) + f": {text}" for key, text in sentences.items()),
    )


def section(stock: StockResults) -> Markup:
    heading, fit = blocks.heading("Catch-and-length model"), stock.selected(ESTIMATOR)
    if fit.status == "skipped":
        return Markup()
    if fit.status != "ok":
        return blocks.join(heading, blocks.note(f"This model failed. {fit.reason}"))
    result, life, unit = fit.result, stock.settings.life_history, stock.settings.length_unit
    return blocks.join(
        heading,
        blocks.paragraph(
            "This model follows each year class. It is fitted to the lengths, the total catch and "
            "any indices. The fit converged.",
            ESTIMATOR.describe(fit),
            f"It estimates the asymptotic length (Linf) at {number(result.linf)} {unit} (given: "
            f"{number(life.linf)}) and natural mortality (M) at {number(result.m)} (given: "
            f"{number(life.m)}).",
        ),
        fleets.how_combined(stock, result),
        _use_in_risk(stock.conclusion),
        *(blocks.note(warning, "warning") for warning in fit.warnings),
        _estimates(stock, result),
        blocks.figure(stock.figure("catch_length")),
        fleets.fleet_table(stock, result),
        blocks.figure(stock.figure("catch_length_fleets")),
        _assumptions(stock, result),
        blocks.details(
            "The fit to the data",
            blocks.figure(stock.figure("catch_length_lengths")),
            blocks.figure(stock.figure("catch_length_fits")),
            fleets.index_table(stock, result),
        ),
        blocks.paragraph(
            "The checks and the retrospective are under Diagnostics. Refits with other "
            "assumptions, and without each index, are under Uncertainty."
        ),
    )
