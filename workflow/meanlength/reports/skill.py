"""The section of the index that scores the models against the accepted assessments."""

from collections import Counter

from markupsafe import Markup

from meanlength.outputs.comparison import Skill, StockConclusion
from meanlength.outputs.labels import COMBINED, model_label
from meanlength.outputs.results import ComparisonResults
from meanlength.outputs.risk import FEWEST_SCORED
from meanlength.outputs.stock_size import LITTLE_SKILL
from meanlength.reports import blocks
from meanlength.reports.conclusion import TONES
from meanlength.status.conclusion.calibration import DEPLETION
from meanlength.words import count_of

_FORMATS = dict.fromkeys(("Error, last year", "Error, all years", "Trend"), ".2f")
_FORMATS["Inside the 80% interval"] = ".0%"


def _cells(row: Skill) -> dict[str, object]:
    found = f"{row.overfishing_found} of {row.overfishing}" if row.overfishing else None
    return {
        "Model": model_label(row.model),
        "Stocks": row.stocks,
        "Error, last year": row.error_last,
        "Error, all years": row.error_all,
        "Trend": row.trend,
        "Inside the 80% interval": row.coverage,
        "Also below the target": found,
    }


def _risks(results: ComparisonResults) -> Markup:
    assessed = [
        (stock.settings.origin, row.risk, row.assessment_spr < row.target)
        for stock, row in zip(results.stocks, results.rows(StockConclusion), strict=True)
        if row.assessment_spr is not None
    ]
    counts = Counter(assessed)
    rows = [
        {
            "Data": origin,
            "Risk": blocks.badge(risk.capitalize(), tone),
            "Assessment finds overfishing": counts[origin, risk, True],
            "Assessment finds none": counts[origin, risk, False],
        }
        for origin in ("observed", "simulated")
        for risk, tone in TONES.items()
        if counts[origin, risk, True] or counts[origin, risk, False]
    ]
    return blocks.table(
        rows,
        "The number of stocks with each risk, by whether the assessment's SPR of the same year is "
        "below the target. No stock's own assessment is used for its risk.",
        simulated=results.simulated,
        source=f"{results.folder}/{StockConclusion.FILE}.csv",
    )


def _depletion(results: ComparisonResults, scores: list[Skill]) -> Markup:
    rows = [
        {
            "Model": f"Always {DEPLETION.guess:g}" if row is scores[0] else model_label(row.model),
            "Stocks": row.depletion_stocks,
            "Error, last year": row.depletion_error_last,
            "Error, all years": row.depletion_error_all,
            "Trend": row.depletion_trend,
            "Inside the 80% interval": row.depletion_coverage if row.model == COMBINED else None,
        }
        for row in scores
        if row.depletion_stocks
    ]
    table = blocks.table(
        rows,
        f"The same scores for depletion, where the assessment gives it. {LITTLE_SKILL}",
        simulated=scores[0].simulated_stocks == scores[0].stocks,
        formats=_FORMATS,
        source=f"{results.folder}/{Skill.FILE}.csv",
    )
    return table and blocks.join(blocks.heading("Depletion", 3), table)


def section(results: ComparisonResults) -> Markup:
    scores = results.rows(Skill)
    if len(scores) < 2 or scores[0].stocks < FEWEST_SCORED:
        return Markup()
    stocks, simulated = scores[0].stocks, scores[0].simulated_stocks
    return blocks.join(
        blocks.heading("Score against the assessments"),
        blocks.paragraph(
            "The accepted assessment gives a spawning potential ratio (SPR) for "
            f"{count_of(stocks, 'stock')}. A model is useful only if its error is smaller than "
            "the error of a constant guess. An assessment is not the truth, and it used the same "
            "data.",
            f"This includes {count_of(simulated, 'simulated stock')}." * bool(simulated),
        ),
        _risks(results),
        blocks.table(
            map(_cells, scores),
            "The error is the mean absolute difference in SPR, in years with lengths. The trend "
            "is the median correlation through time. The last column counts the stocks whose "
            "assessment ends below the target SPR, and for how many of them the best estimate is "
            "also below it.",
            simulated=simulated == stocks,
            formats=_FORMATS,
            source=f"{results.folder}/{Skill.FILE}.csv",
        ),
        blocks.figure(results.figure("skill")),
        _depletion(results, scores),
    )
