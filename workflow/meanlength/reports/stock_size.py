"""What a stock's page says about its size: depletion, and whether it is overfished."""

from markupsafe import Markup

from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.results import StockResults
from meanlength.outputs.risk import in_doubt
from meanlength.outputs.stock_size import DEPLETION_MEANS, LITTLE_SKILL, SIZE_UNKNOWN
from meanlength.reports import blocks
from meanlength.reports.blocks import Tone
from meanlength.words import probability

_MORE_LIKELY_THAN_NOT, _NOT_UNLIKELY = 0.5, 0.2


def _tone(found: Conclusion) -> Tone:
    """Never good, because the method cannot show that a stock is large."""
    chance = found.p_overfished or 0
    if chance >= _MORE_LIKELY_THAN_NOT:
        return "bad"
    return "warning" if chance >= _NOT_UNLIKELY or in_doubt(found) else "plain"


def track_record(found: Conclusion) -> Markup:
    if (record := found.depletion_record) is None:
        return Markup()
    return blocks.paragraph(
        LITTLE_SKILL,
        f"On {record.stocks} {'other ' * found.left_out}assessed stocks, its mean error in the "
        f"last year was {record.error:.2f}, and always guessing {record.guess:g} gave "
        f"{record.constant_error:.2f}.",
    )


def finding(found: Conclusion) -> Markup:
    """For the first screen. It gives the probability, and no word such as low."""
    if found.p_overfished is None:
        return blocks.note(blocks.paragraph(SIZE_UNKNOWN))
    chance = probability(found.p_overfished)
    title = f"The probability that the stock was overfished (depleted) in {found.year} is {chance}."
    if in_doubt(found) and found.p_overfished < _MORE_LIKELY_THAN_NOT:
        title = f"It is unclear whether the stock was overfished (depleted) in {found.year}."
    body = blocks.paragraph(
        blocks.strong(title),
        f"{DEPLETION_MEANS}. It was about {found.depletion:.2f}, with an 80% interval of "
        f"{found.depletion_lower:.2f} to {found.depletion_upper:.2f}.",
        f"Overfished means below {found.depletion_limit:g}.",
        "These numbers may be wrong, for the reasons above."
        if in_doubt(found)
        else "This is only a rough guide.",
    )
    return blocks.note(body, _tone(found))


def section(stock: StockResults) -> Markup:
    if (record := stock.conclusion.depletion_record) is None:
        return Markup()
    return blocks.join(
        blocks.heading("Size of the stock"),
        blocks.paragraph(
            "Overfishing is about one year's fishing, and overfished is about the size of the "
            "stock. A stock can stay small for many years after overfishing ends. On the assessed "
            f"stocks, the 80% interval contained the assessment's depletion in "
            f"{record.coverage:.0%} of years.",
            Markup("The numbers are in {}.").format(
                blocks.link("biomass.csv", f"{stock.folder}/biomass.csv")
            ),
        ),
        blocks.figure(stock.figure("depletion")),
        blocks.figure(stock.figure("kobe")),
    )
