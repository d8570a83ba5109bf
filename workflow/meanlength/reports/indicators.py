"""A stock's section on the ICES length-based indicators."""

from collections.abc import Iterator

from markupsafe import Markup

from meanlength.analyses.advice import wider_classes
from meanlength.models.ices.indicators import CRITERIA
from meanlength.models.ices.lengths import USUAL_MK
from meanlength.outputs.advice import Indicator
from meanlength.outputs.results import StockResults
from meanlength.reports import blocks
from meanlength.words import in_words

Years = dict[int, dict[str, Indicator]]

_YEARS_UNFOLDED = 10
_MARKS = {True: "✓", False: "✗"}
_HEADING = Markup('<span class="small">{}</span> {} <span class="small">good if {} {:g}</span>')
_KEY = (
    "A tick (✓) means that the value meets the criterion in the heading, and a cross (✗) means "
    "that it does not."
)
_TERMS = (
    "Lc is the smallest class with at least half as many fish as the year's fullest class. This "
    "is ICES's definition, which differs from the Lc of the models above. Lmean is the mean "
    "length of the fish in that class and larger classes. Lmat is the length at maturity. L25 is "
    "the 25th percentile of length, and Lmax5 is the mean of the longest 5% of fish. Pmega is the "
    "share of fish that are at least 10% longer than Lopt, the length of greatest yield. LF=M is "
    "the mean length to expect where F equals M."
)


def _light(row: Indicator) -> Markup:
    text = f"{row.value:.2f} {_MARKS[bool(row.good)]}"
    return blocks.badge(text, "plain" if row.good else "bad")


def _table(results: StockResults, years: Years, caption: str) -> Markup:
    fish = results.csv("composition").groupby("year")["count"].sum()
    columns: dict[str, str] = {"year": "Year", "fish": "Fish"}
    for name, criterion in CRITERIA.items():
        if name in years[max(years)]:
            columns[name] = _HEADING.format(
                criterion.meaning,
                criterion.label,
                "≥" if criterion.inclusive else ">",
                criterion.threshold,
            )
    rows = [
        {"year": year, "fish": round(fish[year])}
        | {name: _light(row) for name, row in found.items() if name in CRITERIA}
        for year, found in years.items()
    ]
    return blocks.table(
        rows,
        f"{caption} {_KEY}",
        simulated=results.simulated,
        columns=columns,
        source=f"{results.folder}/{Indicator.FILE}.csv",
    )


def _headline(year: int, found: dict[str, Indicator]) -> str:
    judged = [name for name in found if name in CRITERIA]
    failed = [CRITERIA[name].label for name in judged if not found[name].good]
    if len(failed) in (0, len(judged)):
        share = "none of the" if failed else "all"
        return f"In {year}, {share} {len(judged)} indicators meet ICES's criteria."
    return (
        f"In {year}, ICES's criteria are met by {len(judged) - len(failed)} of {len(judged)} "
        f"indicators, but not by {in_words(failed, 'or')}."
    )


def _basis(results: StockResults) -> Iterator[str]:
    settings = results.settings
    if mk := settings.life_history.m_over_k:
        yield f"Lopt and LF=M use the stock's M/K of {mk:.3g}."
    else:
        yield f"The stock's M/K is not known, so Lopt and LF=M use ICES's usual {USUAL_MK}."
    if not settings.life_history.lmat:
        yield "The two indicators of immature fish need life_history.lmat, and are not shown."
    if width := wider_classes(settings, results.csv("composition")):
        yield f"The fish are regrouped in classes of {width:g} {settings.length_unit}."
    if settings.models.equilibrium.plus_group:
        yield "The last class holds all larger fish too, so Lmean and Lmax5 are too low."
    if settings.life_history.male:
        yield "The growth and maturity of females are used for all fish."


def section(results: StockResults) -> Markup:
    years: Years = {}
    for row in results.rows(Indicator):
        years.setdefault(row.year, {})[row.indicator] = row
    if not years:
        return Markup()
    last, recent = max(years), dict(list(years.items())[-_YEARS_UNFOLDED:])
    return blocks.join(
        blocks.heading("Length indicators"),
        blocks.paragraph(
            _headline(last, years[last]),
            "The indicators assume steady recruitment, and a fleet that catches large fish as "
            "easily as others. They are not used for the stock's status.",
        ),
        _table(results, recent, "ICES's length-based indicators."),
        blocks.details("Every year", _table(results, years, "The indicators of every year."))
        if len(years) > len(recent)
        else None,
        blocks.small_print(
            blocks.join(blocks.paragraph(_TERMS), blocks.paragraph(*_basis(results)))
        ),
    )
