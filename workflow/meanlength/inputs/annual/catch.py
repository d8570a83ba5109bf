"""What a table of the total catch needs beyond other amounts."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.annual import units
from meanlength.inputs.annual.columns import ROUNDING
from meanlength.inputs.findings import quoted
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.tables import names, other_columns
from meanlength.inputs.tables.locate import unread_columns
from meanlength.inputs.tables.numbers import NumberReader
from meanlength.inputs.tables.table import Table
from meanlength.words import year_ranges

_OTHER_REMOVALS = ("ibc", "industrialbycatch", "unallocated", "unallocatedremovals")  # of ICES
_REST = "other"


def leave_out_share_of_discards(table: Table) -> None:
    if table.has("discards") and names.read_heading(table.heading(table.at("discards"))).is_share:
        del table.header.columns["discards"]
        sentence = (
            "The discards are a percentage, so they are not read. Give them in the unit of the "
            "catch, or set `advice.discard_rate`."
        )
        table.warn(Finding("discards_are_percentage", sentence))


def filled_from_landings(table: Table, numbers: NumberReader, frame: pd.DataFrame) -> pd.Series:
    """ICES gives `catches` only for the years that have an estimate of the discards."""
    unread, catch = unread_columns(table), frame["catch"]
    at = next((at for at in unread if other_columns.is_all_landings(table.heading(at))), None)
    if at is None or (catch > 0).all():
        return catch
    lacking = ~(catch > 0) & table.columns[at].test(lambda text: text.strip("0. ")[:1].isdigit())
    if not lacking.any():
        return catch
    others = [other for other in unread if names.joined(table.heading(other)) in _OTHER_REMOVALS]
    parts = [at, *([table.at("discards")] if table.has("discards") else []), *others]
    table.header.fleets.extend(parts)
    years = sorted(set(frame["year"][lacking].tolist()))
    sentence = (
        f"{quoted(table.heading(table.at('catch')))} has no value in {year_ranges(years)}, so the "
        f"catch there is {' plus '.join(quoted(table.heading(part)) for part in parts)}. If the "
        "discards of those years are unknown, their catch is too low. To confirm the sum, list "
        "these columns under `catch.fleets` in stock.yaml."
    )
    finding = Finding("catch_from_landings", sentence, years=years)
    if "discards" in frame and frame["discards"][lacking].notna().all():
        table.warn(finding, harmless=True)
    else:
        table.ask(finding)
    return catch.mask(lacking, np.nansum([numbers.read(part) for part in parts], axis=0))


def check(table: Table, frame: pd.DataFrame, draft: Draft) -> None:
    at = table.at("catch") if table.has("catch") else table.header.fleets[0]
    heading = table.heading(at)
    counted = [text for text in units.labels(table, at) if names.read_heading(text).by_number]
    if counted and "catch.measure" not in draft.stated:
        sentence = (
            f"{quoted(counted[0])} looks like a catch in numbers, but is taken as one by weight. "
            "State `catch: {measure: number}` or `weight` in stock.yaml."
        )
        table.ask(Finding("catch_measure_guessed", sentence))
    named = "catch.columns.catch" in draft.stated
    if table.has("catch") and other_columns.is_landings(heading) and not named:
        sentence = f"{quoted(heading)} is taken as the whole catch, so no discards are counted."
        table.warn(Finding("landings_as_catch", sentence), harmless=True)
    if "discards" in frame and (above := (frame["discards"] > frame["catch"]).to_numpy()).any():
        sentence = (
            f"The discards are larger than the catch in {table.lines(above)}. "
            "The catch must include the dead discards."
        )
        table.warn(Finding("discards_above_catch", sentence))


def with_surviving_discards(table: Table, frame: pd.DataFrame, draft: Draft) -> pd.DataFrame:
    """The chr rule takes off the discards that survive, so they must not be off already."""
    advice = draft.settings.advice
    survival = advice.discard_survival if advice and advice.rule in ("auto", "chr") else 0
    if not survival or "discards" not in frame:
        return frame

    def is_dead(name: str) -> bool:
        words = names.read_heading(table.heading(table.at(name))).words if table.has(name) else ()
        return bool({"dead", "removals"}.intersection(words))

    if not (is_dead("catch") or is_dead("discards")):
        return frame
    if is_dead("discards") and survival == 1:
        cause = Finding(
            "dead_discards_all_survive", "`advice.discard_survival` says that none die."
        )
        table.refuse_header(table.at("discards"), cause, "Correct it, or give all the discards.")
        return frame
    discards = frame["discards"] / (1 - survival * is_dead("discards"))
    sentence = (
        f"The table holds only the fish that die, but the ICES rule needs the whole catch. So the "
        f"{survival:.0%} of the discards that survive are added to the catch."
    )
    table.warn(Finding("surviving_discards_added", sentence, survival=survival), harmless=True)
    return frame.assign(catch=frame["catch"] + survival * discards.fillna(0), discards=discards)


def of_fleets(table: Table, fleets: pd.DataFrame, total: pd.Series) -> pd.DataFrame:
    """From a row a year and a column a fleet. The fleets' catches add up to the total."""
    total = total.dropna()
    fleets = fleets.reindex(total.index)
    rest = total - fleets.sum(axis=1)
    if years := total.index[rest < -ROUNDING * total].tolist():
        sentence = f"The fleets add up to more than the total catch in {year_ranges(years)}."
        cause = Finding("fleets_above_total", sentence, years=years)
        table.refuse_header(None, cause, "List the fleets' columns under `catch.fleets`.")
    if (unexplained := rest > ROUNDING * total).any():
        fleets = fleets.add(rest[unexplained].to_frame(_REST), fill_value=0)
        table.remarks.append(f"The catch that is under no fleet is called {quoted(_REST)}.")
    fleets = fleets.mul((total / fleets.sum(axis=1)).fillna(1), axis=0)
    long = fleets.rename_axis(index="year", columns="fleet").unstack().dropna()
    return long.sort_index().rename("catch").reset_index().astype({"fleet": str})
