"""The opening of the index: each stock's conclusion, in one row."""

from collections import Counter

from markupsafe import Markup

from meanlength.outputs.comparison import StockConclusion
from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.labels import COMBINED, model_label
from meanlength.outputs.results import ComparisonResults, StockResults
from meanlength.outputs.status import Spr
from meanlength.outputs.stock_size import DEPLETION_MEANS, LITTLE_SKILL
from meanlength.reports import blocks, stock_size
from meanlength.reports.comparison import complexes, stock_cell, stock_table
from meanlength.reports.conclusion import TONES
from meanlength.reports.sparkline import sparkline
from meanlength.status.conclusion.levels import LEVELS
from meanlength.words import count_of, in_words, probability

_DATA = {level.name: level.label for level in LEVELS}


def _tally(stocks: list[StockResults], origin: str) -> Markup:
    counts = Counter(stock.conclusion.conclusion for stock in stocks)
    found = in_words(f"{word} for {counts[word]}" for word in TONES if counts[word])
    return blocks.headline(
        f"Of {count_of(len(stocks), f'{origin} stock')}, overfishing is {found}."
    )


def _size(found: Conclusion) -> dict[str, object]:
    if found.p_overfished is None:
        return {"Depletion": "unknown"}
    interval = blocks.aside(f"{found.depletion_lower:.2f} to {found.depletion_upper:.2f}")
    remark = "may be wrong" if found.outside_calibration else f"limit {found.depletion_limit:g}"
    chance = blocks.badge(probability(found.p_overfished), stock_size.tone(found))
    return {
        "Depletion": blocks.join(f"{found.depletion:.2f}", interval),
        "Overfished": blocks.join(chance, blocks.aside(remark)),
    }


def _cells(
    results: ComparisonResults, stock: StockResults, row: StockConclusion
) -> dict[str, object]:
    own = [point for point in stock.rows(Spr) if point.model == COMBINED]
    remark = blocks.aside("see its page") if stock.conclusion.outside_calibration else None
    chance = None if row.p_overfishing is None else blocks.aside(probability(row.p_overfishing))
    word = blocks.badge(row.conclusion.capitalize(), TONES[row.conclusion])
    cells: dict[str, object] = {
        "Overfishing": blocks.join(word, chance, remark),
        **_size(stock.conclusion),
    }
    if row.spr is None:
        return cells
    interval = blocks.aside(f"{row.lower:.2f} to {row.upper:.2f}")
    return cells | {
        "Stock": blocks.join(stock_cell(results, stock), blocks.aside(_DATA[row.level or ""])),
        "Year": row.year,
        "SPR": blocks.join(f"{row.spr:.2f}", interval),
        "SPR through time": sparkline(own, row.target),
        "assessment": row.assessment_spr,
    }


def section(results: ComparisonResults) -> Markup:
    rows = results.rows(StockConclusion)
    by_origin = {
        origin: [stock for stock in results.stocks if stock.settings.origin == origin]
        for origin in ("observed", "simulated")
    }
    names = ("Stock", "Year", "Overfishing", "SPR", "SPR through time")
    columns = {name: name for name in names}
    if any(row.assessment_spr is not None for row in rows):
        columns["assessment"] = f"{model_label('assessment', simulated=results.has_truth)}'s SPR"
    size = "The size of the stocks is unknown, so any of them may be overfished (depleted)."
    caption = (
        "Each stock in its last year with lengths. The small print gives the data that were used, "
        "the probability of overfishing, and the 80% intervals. "
        "Each small plot shows SPR from 0 to 1, and its dashed line is the target."
    )
    if any(row.depletion is not None for row in rows):
        columns |= {"Depletion": "Depletion", "Overfished": "Overfished"}
        size = f"{DEPLETION_MEANS}. A stock below its limit is overfished. {LITTLE_SKILL}"
        caption += " The last column is the probability that depletion is below the limit."
    summary = blocks.join(
        *(_tally(stocks, origin) for origin, stocks in by_origin.items() if stocks),
        blocks.paragraph(
            "Overfishing means a spawning potential ratio (SPR) below the stock's target. "
            "Overfishing is called likely if its probability is above 80%, and unlikely if it is "
            "below 20%."
        ),
        blocks.paragraph("Low fishing does not mean a healthy stock.", size),
    )
    return blocks.join(
        blocks.heading("Conclusions"),
        blocks.note(summary),
        stock_table(
            results,
            (
                (stock, _cells(results, stock, row))
                for stock, row in zip(results.stocks, rows, strict=True)
            ),
            caption,
            StockConclusion.FILE,
            columns=columns,
            formats={"Year": ".0f", "assessment": ".2f"},
        ),
        complexes(results),
    )
