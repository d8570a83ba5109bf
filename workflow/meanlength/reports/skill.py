"""The section of the index that scores the models against the accepted assessments."""

from collections import Counter

from markupsafe import Markup

from meanlength.outputs.comparison import Skill, StockConclusion
from meanlength.outputs.labels import COMBINED, model_label
from meanlength.outputs.results import ComparisonResults
from meanlength.outputs.stock_size import LITTLE_SKILL
from meanlength.reports import blocks
from meanlength.status.conclusion.calibration import DEPLETION
from meanlength.words import count_of, in_words

_FEW_STOCKS = 10
_FORMATS = dict.fromkeys(("Error, last year", "Error, all years", "Trend"), ".2f")


def _cells(row: Skill) -> dict[str, object]:
    found = f"{row.overfishing_found} of {row.overfishing}" if row.overfishing else None
    return {
        "Model": model_label(row.model),
        "Stocks": row.stocks,
        "Error, last year": row.error_last,
        "Error, all years": row.error_all,
        "Trend": row.trend,
        "Also below the target": found,
    }


def _about_conclusions(results: ComparisonResults, scores: list[Skill]) -> Markup:
    rows = [row for row in results.rows(StockConclusion) if row.assessment_spr is not None]
    coverage = next((row.coverage for row in scores if row.coverage is not None), None)
    if coverage is None:
        return Markup()
    decided = [row for row in rows if row.agrees is not None]
    overfished = [row for row in rows if (row.assessment_spr or 0) < row.target]
    words = Counter(row.conclusion for row in overfished)
    return blocks.paragraph(
        f"The conclusion's 80% interval contained the assessment's SPR in {coverage:.0%} of years.",
        f"The conclusion was “likely” or “unlikely” for {len(decided)} of "
        f"{count_of(len(rows), 'stock')}.",
        f"The assessment's SPR agrees for {sum(bool(row.agrees) for row in decided)} of those."
        * bool(decided),
        f"The assessment's SPR is below the target for {count_of(len(overfished), 'stock')}. Among "
        "those stocks, the conclusion was "
        f"{in_words(f'{word} for {n}' for word, n in sorted(words.items()))}." * bool(overfished),
        "No stock's own assessment is used for its conclusion.",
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
        formats={**_FORMATS, "Inside the 80% interval": ".0%"},
        source=f"{results.folder}/{Skill.FILE}.csv",
    )
    return table and blocks.join(blocks.heading("Depletion", 3), table)


def section(results: ComparisonResults) -> Markup:
    scores = results.rows(Skill)
    if len(scores) < 2:
        return Markup()
    stocks, simulated = scores[0].stocks, scores[0].simulated_stocks
    return blocks.join(
        blocks.heading("Score against the assessments"),
        blocks.paragraph(
            "The accepted assessment gives a spawning potential ratio (SPR) for "
            f"{count_of(stocks, 'stock')}. A model is useful only if its error is smaller than "
            "the error of a constant guess. An assessment is not the truth, and it used the same "
            "data.",
            "There are too few stocks to show which model is best." * (stocks < _FEW_STOCKS),
            f"This includes {count_of(simulated, 'simulated stock')}." * bool(simulated),
        ),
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
        _about_conclusions(results, scores),
        blocks.figure(results.figure("skill")),
        _depletion(results, scores),
    )
