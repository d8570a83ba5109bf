"""The usual names of columns."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from meanlength.inputs.settings.vocabulary import LENGTH_TYPES, LENGTH_UNITS
from meanlength.inputs.tables.cells import clean

# The columns that each table can have. The first is the one that every row needs.
COLUMNS = {
    "lengths": ("year", "length", "mean_length", "count", "n", "raising", "unit", "species"),
    "index": ("year", "index", "cv"),
    "landings": ("year", "landings"),
    "catch": ("year", "catch", "advice", "discards"),
    "effort": ("year", "effort"),
    "assessment": ("year", "f_ratio", "f", "spr"),
    "at_age": ("age", "weight", "fecundity", "survey_vulnerability"),
}
# A table needs one of these beside its first column.
VALUES = {
    "lengths": ("length", "mean_length"),
    "index": ("index",),
    "landings": ("landings",),
    "catch": ("catch",),
    "effort": ("effort",),
    "assessment": ("f", "f_ratio", "spr"),
    "at_age": ("weight", "fecundity", "survey_vulnerability"),
}
MAPPED, OWN_NAME, USUAL_NAME, LIKELY = range(4)

SHARES = "proportion proportions prop percent percentage pct share fraction relativefrequency"
# One word for a length and its measurement
_TYPED_LENGTHS = {
    prefix + length: kind
    for kind, prefixes in {
        "total": "t tot total",
        "fork": "f fork",
        "standard": "s std standard",
    }.items()
    for prefix in prefixes.split()
    for length in ("length", "len", "lngt")
} | dict.fromkeys(("ltot", "ltotal"), "total")
_USUAL = {
    "year": "years yr yrs yy yyyy ano anio annee an jahr anno jaar ar tahun rowlabels",
    "length": "lengths len l size lngt lngtclass lengthclass lengthbin lenbin bin sizeclass "
    "sizebin midpoint mid midlength lmid lmids binmidpoint lengthmidpoint lengthgroup "
    "talla longitud longueur taille lange laenge comprimento lunghezza lengte lengde "
    f"midlengths lngtclas lenclass {' '.join(_TYPED_LENGTHS)}",
    "mean_length": "meanlen meanl mlen ml lbar lmean mean avglength averagelength lengthmean "
    "avglen meansize lenmean average",
    "count": "counts freq frequency number numbers num numberatlength noatlength hlnoatlngt "
    "frecuencia frequence anzahl effectif nombre numero antall aantal catchno catchnumber "
    "catchnumbers canum canoatlngt numatlength numbersatlength natlength frequencia frequencies "
    "noatlen numatlen natlen noatlngt numberatsize numlength hlnoatlength noatalk nind nbind "
    "frekuensi ejemplares numberraised raisednumber raisednumbers cpuenumberperhour",
    "raising": "subfactor subsamplingfactor",
    "n": "ss samplesize nsamps nsamp nsample nsamples nfish numfish nofish numberfish "
    "nmeasured numbermeasured nomeasured fishmeasured nobs neff fishcount",
    "unit": "units lengthunit lengthunits",
    "species": "speciesname speciescode scientificname",
    "index": "cpue lpue npue wpue indice abundance abundanceindex relativeabundance catchrate "
    "catchperuniteffort",
    "cv": "indexcv cpuecv cvindex cvcpue",
    "landings": "landing landed catch catches yield removals harvest captura capturas desembarques",
    "catch": "catches totalcatch totalcatches deadcatch totaldeadcatch removals totalremovals "
    "ct icescatch icescatches captura capturas capturatotal",
    "advice": "catchadvice advisedcatch icesadvice catchcorrespondingtoadvice",
    "discards": "discard discarded deaddiscards icesdiscards descartes",
    "spr": "staticspr sprstatic equilibriumspr spawningpotentialratio",
    "effort": "fishingeffort esfuerzo",
    "f": "fishingmortality ffull fullf fbar fapical apicalf",
    "f_ratio": "ffmsy ffref ffproxy ffmsyproxy fmfmt ffspr ff30 ff40 foverfmsy relativef frel "
    "ratio",
    "age": "ages edad",
    "weight": "wt weightatage meanweight waa",
    "fecundity": "fec eggs fecundityatage",
    "survey_vulnerability": "vulnerability vul surveyselectivity selectivity",
}
# Weaker names, and words that mark a column when they are part of a longer name.
_LIKELY = {
    "year": "year yr date datetime fecha datum season",
    "length": "length len lower lenght",
    "count": f"count frequency freq {SHARES}",
    "n": "measured sampled",
    "index": "index cpue lpue",
    "landings": "landings catch",
    "effort": "effort",
}
_ONLY_ALONE = {
    "length": "lt largo panjang",
    "count": "no nr nb qty quantity individuals",
    "index": "value obs observed estimate",
    "landings": "value",
    "effort": "value",
}
# With one of these, a name is about the quantity and is not the quantity.
_ABOUT = {"se", "sd", "cv", "std", "var", "variance", "error", "log", "ln", "lci", "uci", "ci"}
_ABOUT |= {"upper", "min", "max", "median", "id", "code", "type", "unit", "units", "per", "class"}
_ABOUT |= {"vessel", "boat", "net", "tow", "haul", "birth", "predicted", "pred", "fitted"}
_AVERAGES = {"mean", "average", "avg"}
_TYPES = LENGTH_TYPES | {name: name for name in LENGTH_TYPES.values()}
_WEIGHTS = {"kg", "g", "t", "mt", "lb", "lbs", "tonnes", "tons", "pounds", "biomass", "weight"}
_NUMBERS = {"n", "number", "numbers", "fish", "individuals"}
_COUNTING = {"n", "num", "count", "freq", "frequency", "number"}
_FILLERS = {"in", "of", "the"}
_DATRAS = {
    "length": "lngtclass lngtclas lengthclass",
    "unit": "lngtcode lengthcode",
    "count": "hlnoatlngt numberatlength canoatlngt noatalk",
    "raising": "subfactor subsamplingfactor",
}


@dataclass(frozen=True)
class Heading:
    words: tuple[str, ...]  # without units
    unit: str | None
    length_type: str | None
    by_weight: bool
    by_number: bool
    percent: bool

    @property
    def is_share(self) -> bool:
        return self.percent or any(word in SHARES.split() for word in self.words)


def _words(text: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", plain)


def same_name(one: str, other: str) -> bool:
    return (_words(clean(one)) or clean(one)) == (_words(clean(other)) or clean(other))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    spaced = clean(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]))
    spaced = re.sub(r"(length|len|\b[fts]l)(mm|cm)\b", r"\1 \2", spaced)
    outside = _words(re.sub(r"[(\[].*?[)\]]", " ", spaced))
    inside = _words(" ".join(re.findall(r"[(\[](.*?)[)\]]", spaced)))
    every = outside + inside
    units = [LENGTH_UNITS[word] for word in every if word in LENGTH_UNITS and word != "in"]
    if not units and "in" in outside[-1:] + inside:
        units = ["in"]
    if not units and (inside == ["m"] or outside[1:] == ["m"]):
        units = ["m"]
    words = [word for word in outside if word not in LENGTH_UNITS and word not in _FILLERS]
    words += [word for word in inside if word in {"se", "sd", "cv", "log", "ln", "mean", "lower"}]
    # `Total` alone is a sum; in `Total length` it is a measurement.
    types = [_TYPES[word] for word in every if word in _TYPES and (word != "total" or words[1:])]
    types += [_TYPED_LENGTHS[word] for word in words if word in _TYPED_LENGTHS]
    return Heading(
        words=tuple(words),
        unit=units[0] if units else None,
        length_type=types[0] if types else None,
        by_weight=bool(_WEIGHTS.intersection(every)),
        by_number=bool(_NUMBERS.intersection(every)),
        percent="%" in spaced,
    )


def joined(text: str) -> str:
    return "".join(_words(clean(text[:200])))


def heads_units(text: str) -> bool:
    """As `Catch unit` does, and `Stock unit` and `Catch per unit effort` do not."""
    name = r"(catch|landings?|effort|index|cpue|weight|measurement)?(units?|uom|unidad|unite)"
    return bool(re.fullmatch(rf"{name}(name|code|ofmeasure|ofmeasurement)?", joined(text)))


def is_stock_synthesis(texts: list[str]) -> bool:
    """Whether a header has the sample size and the fleet of SS-DL, or of Stock Synthesis itself."""
    own = set(map(joined, texts))
    return bool(own & {"nsamp", "nsamps"} and own & {"fleet", "fltsvy"})


def datras_columns(texts: list[str]) -> dict[str, str]:
    """Column -> its heading, if the header is that of DATRAS under its old or its new names."""
    own = {joined(text): text for text in texts}
    found = {
        column: own[name]
        for column, usual in _DATRAS.items()
        for name in usual.split()
        if name in own
    }
    return found if "length" in found and "unit" in found else {}


def rank(text: str, column: str) -> int | None:
    """How surely a heading names a column: the lower the surer, and None for not at all."""
    heading = read_heading(text)
    words = list(heading.words)
    if column in ("length", "mean_length") and heading.length_type:
        words = [word for word in words if word not in _TYPES]
        if not {"length", "len"}.intersection(words) and set(words) <= _AVERAGES:
            words.append("length")
    name = "".join(words)
    if name == column.replace("_", ""):
        return OWN_NAME
    if name in _USUAL[column].split():
        return USUAL_NAME
    return LIKELY if _is_likely(heading, set(words), column) else None


def _is_likely(heading: Heading, words: set[str], column: str) -> bool:
    if column == "count" and heading.percent and not words:
        return True
    if words & _ABOUT or ("lower" in words and column != "length"):
        return False
    if column == "n":
        return bool(words & {"n", "no", "num", "number"} and words & set(_LIKELY["n"].split()))
    if (
        column == "count"
        and words & {"n", "no", "num", "number"}
        and words & {"caught", "individuals"}
    ):
        return True
    if column == "mean_length":
        return bool(words & _AVERAGES and words & {"length", "len", "size"})
    if column == "length" and words & (_AVERAGES | _COUNTING):
        return False
    if len(words) == 1 and words <= set(_ONLY_ALONE.get(column, "").split()):
        return True
    return bool(words.intersection(_LIKELY.get(column, "").split()))
