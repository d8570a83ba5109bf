"""The first screen of a stock's page: the conclusion, how sure it is, and what to do next."""

from markupsafe import Markup

from meanlength.outputs.conclusion import Conclusion, TrackRecord
from meanlength.outputs.labels import model_label
from meanlength.outputs.results import StockResults
from meanlength.outputs.stock_size import SIZE_UNKNOWN
from meanlength.reports import blocks, stock_size
from meanlength.reports.blocks import Tone
from meanlength.reports.next_steps import next_steps
from meanlength.words import count_of, in_words, probability

TONES: dict[str, Tone] = {"likely": "bad", "unlikely": "good", "unclear": "plain"}
# An error must be this share of the constant guess's, or less, to be called smaller.
_USEFUL = 0.9
_FEW_STOCKS = 10


def headline(found: Conclusion) -> str:
    if found.spr is None:
        return "These data give no conclusion on overfishing."
    if found.conclusion == "unclear":
        return f"It is unclear whether there was overfishing in {found.year}."
    return f"Overfishing was {found.conclusion} in {found.year}."


def _estimate(found: Conclusion) -> Markup:
    if found.spr is None or found.p_overfishing is None:
        return blocks.paragraph(found.reason)
    return blocks.join(
        blocks.paragraph(
            f"The spawning potential ratio (SPR) was about {found.spr:.2f}, with an 80% interval "
            f"of {found.lower:.2f} to {found.upper:.2f}. The probability that it was below the "
            f"target of {found.target:g} is {probability(found.p_overfishing)}. SPR is the "
            "spawning of a fish under that year's fishing, as a share of its spawning without "
            "fishing."
        ),
        blocks.paragraph(blocks.strong(found.reason)) if found.outside_calibration else None,
    )


def _same_word(found: Conclusion, record: TrackRecord) -> str:
    if record.agreeing_years is None:
        return f"The 80% interval contained the assessment's SPR in {record.coverage:.0%} of years."
    if not record.same_years:
        return f"None of them got “{found.conclusion}”, so this conclusion is untested."
    stocks = "only " * (record.same_stocks < _FEW_STOCKS) + count_of(record.same_stocks, "stock")
    return (
        f"“{found.conclusion.capitalize()}” was given for {count_of(record.same_years, 'year')} "
        f"of {stocks}, and the assessment agreed in "
        f"{record.agreeing_years / record.same_years:.0%} of those years."
    )


def _track_record(found: Conclusion) -> Markup:
    if (record := found.track_record) is None:
        return Markup()
    useful = record.error <= _USEFUL * record.constant_error
    return blocks.join(
        blocks.heading("How often was this right on overfishing?", 3),
        blocks.paragraph(
            f"This is based on {found.level_description} "
            f"({in_words(map(model_label, found.basis))}).",
            f"With such data, the method was tested on {record.stocks} "
            f"{'other ' * found.left_out}stocks that have a full assessment.",
            _same_word(found, record),
            f"Over all years, the mean error in SPR was {record.error:.2f}.",
            f"Always guessing 0.5 gave {record.constant_error:.2f}"
            f"{'.' if useful else ', which is about as good.'}",
        ),
    )


def _questions(found: Conclusion) -> Markup:
    title = blocks.strong("Check these first, because the result depends on them")
    listed = blocks.bullets(found.questions)
    return listed and blocks.note(blocks.join(title, listed), "warning")


def section(stock: StockResults) -> Markup:
    found, steps = stock.conclusion, next_steps(stock)
    advice = steps and blocks.join(blocks.heading("What to do next", 3), blocks.bullets(steps))
    size = stock_size.finding(found)
    unknown = None if size else blocks.paragraph(SIZE_UNKNOWN)
    return blocks.join(
        blocks.heading("Conclusion"),
        blocks.note(
            blocks.join(blocks.headline(headline(found)), _estimate(found), unknown),
            TONES[found.conclusion],
        ),
        size,
        _questions(found),
        blocks.figure(stock.figure("spr")),
        blocks.columns(_track_record(found), advice or None),
        caveats(stock),
    )


def caveats(stock: StockResults) -> Markup:
    listed = blocks.small_print(blocks.bullets(stock.settings.caveats))
    return listed and blocks.note(blocks.join(blocks.strong("About these data"), listed), "warning")
