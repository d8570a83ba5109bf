"""The year that an advice is for, and whether the tables agree about it."""

import pandas as pd

from meanlength.finding import Finding


def first_year(
    index: pd.Series, catch: pd.Series, advice: pd.Series, from_table: bool
) -> tuple[int, Finding | None]:
    """`from_table` says that the rule starts from the last advice in the catch table."""
    last = int(index.index[-1])
    caught = int(max(catch.index[catch > 0], default=0))
    if not advice.empty:
        year = int(advice.index[-1])
        doubt = _out_of_step(year, last, caught)
        if from_table or not doubt:
            return year + 1, doubt
    # The work is usually done in the year after the index ends, and advises for the next year.
    if caught != last - 1:
        return last + 2, None
    return last + 2, Finding(
        "advice_year_from_index",
        f"The advice is dated {last + 2}, two years after the index ends. If the survey of {last} "
        f"is this year's, the advice is for {last + 1}. To date it, add the previous advice to the "
        "catch table, in a column `advice`.",
        year=last + 2,
    )


def _out_of_step(year: int, last: int, caught: int) -> Finding | None:
    """The last advice is for the year of the work, which has no catch yet but may have a survey."""
    dated = f"The previous advice is the one for {year}, so this result is for {year + 1}."
    if caught >= year or last > year:
        table, end = ("catch", caught) if caught >= year else ("index", last)
        return Finding(
            "advice_last_may_be_missing",
            f"{dated} But the {table} of {end} is already known, so a later advice may be "
            "missing. Add every year's advice to the catch table.",
            previous_year=year,
        )
    if last < year - 1:
        return Finding(
            "advice_index_is_old",
            f"{dated} But the index ends in {last}. Check that it is up to date, and that the "
            "catch table does not already hold the advice that you are calculating.",
            previous_year=year,
            index_year=last,
        )
    return None
