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
    "index": ("year", "index", "cv", "measure"),
    "landings": ("year", "landings"),
    "catch": ("year", "catch", "advice", "discards"),
    "effort": ("year", "effort"),
    "assessment": ("year", "f_ratio", "f", "spr", "depletion"),
    "at_age": ("age", "weight", "fecundity", "survey_vulnerability"),
}
# A table needs one of these beside its first column.
VALUES = {
    "lengths": ("length", "mean_length"),
    "index": ("index",),
    "landings": ("landings",),
    "catch": ("catch",),
    "effort": ("effort",),
    "assessment": ("f", "f_ratio", "spr", "depletion"),
    "at_age": ("weight", "fecundity", "survey_vulnerability"),
}
WORDED = ("unit", "species", "measure")  # the columns that hold no numbers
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
# Headings are put into English word by word, so that every rule below serves these languages too.
_ENGLISH = {
    word: english
    for english, words in {
        "year": "ano anio annee jahr anno jaar tahun",
        "quarter": "trimestre",
        "month": "mes mois",
        "day": "dia jour",
        "date": "fecha datum tanggal",
        "length": "talla tallas longueur taille comprimento lange laenge lunghezza lengte lengde "
        "panjang",
        "total": "totale totales",
        "fork": "fourche furcal horquilla",
        "standard": "padrao estandar",
        "mean": "moyen moyenne media medio promedio",
        "class": "classe classes clase",
        "frequency": "effectif effectifs frecuencia frequence frequencia frekuensi",
        "number": "numero anzahl antall aantal nbre",
        "quantity": "quantidade quantite cantidad",
        "individuals": "individus individuos ejemplares exemplares",
        "fish": "poissons peixes peces",
        "weight": "poids peso",
        "tonnes": "toneladas",
        "age": "edad idade",
        "sex": "sexe sexo",
        "catch": "capture captures captura capturas prise prises produksi",
        "landings": "debarquement debarquements desembarque desembarques",
        "discards": "rejets descarte descartes rejeicoes",
        "effort": "esfuerzo esforco upaya",
        "value": "valor valeur nilai",
        "quota": "cuota",
        "price": "precio preco prix harga",
        "index": "indice",
        "abundance": "abondance abundancia",
        "species": "espece especes especie especies spesies",
        "gear": "engin arte petrecho",
        "fleet": "flotte flottille flota frota pecherie pescaria pesqueria",
        "country": "pays pais",
        "unit": "unite unidad unidade",
    }.items()
    for word in words.split()
}
_USUAL = {
    "year": "years yr yrs yy yyyy an ar rowlabels",
    "length": "lengths len l size lngt lngtclass lengthclass lengthbin lenbin bin sizeclass "
    "sizebin midpoint mid midlength lmid lmids binmidpoint lengthmidpoint lengthgroup "
    "longitud classlength classlong classlow "
    f"midlengths lngtclas lenclass {' '.join(_TYPED_LENGTHS)}",
    "mean_length": "meanlen meanl mlen ml lbar lmean mean avglength averagelength lengthmean "
    "avglen meansize lenmean average",
    "count": "counts freq frequency number numbers num numberatlength noatlength hlnoatlngt "
    "nombre catchno catchnumber "
    "catchnumbers canum canoatlngt numatlength numbersatlength natlength frequencies "
    "noatlen numatlen natlen noatlngt numberatsize numlength hlnoatlength noatalk nind nbind "
    "numberraised raisednumber raisednumbers cpuenumberperhour",
    "raising": "subfactor subsamplingfactor",
    "n": "ss samplesize nsamps nsamp nsample nsamples nfish numfish nofish numberfish "
    "nmeasured numbermeasured nomeasured fishmeasured nobs neff fishcount",
    "unit": "units lengthunit lengthunits",
    "species": "speciesname speciescode scientificname",
    "index": "cpue lpue npue wpue obsi abundance abundanceindex indexabundance "
    "relativeabundance catchrate catchperuniteffort",
    "cv": "indexcv cpuecv cvindex cvcpue",
    "landings": "landing landed catch catches yield removals harvest",
    "catch": "catches totalcatch totalcatches deadcatch totaldeadcatch removals totalremovals "
    "ct icescatch icescatches catchtotal obsc caton",
    "advice": "catchadvice advisedcatch icesadvice catchcorrespondingtoadvice",
    "discards": "discard discarded deaddiscards icesdiscards",
    "spr": "staticspr sprstatic equilibriumspr spawningpotentialratio",
    "effort": "fishingeffort obse",
    "depletion": "depl ssbssb0 sbsb0 fractionunfished",
    "measure": "",
    "f": "fishingmortality ffull fullf fbar fapical apicalf",
    "f_ratio": "ffmsy ffref ffproxy ffmsyproxy fmfmt ffspr ff30 ff40 foverfmsy relativef frel "
    "ratio",
    "age": "ages",
    "weight": "wt weightatage meanweight waa",
    "fecundity": "fec eggs fecundityatage",
    "survey_vulnerability": "vulnerability vul surveyselectivity selectivity",
}
# Weaker names, and words that mark a column when they are part of a longer name.
_LIKELY = {
    "year": "year yr date datetime season",
    "length": "length len lower lenght",
    "count": f"count frequency freq {SHARES}",
    "n": "measured sampled",
    "index": "index cpue lpue",
    "landings": "landings catch",
    "effort": "effort",
}
_ONLY_ALONE = {
    "length": "lt largo",
    "count": "no nr nb qty quantity individuals ntot nbtot",
    "index": "value obs observed estimate bt",
    "landings": "value",
    "effort": "value",
}
# With one of these, a name is about the quantity and is not the quantity.
_ERRORS = {"se", "sd", "cv", "std", "var", "variance", "error", "lci", "uci", "ci", "upper"}
_ABOUT = _ERRORS | {"log", "ln", "min", "max", "median", "id", "code", "type", "unit", "units"}
_ABOUT |= {"per", "class"}
_ABOUT |= {"vessel", "boat", "net", "tow", "haul", "birth", "predicted", "pred", "fitted"}
_AVERAGES = {"mean", "average", "avg"}
_TYPES = LENGTH_TYPES | {name: name for name in LENGTH_TYPES.values()}
WEIGHT_UNITS = {
    word: unit
    for unit, words in {
        "kg": "kg kgs kilos kilogram kilograms",
        "g": "g grams",
        "lb": "lb lbs pound pounds",
        "t": "t mt mtons ton tons tonne tonnes",
        "kt": "kt kilotonnes",
    }.items()
    for word in words.split()
}
_WEIGHTS = {*WEIGHT_UNITS, "biomass", "weight"}
_NUMBERS = {"n", "number", "numbers", "fish", "individuals"}
_HOW_MANY = {"n", "no", "nb", "num", "number", "nombre"}
_COUNTING = {"n", "num", "count", "freq", "frequency", "number"}
_FILLERS = {"in", "of", "the", "de", "da", "do", "du", "des", "del", "la"}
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
    translated: bool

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
    # A form's export puts the name of the form first, and RDBES the name of the table.
    text = re.sub(r"^.* > (?=[^\W\d])|^C[LE](?!ength)(?=[a-z]{3})", "", text[:200])
    spaced = clean(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
    spaced = re.sub(r"(length|len|\b[fts]l)(mm|cm)\b", r"\1 \2", spaced)
    spaced = re.sub(r"^data(?=$|[ _.]d[aeo][ _.])", "fecha", spaced)  # Portuguese for a date
    written = _words(re.sub(r"[(\[].*?[)\]]", " ", spaced))
    inside = _words(" ".join(re.findall(r"[(\[](.*?)[)\]]", spaced)))
    outside, inside = ([_ENGLISH.get(word, word) for word in part] for part in (written, inside))
    every = outside + inside
    units = [LENGTH_UNITS[word] for word in every if word in LENGTH_UNITS and word != "in"]
    if not units and "in" in outside[-1:] + inside:
        units = ["in"]
    if not units and (inside == ["m"] or outside[1:] == ["m"]):
        units = ["m"]
    words = [word for word in outside if word not in LENGTH_UNITS]
    words = [word for word in words if word not in _FILLERS] or words[:1]  # DE is a country
    if units and units != ["m"]:  # with no unit of length, `long` is a longitude
        words = ["length" if word in ("long", "longitud") else word for word in words]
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
        translated=not set(words) <= {*written, *inside},
    )


def joined(text: str) -> str:
    return "".join(_words(clean(text[:200])))


def fleet_key(name: str) -> str:
    """The same for `Hand line` and `handline.`, but not for `<12 m` and `>12 m`."""
    return re.sub(r"[ _]|(?<=[^\W\d])-|\.$|(?<=\d)\.0$", "", clean(name))


def heads_units(text: str) -> bool:
    """As `Catch unit` does, and `Stock unit` and `Catch per unit effort` do not."""
    of = r"(catch(es)?|lan?dings?|effort|index|cpue|weight|measurement)*"
    name = rf"{of}(units?|uom|unidade?|unite)(name|code|ofmeasure|ofmeasurement)?|measure"
    return bool(re.fullmatch(name, joined(text)))


def is_about(text: str) -> bool:
    """Whether a heading names an error, a bound or the like, and not a quantity itself."""
    about = {"lower", "low", "high", "lwr", "upr", "log", "ln", *_ERRORS}
    return bool(about.intersection(read_heading(text).words))


def is_only_a_weight(text: str) -> bool:
    """As `Tonnes` and `Live weight (kg)` are. `MT` may be a country."""
    words = set(read_heading(text).words)
    plain = words and words <= {*_WEIGHTS, "metric", "live", "quantity"} - {"biomass"}
    return bool(plain) and (len(joined(text)) > 2 or words == {"kg"})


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
        return USUAL_NAME if heading.translated else OWN_NAME
    counts_fish = column == "count" and words[1:] == ["individuals"] and words[0] in _HOW_MANY
    if counts_fish or name in _USUAL[column].split():
        return USUAL_NAME
    return LIKELY if _is_likely(heading, set(words), column) else None


def _is_likely(heading: Heading, words: set[str], column: str) -> bool:
    if column == "count" and heading.percent and not words:
        return True
    if words & _ABOUT or ("lower" in words and column != "length"):
        return False
    if column in ("catch", "discards", "advice") and words & WEIGHT_UNITS.keys():
        name = "".join(word for word in heading.words if word not in WEIGHT_UNITS)
        return name in (column, *_USUAL[column].split())
    if column == "n":
        return bool(words & _HOW_MANY and words & set(_LIKELY["n"].split()))
    if column == "count" and words & _HOW_MANY and words & {"caught", "individuals"}:
        return True
    if column == "count" and heading.translated and words - _HOW_MANY == {"fish"}:
        return True
    if column == "mean_length":
        return bool(words & _AVERAGES and words & {"length", "len", "size"})
    if column == "length" and words & (_AVERAGES | _COUNTING):
        return False
    if "".join(heading.words) in _ONLY_ALONE.get(column, "").split():
        return True
    return bool(words.intersection(_LIKELY.get(column, "").split()))
