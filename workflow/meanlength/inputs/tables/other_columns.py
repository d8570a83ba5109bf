"""What the heading says of a column that is none of a table's own."""

import re

from meanlength.inputs.tables.names import joined, read_heading

# Columns that sort the rows into groups. `name`, `code` and the like may follow.
_GROUPS = {
    "species": "species spp sp spec speccode scientific scientificworms validaphia aphia taxon "
    "common latin especie espece especies spesies sci taxa genusspecies nombrecientifico "
    "fishname localname englishname comname sciname svspp nespp3 nespp4 faocode asfis alpha3 "
    "3acode x3acode itiscode tsn",
    "stocks": "stock fishstock",
    "gears": "gear gearcategory metier arte artedepesca engin fishingmethod alattangkap",
    "fleets": "fleet fltsvy fishery flota sector",
    "surveys": "survey",
    "catch categories": "catchcategory catchcat catchtype fate disposition",
    "length types": "lengthtype lentype lenmeastype lengthmeasurementtype measurementtype",
    "other": "sex gender sexo month mes mois quarter season seas week day date area region zone "
    "subarea division country nation state port site station location haul tow trip sample "
    "vessel ship part partition specval speciesvalidity",
}
_OF_A_GROUP = {"name", "code", "id", "type", "no", "number", "wo", "rms"}
_OF_A_GROUP |= {"fish", "fishing", "desc", "description", "key", "label", "itis", "fao", "main"}
# What else a sheet of fish holds in numbers
_OTHER_QUANTITIES = (
    "age ages edad weight wt wgt mass peso poids maturity mat stage gonad gsi lat latitude lon "
    "long longitude depth temp temperature salinity time hour id code tag row record year yr "
    "length len lngt size width height girth mesh price effort mean min max sd se cv lower upper "
    "flag weca"
)
_OF_SAMPLING = re.compile(
    "factor|rais|expan|sampled|measured|samples|samp$|count$|freq|^wpsize$"
    "|(stat|statistical|sampling|survey|design)(weight|wt|wgt)"
)
_NOT_A_CATCH = (
    "cv se sd effort index cpue lpue tac quota advice advised price value ssb bt "
    "recruitment recruits mortality percent proportion share ratio date id code note notes "
    "comment comments"
)
# Alone these are no catch. With other words they may be one, as in `Private boats`.
_SELDOM_A_CATCH = (
    "f m biomass month quarter season year age length days trips vessels boats unit units source "
    "discard discards"
)
_FLEETS = (
    "fleet fishery commercial recreational artisanal industrial trawl trawlers longline gillnet "
    "handline seine trap traps pot pots hook line net nets bycatch iuu unallocated unreported "
    "misreported illegal subsistence customary"
)
_SUMS = {"total", "totals", "sum", "all"}
_ALL_OF_A_GROUP = _SUMS | {"combined", "both", "annual"}


def group_kind(text: str) -> str | None:
    name = "".join(word for word in read_heading(text).words if word not in _OF_A_GROUP)
    spelt = {name, joined(text)} if joined(text) != "speccodetype" else set()
    return next((kind for kind, usual in _GROUPS.items() if spelt & set(usual.split())), None)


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


def is_no_catch(text: str) -> bool:
    """Whether a heading leaves no doubt that its column is something else."""
    heading = read_heading(text)
    if set(_NOT_A_CATCH.split()).intersection(heading.words) or heading.percent:
        return True
    alone = len(heading.words) == 1
    named = alone and (group_kind(text) or heading.words[0] in _SELDOM_A_CATCH.split())
    return bool(named) or numbers_rows(text)


def may_be_a_fleet(text: str) -> bool:
    doubtful = set(_SELDOM_A_CATCH.split()).intersection(read_heading(text).words)
    return not (doubtful or is_no_catch(text))


def names_a_fleet(text: str) -> bool:
    return any(word.rstrip("0123456789") in _FLEETS.split() for word in read_heading(text).words)


def is_sum(text: str) -> bool:
    return bool(_SUMS.intersection(read_heading(text).words))


def is_grand_total(text: str) -> bool:
    """As `Total, all fleets` is, and `Total commercial` may not be."""
    whole = {"grand", "overall", "catch", "fleets", "gears", "countries", "areas", "t", "kg", "lb"}
    return is_sum(text) and set(read_heading(text).words) <= whole | _ALL_OF_A_GROUP


def may_be_all_groups(text: str) -> bool:
    """Of a cell in a column such as sex or quarter."""
    return bool(_ALL_OF_A_GROUP.intersection(read_heading(text).words))
