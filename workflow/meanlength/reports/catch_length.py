"""A stock's section on the catch-and-length model."""

from markupsafe import Markup

from meanlength.estimators.catch_length import ESTIMATOR
from meanlength.models.catch_length import CatchLengthFit
from meanlength.outputs.results import StockResults
from meanlength.reports import blocks
from meanlength.reports.blocks import number


def _estimates(stock: StockResults, fit: CatchLengthFit) -> Markup:
    names = {
        "spr": "SPR",
        "annual_f": "F (per year)",
        "f_ratio": "F divided by the F at the target SPR",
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
    return blocks.table(
        rows,
        f"The model's own estimates for {fit.years[-1]}, with 95% intervals. On real stocks these "
        "intervals are too narrow, so quote the conclusion's interval.",
        simulated=stock.simulated,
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
            "the index, if there is one. The fit converged.",
            ESTIMATOR.describe(fit),
            f"It estimates the asymptotic length (Linf) at {number(result.linf)} {unit} (given: "
            f"{number(life.linf)}) and natural mortality (M) at {number(result.m)} (given: "
            f"{number(life.m)}).",
        ),
        *(blocks.note(warning, "warning") for warning in fit.warnings),
        _estimates(stock, result),
        blocks.figure(stock.figure("catch_length")),
        blocks.details("The fit to the data", blocks.figure(stock.figure("catch_length_fits"))),
        blocks.paragraph("The checks of this model are in the section Diagnostics."),
    )
