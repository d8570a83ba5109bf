"""What pages, figures and the terminal say wherever they show the risk of overfishing."""

from collections.abc import Iterable

from meanlength.outputs.conclusion import Conclusion
from meanlength.outputs.labels import model_label
from meanlength.words import probability

NOT_SAFE = "A moderate or unknown risk does not mean that the fishing is safe."
LENGTHS_ALONE = "Lengths alone can raise an alarm, but they can never show that a stock is safe."
FEWEST_SCORED = 10  # assessed stocks; a score from fewer says nothing


def spr_text(spr: float, target: float | None = None) -> str:
    """Two decimals, or more where those would round onto zero or onto the target."""
    if spr < 0.0005:
        return "below 0.001"
    texts = (f"{spr:.{decimals}f}" for decimals in range(3 if spr < 0.01 else 2, 6))
    return next((text for text in texts if float(text) != target), f"{spr:.2f}")


def each_model(found: Conclusion) -> list[str]:
    """Such as ML 0.21, for each model that the risk rests on."""
    values = found.spr_by_model.items()
    return [f"{model_label(model)} {spr_text(spr, found.target)}" for model, spr in values]


def how_often(found: Conclusion) -> str | None:
    """The share of years with overfishing, in assessed stocks with such data and this risk."""
    if (record := found.track_record) is None or not record.risk_years:
        return None
    return f"{record.risk_overfishing_years / record.risk_years:.0%}"


def why_not_low(found: Conclusion) -> str:
    if not found.low_withheld or found.p_overfishing is None:
        return ""
    causes = {"a doubt": found.doubts, "an open question": found.questions}
    return (
        f"The probability of overfishing is low ({probability(found.p_overfishing)}), but the "
        f"risk is not, because there is {' and '.join(filter(causes.get, causes))} about this "
        "result."
    )


def confirming_line(found: Conclusion, already: Iterable[str]) -> str:
    """For stock.yaml. It keeps the codes that are there, because it replaces their line."""
    codes = dict.fromkeys([*already, *(question.code for question in found.questions)])
    return f"confirmed: [{', '.join(codes)}]"


def in_doubt(found: Conclusion) -> bool:
    return bool(found.outside_calibration or found.doubts or found.questions)
