"""The one place on a stock's page for the methods that did not run, each with what it needs."""

from markupsafe import Markup

from meanlength.analyses.equilibrium import FAMILIES
from meanlength.outputs.labels import model_label
from meanlength.outputs.results import StockResults
from meanlength.reports import blocks
from meanlength.words import in_words

_NO_LENGTH_SRA = (
    "stock.yaml has no `length_sra` block. Add this block only if the lengths are the whole catch "
    "in numbers, not a sample."
)


def reasons(stock: StockResults) -> dict[str, str]:
    """By the name of the method."""
    found = {model_label(model): reason for model, reason in stock.skipped.items()}
    if not stock.reference.curve["f"]:
        found["Reference point"] = str(stock.reference.reason)
    summary = stock.json("equilibrium")
    for family, methods in FAMILIES.items():
        if set(methods) <= set(summary["skipped_methods"]):
            found[family] = summary["skipped_methods"][methods[0]]
        if summary["status"] == "skipped":
            found[family] = summary["reason"]
    if stock.settings.length_sra is None:
        found[model_label("length_sra")] = _NO_LENGTH_SRA
    return found


def section(stock: StockResults) -> Markup:
    found = reasons(stock)
    if not found:
        return Markup()
    names: dict[str, list[str]] = {}
    for name, reason in found.items():
        names.setdefault(reason, []).append(name)
    listed = blocks.bullets(
        blocks.join(blocks.strong(f"{in_words(methods)}:"), blocks.with_code(reason))
        for reason, methods in names.items()
    )
    return blocks.folded(blocks.join(blocks.heading("Not run"), listed), f"{in_words(found)}.")
