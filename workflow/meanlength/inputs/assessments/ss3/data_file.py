"""The structure of a data file, from its first line to the end of the length compositions."""

from dataclasses import dataclass, replace

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FIRST_YEAR, LAST_YEAR, FormatError
from meanlength.inputs.assessments.ss3.words import Codes, Rows, Words, is_number

MAX_FLEETS = 1000
MAX_BINS = 1000
# The columns of an index or a length composition
YEAR, TIMING, FLEET = 0, 1, 2
INDEX_VALUE, INDEX_ERROR = 3, 4
SEX, PARTITION, SAMPLE_SIZE, FIRST_BIN = 3, 4, 5, 6
CATCH_UNITS: dict[float, str] = {1: "tonnes", 2: "thousands of fish"}

_ANY_YEAR = ("the year", range(-LAST_YEAR, LAST_YEAR + 1))
_CATCH_FLEET, _BYCATCH_FLEET, _PREDATOR = 1, 2, 4
_NO_ROWS = Rows(np.empty((0, FIRST_BIN)), np.empty(0))


@dataclass(frozen=True)
class DataFile:
    """Fleets are numbered from 1, in the order of `names`."""

    version: str
    first_year: int
    last_year: int
    sexes: int
    max_age: int
    names: list[str]
    catch_units: dict[int, float]  # only fleets that land fish; 1 is weight and 2 is number
    catch: np.ndarray  # year, fleet, catch
    index_units: np.ndarray
    index_errors: np.ndarray  # each fleet's code of a distribution
    index: Rows
    lower_edges: np.ndarray
    compositions: Rows
    has_discards: bool
    fisheries: tuple[int, ...]  # with those that only discard
    multiplied: tuple[int, ...] = ()  # fleets with a catch multiplier
    predators: tuple[int, ...] = ()
    step: float = 1.0  # the length of the model's "year", in years

    def number(self, name: str) -> int:
        return self.names.index(name) + 1


def parse_data_file(text: str) -> DataFile:
    words = Words(text)
    first_year = words.integer("the first year", FIRST_YEAR, LAST_YEAR)
    last_year = words.integer("the last year", first_year, LAST_YEAR)
    seasons = words.integer("the number of seasons", 1, 366)
    months = sum(words.numbers(seasons, "the months of each season"))
    # Here 3.24 has four numbers and then the fleets' names, where 3.30 has eleven numbers.
    is_324 = not all(is_number(word.text) for word in words.peek(5)[4:])
    data = (_parse_324 if is_324 else _parse_330)(words, first_year, last_year)
    if repeated := [name for name in data.names if data.names.count(name) > 1]:
        raise FormatError(
            Finding(
                "ss3_fleet_name_repeated",
                f"Two fleets are named {repeated[0]!r}.",
                fleet=repeated[0],
            ),
            remedy="Rename one of them.",
        )
    # Stock Synthesis stretches 11.9 months or more to a year, and takes fewer as they are.
    return replace(data, step=months / 12) if 0 < months < 11.9 else data


def _parse_324(words: Words, first_year: int, last_year: int) -> DataFile:
    words.number("the spawning season")
    fisheries = words.integer("the number of fishing fleets", 0, MAX_FLEETS)
    fleets = fisheries + words.integer("the number of surveys", 0, MAX_FLEETS)
    words.integer("the number of areas", 1)
    names = _joined_names(words, fleets)
    words.numbers(2 * fleets, "the fleets' timing and areas")
    units = [words.integer("the unit of catch", 1, 2) for _ in range(fisheries)]
    errors = words.numbers(fisheries, "the standard error of catch")
    sexes = words.integer("the number of sexes", 1, 2)
    max_age = words.integer("the oldest age", 1, 1000)
    words.numbers(fisheries, "the equilibrium catch")
    count = words.integer("the number of catch rows")
    wide = words.table(count, fisheries + 2, "the catch", {fisheries: _ANY_YEAR}).values
    catch = [(row[-2], fleet + 1, row[fleet]) for row in wide for fleet in range(fisheries)]

    count = words.integer("the number of index rows")
    index_units, index_errors = np.zeros((2, fleets))
    if count or _index_units_come(words, fleets):
        index_units, index_errors = _index_kinds(words, fleets, width=3)
    index = words.table(count, 5, "the indices", _observation_codes(fleets))

    words.table(words.integer("the number of fleets with discards", 0, fleets), 3, "discard units")
    count = words.integer("the number of discard rows")
    discards = len(words.table(count, 5, "the discards", _observation_codes(fleets)).values) > 0
    count = words.integer("the number of mean weights")
    words.number("the degrees of freedom of mean weights")
    words.table(count, 6, "the mean weights", _observation_codes(fleets))

    _skip_population_bins(words)
    words.numbers(3, "the settings of length compositions")
    edges = _bins(words, "length")
    count = words.integer("the number of length compositions")
    compositions = _compositions(words, count, fleets, sexes * len(edges))
    _bins(words, "age")  # shows that the count of compositions was right
    # A negative standard error marks a fleet that only discards.
    landing: dict[int, float] = {f + 1: units[f] for f in range(fisheries) if errors[f] >= 0}
    landed = np.array(catch).reshape(-1, 3)
    return DataFile(
        *("3.24", first_year, last_year, sexes, max_age, names, landing),
        *(landed, index_units, index_errors, index, edges, compositions),
        has_discards=discards or len(landing) < fisheries,
        fisheries=tuple(range(1, fisheries + 1)),
    )


def _parse_330(words: Words, first_year: int, last_year: int) -> DataFile:
    words.numbers(2, "the subseasons and the spawning month")
    sexes = abs(words.integer("the number of sexes", -1, 2))
    if not sexes:
        raise words.error(
            Finding("ss3_no_sexes", "The number of sexes is 0, and must be 1, 2 or -1.")
        )
    max_age = words.integer("the oldest age", 1, 1000)
    words.integer("the number of areas", 1)
    fleets = words.integer("the number of fleets", 1, MAX_FLEETS)
    names, kinds, units, multipliers = _fleet_table(words, fleets)
    landing = {fleet: units[fleet] for fleet, kind in kinds.items() if kind == _CATCH_FLEET}
    catch = words.table(None, 5, "the catch", _observation_codes(fleets)).values[:, [0, 2, 3]]

    index_units, index_errors = _index_kinds(words, fleets, words.width(4, 3))
    index = words.table(None, 5, "the indices", _observation_codes(fleets))

    if count := words.integer("the number of fleets with discards", 0, fleets):
        words.table(count, 3, "discard units")
        words.table(None, 5, "the discards", _observation_codes(fleets))
    if words.integer("the switch for mean sizes"):
        words.number("the degrees of freedom of mean sizes")
        words.table(None, words.width(7, 6), "the mean sizes", _observation_codes(fleets))

    _skip_population_bins(words)
    edges, compositions = np.empty(0), _NO_ROWS
    if layout := words.integer("the switch for length compositions", 0, 2):
        rows, width = (fleets, words.width(7, 6)) if layout == 1 else (None, 9)
        words.table(rows, width, "the settings of length compositions")
        edges = _bins(words, "length")
        compositions = _compositions(words, None, fleets, sexes * len(edges))
    return DataFile(
        *("3.30", first_year, last_year, sexes, max_age, names, landing),
        *(catch, index_units, index_errors, index, edges, compositions),
        has_discards=count > 0 or _BYCATCH_FLEET in kinds.values(),
        fisheries=tuple(fleet for fleet, kind in kinds.items() if kind <= _BYCATCH_FLEET),
        multiplied=tuple(fleet for fleet in landing if multipliers[fleet]),
        predators=tuple(fleet for fleet, kind in kinds.items() if kind == _PREDATOR),
    )


def _joined_names(words: Words, fleets: int) -> list[str]:
    on_line = words.next_line_width() or 1
    parts = [words.word("the fleets' names")]
    while len(parts) < on_line and not is_number(words.peek(1)[0].text):
        parts.append(words.word("the fleets' names"))
    names = [name.strip() for name in " ".join(parts).split("%") if name.strip()]
    if len(names) != fleets or not names:
        raise words.error(
            Finding(
                "ss3_fleet_names_miscounted",
                f"Expected {fleets} fleet names joined by % and found {len(names)}.",
                expected=fleets,
                found=len(names),
            )
        )
    return names


def _fleet_table(
    words: Words, fleets: int
) -> tuple[list[str], dict[int, int], dict[int, float], dict[int, float]]:
    """The names, and each fleet's type, unit of catch and switch for a catch multiplier."""
    names, kinds, units, multipliers = [], {}, {}, {}
    for fleet in range(1, fleets + 1):
        # Stock Synthesis runs with any higher type, such as an index's unit, as with a survey.
        kinds[fleet] = words.integer(f"the type of fleet {fleet}", 1, 99)
        settings = words.numbers(4, f"the settings of fleet {fleet}")
        _timing, _area, units[fleet], multipliers[fleet] = settings
        names.append(words.word(f"the name of fleet {fleet}"))
    bycatch = [fleet for fleet, kind in kinds.items() if kind == _BYCATCH_FLEET]
    # Early releases have no table of bycatch fleets, and go straight on to the catch.
    if any(words.comes(fleet) for fleet in bycatch) and words.next_line_width() != 5:
        words.table(len(bycatch), 6, "the bycatch fleets")
    return names, kinds, units, multipliers


def _observation_codes(fleets: int) -> Codes:
    return {YEAR: _ANY_YEAR, FLEET: ("the fleet", range(-fleets, fleets + 1))}


def _index_units_come(words: Words, fleets: int) -> bool:
    numbered = all(words.comes(fleet + 1, offset=3 * fleet) for fleet in range(fleets))
    return numbered and (fleets > 1 or words.next_line_width() != 1)


def _index_kinds(words: Words, fleets: int, width: int) -> np.ndarray:
    """The fleets' units, and their distributions of error."""
    codes = {0: ("the fleet", range(1, fleets + 1)), 1: ("the unit", range(100))}
    return words.table(fleets, width, "the index units", codes).values[:, 1:3].T


def _skip_population_bins(words: Words) -> None:
    method = words.integer("the method of population length bins", 1, 3)
    if method == 2:
        words.numbers(3, "the width and range of population length bins")
    elif method == 3:
        words.numbers(words.integer("the number of population bins", 1), "the population bins")


def _bins(words: Words, kind: str) -> np.ndarray:
    count = words.integer(f"the number of {kind} bins", 0, MAX_BINS)
    edges = np.array(words.numbers(count, f"the {kind} bins"))
    if (edges[1:] <= edges[:-1]).any():
        raise words.error(
            Finding(
                "ss3_bins_not_rising",
                f"The {count} {kind} bins are not in rising order.",
                kind=kind,
            )
        )
    return edges


def _compositions(words: Words, count: int | None, fleets: int, cells: int) -> Rows:
    codes = {
        **_observation_codes(fleets),
        SEX: ("the sex", range(4)),
        PARTITION: ("the partition", range(3)),
    }
    return words.table(count, FIRST_BIN + cells, "the length compositions", codes)
