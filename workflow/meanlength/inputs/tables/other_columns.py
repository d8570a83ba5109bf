"""What the heading says of a column that is none of a table's own."""

import re
from collections.abc import Sequence

from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.names import joined, read_heading

# Columns that sort the rows into groups. `name`, `code` and the like may follow.
_GROUPS = {
    "species": "species spp sp spec speccode scientific scientificworms validaphia aphia taxon "
    "common latin sci taxa genusspecies nombrecientifico nomecientifico nomscientifique "
    "fishname localname englishname comname sciname svspp nespp3 nespp4 faocode asfis alpha3 "
    "3acode x3acode itiscode tsn nmfs afs jenisikan namaikan pescado",
    "stocks": "stock fishstock",
    "versions": "assessmentyear assessmentkey scenario version",
    "gears": "gear gearcategory metier artedepesca fishingmethod alattangkap",
    "fleets": "fleet fltsvy fishery sector",
    "surveys": "survey",
    "catch categories": "catchcategory catchcat catchtype fate disposition",
    "length types": "lengthtype lentype lenmeastype lengthmeasurementtype measurementtype",
    "periods": "month quarter season seas week day date",
    "other": "sex speciessex gender area region zone subarea division country nation state port "
    "site station location haul tow trip sample vessel ship part partition specval speciesvalidity",
}
_KINDS = {name: kind for kind, usual in _GROUPS.items() for name in usual.split()}
_OF_A_GROUP = {"name", "code", "id", "type", "no", "number", "wo", "rms"}
_OF_A_GROUP |= {"fish", "fishing", "desc", "description", "key", "label", "itis", "fao", "main"}
# What else a sheet of fish holds in numbers
_OTHER_QUANTITIES = (
    "age ages weight wt wgt mass maturity mat stage gonad gsi lat latitude lon "
    "long longitude depth temp temperature salinity time hour id code tag row record year yr "
    "length len lngt size width height girth mesh price effort mean min max sd se cv lower upper "
    "flag weca"
)
_OF_SAMPLING = re.compile(
    "factor|rais|expan|sampled|measured|samples|samp$|count$|freq|^wpsize$"
    "|(stat|statistical|sampling|survey|design)(weight|wt|wgt)"
)
_OTHER_SERIES = (
    "effort cpue lpue tac tacc quota advice advised price value revenue dollars ssb recruitment "
    "recruits mortality"
)
_NOT_A_CATCH = (
    f"{_OTHER_SERIES} cv se sd pse index bt percent proportion share ratio rate date id code note "
    "notes comment comments"
)
# Alone these are no catch. With other words they may be one, as in `Private boats`.
_SELDOM_A_CATCH = (
    "f m biomass month quarter season year age length days trips vessels boats unit units source"
)
_DISCARDS = {"discard", "discards", "discarded"}
_SUMS = {"total", "totals", "subtotal", "sum", "all"}
_ALL_OF_A_GROUP = _SUMS | {"combined", "both", "annual"}
_MAY_BE_ALL = re.compile("|".join(sorted(_ALL_OF_A_GROUP)), re.IGNORECASE)  # a quick first look


def group_kind(text: str, below: Sequence[str] = ()) -> str | None:
    """Where the cells `below` are words, a longer heading such as `ASFIS species` will do."""
    words = read_heading(text).words
    if words[-2:] == ("code", "type"):  # it names the system of codes, and no group
        return None
    rest = [word for word in words if word not in _OF_A_GROUP]
    kind = _KINDS.get("".join(rest)) or _KINDS.get(joined(text))
    if kind or len(rest) < 2 or "target" in rest or not any(map(str.strip, below)):
        return kind
    noun = rest[0] if read_heading(text).translated else rest[-1]
    named = noun in ("species", "stock", "survey") and not holds_numbers(below)
    return _KINDS[noun] if named else None


def holds_numbers(texts: Sequence[str]) -> bool:
    """One damaged cell must not hide a fleet, and one number must not make a fleet of notes."""
    filled = [text for text in texts[:1000] if not cells.is_missing(text)]
    return bool(filled) and sum(map(cells.is_number, filled)) >= len(filled) / 2


def numbers_rows(text: str) -> bool:
    """The headings that R and pandas give a column of row numbers."""
    return joined(text) in ("", "x", "unnamed0")


def is_other_quantity(text: str) -> bool:
    """Whether a heading says that its numbers are no counts, sample sizes or raising factors."""
    heading = read_heading(text)
    if _OF_SAMPLING.search(joined(text)):
        return False
    known = set(_OTHER_QUANTITIES.split()).intersection(heading.words)
    counts = heading.by_number or {"no", "nr", "nb", "num", "cpue"}.intersection(heading.words)
    if counts and not group_kind(text) and not known & {"id", "tag", "row", "record"}:
        return False
    typed = heading.length_type and "total" not in heading.words  # as in TotalNo
    measured = heading.unit or typed or heading.by_weight
    return bool(known or measured or group_kind(text))


def may_be_a_size(text: str) -> bool:
    heading = read_heading(text)
    sizes = {"length", "len", "lngt", "long", "size", "width", "height"}
    return bool(heading.unit or heading.length_type or sizes.intersection(heading.words))


def is_no_catch(text: str) -> bool:
    """Whether a heading leaves no doubt that its column is something else."""
    heading = read_heading(text)
    if set(_NOT_A_CATCH.split()).intersection(heading.words) or heading.percent:
        return True
    alone = len(heading.words) == 1 and heading.words[0] in _SELDOM_A_CATCH.split()
    of_spict = re.fullmatch(r"(time[cie]?|obs[ie])\d*", joined(text))
    of_groups = set(heading.words[1:]) <= _OF_A_GROUP and group_kind(text)
    return bool(alone or of_spict or of_groups or numbers_rows(text))


def names_other_series(text: str) -> bool:
    return bool(set(_OTHER_SERIES.split()).intersection(read_heading(text).words))


def is_value(text: str) -> bool:
    """`Value` may be the amount, or the money that it fetched."""
    return "value" in read_heading(text).words[-1:]


def may_hold(table: str, text: str) -> bool:
    """Whether a column with this heading may be a fleet's catch, or an index, or an effort."""
    if table in ("catch", "landings"):
        doubtful = {*_SELDOM_A_CATCH.split(), *(_DISCARDS if table == "landings" else ())}
        return not (doubtful.intersection(read_heading(text).words) or is_no_catch(text))
    if (
        names.is_about(text)
        or names.heads_units(text)
        or numbers_rows(text)
        or joined(text) in _KINDS
    ):
        return False
    others = {"year", "index", "effort", "landings", "n", "count"} - {table}
    is_other = any(names.rank(text, other) is not None for other in others)
    return names.rank(text, table) is not None or not is_other


def is_discards(text: str) -> bool:
    return bool(_DISCARDS.intersection(read_heading(text).words))


def is_landings(text: str) -> bool:
    return bool({"landings", "landing", "landed"}.intersection(read_heading(text).words))


def is_all_landings(text: str) -> bool:
    """The landings of the whole stock, and not those of one fleet."""
    rest = set(read_heading(text).words) - {"total", "ices", *names.WEIGHT_UNITS}
    return len(rest) == 1 and is_landings(text)


def _words_of_a_sum(text: str) -> set[str]:
    """A code such as the metier OTB_DEF_all is the name of one group."""
    return set(read_heading(re.sub(r"(?i)[_-]all\s*$", "", text)).words)


def is_sum(text: str) -> bool:
    return bool(_SUMS & _words_of_a_sum(text))


def is_grand_total(text: str) -> bool:
    """As `Total, all fleets` is, and `Total commercial` may not be."""
    whole = {"grand", "overall", "catch", "fleets", "gears", "countries", "areas"}
    return is_sum(text) and _words_of_a_sum(text) <= {*whole, *_ALL_OF_A_GROUP, *names.WEIGHT_UNITS}


def may_be_all_groups(text: str) -> bool:
    """Of a cell in a column such as sex or quarter."""
    return bool(_MAY_BE_ALL.search(text) and _ALL_OF_A_GROUP & _words_of_a_sum(text))
