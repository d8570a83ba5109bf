"""Small made-up Stock Synthesis and BAM files, with values that can be checked by eye."""

from contextlib import contextmanager
from itertools import product

import pytest

from meanlength.errors import InputError

EDGES = "10 20 30 45"
# year, timing, fleet, sex, partition, Nsamp, females, males
COMPOSITIONS = [
    "2000 1 1 0 2 10   1 2 2 0   9 9 9 9",
    "2001 1 1 1 0 4    0 1 1 0   7 0 0 0",
    "2001 1 1 2 0 6    5 0 0 0   0 0 3 0",
    "2002 1 1 3 2 8    .25 .25 0 0   0 .25 .25 0",
    "2002 1 1 0 1 50   1 0 0 0   0 0 0 0",
    "-2003 1 1 0 2 50  1 0 0 0   0 0 0 0",
    "2003 1 -1 0 2 50  1 0 0 0   0 0 0 0",
    "2009 1 1 0 2 50   1 0 0 0   0 0 0 0",
    "2002 1 2 0 0 3    0 0 1 0   0 0 0 0",
    "2003 1 3 0 0 5    1 0 0 0   0 0 0 0",
]
TRAWL_COUNTS = {2000: [2, 4, 4, 0], 2001: [0, 2, 8, 0], 2002: [2, 4, 2, 0]}
INDEX = [
    "2000 1 1 1.5 0.2",
    "2001 1 1 1.25 0.2",
    "-2002 1 1 9 0.2",
    "2003 1 -1 9 0.2",
    "2003 1 3 40 0.3",
]
POPULATION_BINS = {1: ["1"], 2: ["2", "5", "5", "60"], 3: ["3", "5", "5 10 20 30 45"]}


def _text(lines):
    return "#C made up\n" + "".join(f"{line} # note 1 2\n" for line in lines)


def _seasons(count):
    return ["2000", "2003", str(count), " ".join([f"{12 / count:g}"] * count)]


def _catch(seasons):
    return [(y, s + 1, (y - 1990) / seasons) for y in range(2000, 2004) for s in range(seasons)]


def ss324(
    *, seasons=1, discards=False, mean_sizes=False, bin_method=1, sexes=2,
    compositions=COMPOSITIONS, index=INDEX, index_units=True, catch_units=(1, 1),
):  # fmt: skip
    catch = [f"{amount} {1 / seasons} {year} {season}" for year, season, amount in _catch(seasons)]
    return _text(
        [
            *_seasons(seasons),
            *["1", "2", "1", "1", "Trawl%Line%Survey", "0.5 0.5 0.5", "1 1 1"],
            *["{} {}".format(*catch_units), "0.1 0.1", sexes, "12", "99 99", len(catch), *catch],
            *[len(index), *(["1 0 0", "2 0 0", "3 1 0"] if index_units else []), *index],
            *(["1", "1 2 -1", "2", "2000 1 1 .1 .3", "2001 1 1 .2 .3"] if discards else ["0", "0"]),
            *(["1", "30", "2000 1 1 2 1.4 0.3"] if mean_sizes else ["0", "30"]),
            *POPULATION_BINS[bin_method],
            *["-0.0001", "1e-007", "0", "4", EDGES, len(compositions), *compositions],
            *["3", "1 2 3", "0", "0", "1", "0", "0", "0", "0", "0", "0", "0", "999"],
        ]
    )


def ss330(
    *, seasons=1, discards=False, mean_sizes=False, bin_method=1, sexes=2,
    compositions=COMPOSITIONS, index=INDEX, release="usual", bycatch=False, catch_units=(1, 1),
    survey_unit=1,
):  # fmt: skip
    """`release` is early (narrower tables), usual, or late (a list of composition settings)."""
    early = release == "early"
    fleets = [f"1 -1 1 {catch_units[0]} 0 Trawl", f"{1 + bycatch} -1 1 {catch_units[1]} 0 Line"]
    catch = [
        f"{year} {season} {fleet} {value} 0.01"
        for year, season, amount in _catch(seasons)
        for fleet, value in ((1, amount), (2, 1 / seasons))
    ]
    units = [f"{row} 0" + " 0" * (not early) for row in ("1 0", "2 0", f"3 {survey_unit}")]
    size = "2000 7 1 2 1.4 0.3" if early else "2000 7 1 2 2 1.4 0.3"
    errors = ["1", *["-1 1e-07 0 0 1 1" + " 0.001" * (not early)] * 3]
    if release == "late":
        errors = ["2", "-1 0 -1 1e-07 0 0 1 1 0.001", "-9999 0 0 0 0 0 0 0 0"]
    closing = "-9999" + " 0" * (5 + 4 * abs(sexes))
    lengths = [*errors, "4", EDGES, *compositions, closing] if compositions else ["0"]
    return _text(
        [
            *_seasons(seasons),
            *["2", "1", sexes, "12", "1", "3", *fleets, "3 1 1 1 0 Survey"],
            *(["2 1 3 2000 2003 999"] if bycatch and not early else []),
            *["-999 1 1 99 0.01", *catch, "-9999 0 0 0 0", *units, *index, "-9999 1 1 1 1"],
            *(["1", "1 2 -1", "2000 7 1 .1 .3", "-9999 0 0 0 0"] if discards else ["0"]),
            *(["1", "30", size, "-9999" + " 0" * size.count(" ")] if mean_sizes else ["0"]),
            *POPULATION_BINS[bin_method],
            *lengths,
            *["0", "0", "0", "0", "0", "0", "0", "999"],
        ]
    )


GROWTH_HEADER = (
    " Count Yr Sex Platoon A1 A2 L_a_A1 L_a_A2 K A_a_L0 Linf CVmin CVmax natM_amin natM_max"
    " M_age0 M_nages WtLen1 WtLen2 Mat1 Mat2 Fec1 Fec2"
)
FEMALES = " 1 2000 1 1 1 12 12 55 0.2 -0.5 60 0.1 0.1 0 0 0.25 0.25 1e-005 3.1 25 -0.2 1 0"
MALES = " 2 2000 2 1 1 12 12 45 0.3 -0.7 50 0.1 0.1 0 0 0.35 0.35 2e-005 2.9 0 0 0 0"
LOGISTIC_MATURITY = (0.119203, 0.5, 0.924142, 0.99593)
LIFE_HISTORY = {
    **{"linf": 60, "k": 0.2, "t0": -0.5, "m": 0.25},
    **{"lmat": 25, "lmat95": 39.7222, "lw_a": 1e-5, "lw_b": 3.1, "max_age": 12},
}


def time_series(*, areas=1, seasons=1):
    """Two fleets. In all, the dead catch of 2000 to 2003 is 15 to 18 tonnes, or 7 thousand fish."""
    parts = ("sel(B)", "dead(B)", "retain(B)", "sel(N)", "dead(N)", "retain(N)")
    names = [f"{part}:_{fleet}" for fleet in (1, 2) for part in parts]
    lines = [
        "TIME_SERIES report:16 BioSmry_age:_1",
        " ".join(["Area Yr Era Seas SpawnBio", *names]),
    ]
    eras = {1998: "VIRG", 1999: "INIT", 2004: "FORE"}
    for area, year, season in product(range(areas), range(1998, 2005), range(seasons)):
        amounts = (99, year - 1987, year - 1990, 9, 6, 5, 3, 2, 1, 2, 1, 1)
        values = " ".join(f"{amount / areas / seasons:g}" for amount in amounts)
        spawners = "_" if season else "500"
        lines.append(f"{area + 1} {year} {eras.get(year, 'TIME')} {season + 1} {spawners} {values}")
    return lines


DEAD_CATCH = {2000: 15, 2001: 16, 2002: 17, 2003: 18}
SPR = {2000: 0.8, 2001: 0.6, 2002: 0.4, 2003: 0.25}
SPR_SERIES = [
    *["SPR_SERIES report:17 uses_R0= 100", "#NOTE: SPR is by year", "SPR_report_basis: 4 # 1-SPR"],
    "Yr Era SSBfished/R SPR SPR_report Tot_Exploit",
    *[f"{year} TIME 3 {spr} _ {(year - 1999) / 20}" for year, spr in (SPR | {2004: 0.1}).items()],
]


def biology_at_age(*curves, m=lambda age: 0.25):
    """One function of age for each sex. The plus group is longer than its curve."""
    rows = [
        f"1 {sex} {age} {m(age)} {curve(age) + 5 * (age == 12):.6g} 1 1"
        for sex, curve in enumerate(curves, 1)
        for age in range(13)
    ]
    return ["Biology_at_age_in_endyr", "Seas Sex int_Age M Len_Beg Len_Mat Age_Mat", *rows]


def report(
    *,
    basis="_abs_F;_with_F=Exploit(bio)",
    prefix="",
    maturity=LOGISTIC_MATURITY,
    omit=(),
    **replaced,
):
    """`replaced` gives other lines for a section, or the lines of a further one."""
    sizes = (15, 25, 37.5, 52.5)
    sections = {
        "contents": ["#V3.30", "Y DERIVED_QUANTITIES report:6", "Y Growth_Parameters report:45"],
        "definitions": ["DEFINITIONS", "fleet_names: Trawl Line Survey", prefix],
        "derived": [
            *["DERIVED_QUANTITIES", f"F_report_basis: {basis}", " Label Value StdDev"],
            *[f" F_{2000 + i} {f} 0.01" for i, f in enumerate((0.1, 0.2, 0.3, 0.4, 0.9))],
        ],
        "references": [" Fstd_Btgt 0.4 0", " Fstd_SPRtgt 0.2 0", " Fstd_MSY 0.5 0"],
        "series": ["TIME_SERIES", "Area Yr Era Seas", "1 2003 TIME 1", "1 2004 FORE 1"],
        "biology": [
            *["BIOLOGY 2 4 12 1", "GP Bin Low Mean_Size Mat_len"],
            *[f"1 {i + 1} 0 {sizes[i]} {share}" for i, share in enumerate(maturity)],
        ],
        "growth": ["Growth_Parameters", GROWTH_HEADER, FEMALES, MALES],
        "ages": [
            *["Biology_at_age_in_endyr", "Seas Sex int_Age Len_Beg Age_Mat"],
            *["1 1 0 10 0", "1 1 1 20 0.25", "1 1 2 32 0.75", "1 1 3 40 1", "1 2 0 10 -1"],
        ],
    }
    sections |= replaced
    return "".join("\n".join(lines) + "\n\n" for key, lines in sections.items() if key not in omit)


RDAT = """### Made up. Read it with x=dget('bam.rdat')
structure(list(
info = structure(list(title = "A \\"made-up\\" stock # 1", units.length = "mm"),
.Names = c("title", "units.length"))
, parms = list(styr = 2000, endyr = 2002L, M.constant = 2.000000e-01, Linf = 600, K = .2,
t0 = -5.0e-01, wgt.a = 1e-08, wgt.b = 3, Fmsy = 0.25, F30 = 0.5, grad = -nan(ind))
, comp.mats = list(
lcomp.rHB.ob = structure(c(0.5, 0, 0.5, 0.3, 0, 0.3, 0, 0), .Dim = c(2L, 4L),
.Dimnames = list(c("2000", "2002"), c("200", "230", "260", "290"))),
lcomp.cHL.ob = structure(c(0, 0, 1, 0), dim = c(1, 4),
dimnames = list("2002", c("200", "230", "260", "290"))))
, t.series = structure(list(year = 2000:2003,
F.full = c(0.1, 0.2, 0.5, NA), F.Fmsy = c(0.4, 0.8, 2, NA), F.F30.ratio = c(0.2, 0.4, 1, NA),
U.rHB.ob = c(1.5, -99999, 0.5, 7),
L.rHB.ob = c(NA, 4, 6, NA), L.rHB.pr = c(NA, 4.1, 6.1, NA),
L.cHL.ob = c(1, 2, 3, NA), L.cHL.pr = c(1.1, 2.1, 3.1, NA),
lcomp.rHB.n = c(2, -99999, 4, NA), lcomp.rHB.nfish = c(10, -99999, 30, NA),
lcomp.cHL.nfish = c(-99999, -99999, 5, NA)),
row.names = c(NA, -4L), class = "data.frame")
, LD.pr.tseries = list(L.rHB.knum = c(NA, 4.1, 6.1, NA), L.rHB.klb = c(NA, 9, 12, NA),
L.cHL.knum = c(1.1, 2.1, 3.1, NA), L.cHL.klb = c(3, 5, 7, NA))
, a.series = list(age = 1:4, length = c(150, 250, 350, 400), mat.female = c(0, 0.4, 0.8, 1),
M = c(0.4, 0.3, 0.2, 0.1))
### The end
), .Names = c("info", "parms", "comp.mats", "t.series", "LD.pr.tseries", "a.series"))
"""


def edited(text, old, new):
    assert old in text
    return text.replace(old, new)


def _matches(finding, code, values):
    return finding.code == code and {key: finding.values[key] for key in values} == values


def warned(files, code, **values):
    return any(_matches(warning, code, values) for warning in files.warnings)


def asked(files):
    return [doubt.text.code for doubt in files.doubts if doubt.question]


@contextmanager
def refused(code, where=None, **values):
    with pytest.raises(InputError) as caught:
        yield caught
    (problem,) = caught.value.problems
    assert _matches(problem, code, values), problem
    assert where in (None, problem.where)


def counts(files):
    return {year: list(rows["count"]) for year, rows in files.lengths.groupby("year")}


def by_year(table, column):
    return dict(zip(table["year"], table[column], strict=True))


def contents(files, *without):
    """All that a reader supplies but its remarks, in a form that can be compared."""
    values = {
        name: v for name, v in vars(files).items() if name not in ("notes", "doubts", *without)
    }
    for name in ("catches", "fleet_catches"):
        values |= {(name, measure): table for measure, table in values.pop(name, {}).items()}
    return {name: v.to_csv() if hasattr(v, "to_csv") else v for name, v in values.items()}


def without_comments(text):
    return "\n".join(line.partition("#")[0] for line in text.splitlines())
