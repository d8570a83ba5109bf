"""Simulated stand-ins for the six stocks of Huynh (2017, chapter 5), which prints no series.

Life history, size limits, fleets and years are those of Tables 5.1-5.3. Lengths, index and
landings are drawn from the operating model, under rough outlines of the assessments' F.

Only the four stocks without real series are shipped. Lc is a bin edge here, although the
dissertation's values appear to be midpoints.
"""

import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from meanlength.models.per_recruit import f_at_spr
from meanlength.outputs.text import csv_text
from meanlength.simulation.operating_model import Fishery, observe, project

_LIFE_HISTORY = ("linf", "k", "t0", "m", "lmat", "lw_a", "lw_b", "max_age")
_THOUSANDS_OF_RECRUITS = 1000
_HEADER = """\
# SIMULATED. The tables in this folder are drawn from an operating model (`meanlength simulate`).
# They say nothing about the real stock. Life history, size limits, fleet and years are those of
# Huynh (2017), Tables 5.1-5.3.
"""


@dataclass(frozen=True, kw_only=True)
class StandIn:
    id: str
    name: str
    species: str
    fleet: str
    life: tuple[float, ...]  # in the order of _LIFE_HISTORY
    lc: float
    bin_width: float
    size_limits: tuple[tuple[int, int, float], ...]
    first_index_year: int
    f_ratio: dict[int, float]  # F/F30%, linear in between; its ends are those of the lengths

    @property
    def life_history(self) -> dict[str, float]:
        return dict(zip(_LIFE_HISTORY, self.life, strict=True))

    @property
    def years(self) -> np.ndarray:
        return np.arange(min(self.f_ratio), max(self.f_ratio) + 1)

    @property
    def f_reference(self) -> float:
        linf, k, t0, m, lmat, _, lw_b, max_age = self.life
        f = f_at_spr(
            linf=linf, k=k, t0=t0, m=m, lc=self.lc, lmat=lmat, lw_b=lw_b, max_age=int(max_age)
        )
        if f is None:
            raise ValueError(f"{self.id} has no F30%.")
        return round(f, 4)


_COBIA_LIMITS = ((1985, 2011, 83.8),)
_KING_MACKEREL_LIMITS = ((1990, 1991, 30.5), (1992, 1999, 50.8), (2000, 2012, 61.0))
SIX_STOCKS = (
    StandIn(
        id="gom-greater-amberjack",
        name="Greater amberjack, Gulf of Mexico",
        species="Seriola dumerili",
        fleet="Charter/Private",
        life=(143.6, 0.18, -0.95, 0.28, 90, 7.0e-5, 2.63, 15),
        lc=77.5,
        bin_width=5,
        size_limits=((1990, 2007, 71.1), (2008, 2012, 76.2)),
        first_index_year=1986,
        f_ratio={1981: 1.1, 1990: 2.5, 1995: 2.4, 2005: 1.9, 2012: 1.2},
    ),
    StandIn(
        id="gom-spanish-mackerel",
        name="Spanish mackerel, Gulf of Mexico",
        species="Scomberomorus maculatus",
        fleet="Recreational",
        life=(56.0, 0.61, -0.5, 0.38, 31, 1.5e-5, 2.86, 11),
        lc=39,
        bin_width=2,
        size_limits=((1993, 2011, 30.5),),
        first_index_year=1981,
        f_ratio={1981: 0.9, 1990: 1.1, 2000: 0.9, 2011: 0.4},
    ),
    StandIn(
        id="gom-cobia",
        name="Cobia, Gulf of Mexico",
        species="Rachycentron canadum",
        fleet="Recreational",
        life=(128.1, 0.42, -0.53, 0.38, 70, 9.6e-6, 3.03, 11),
        lc=88,
        bin_width=3,
        size_limits=_COBIA_LIMITS,
        first_index_year=1986,
        f_ratio={1979: 0.7, 1985: 1.1, 1990: 1.1, 1995: 0.8, 2011: 0.6},
    ),
    StandIn(
        id="atl-cobia",
        name="Cobia, US Atlantic",
        species="Rachycentron canadum",
        fleet="Recreational",
        life=(132.4, 0.27, -0.47, 0.26, 70, 2.0e-9, 3.28, 16),
        lc=95,
        bin_width=3,
        size_limits=_COBIA_LIMITS,
        first_index_year=1985,
        f_ratio={1982: 0.3, 2000: 0.4, 2011: 0.6},
    ),
    StandIn(
        id="gom-king-mackerel",
        name="King mackerel, Gulf of Mexico",
        species="Scomberomorus cavalla",
        fleet="Headboat",
        life=(128.9, 0.12, -4.08, 0.17, 58, 7.3e-6, 3.01, 24),
        lc=80,
        bin_width=5,
        size_limits=_KING_MACKEREL_LIMITS,
        first_index_year=1986,
        f_ratio={1985: 0.5, 1995: 0.9, 2005: 0.4, 2012: 0.4},
    ),
    StandIn(
        id="atl-king-mackerel",
        name="King mackerel, US Atlantic",
        species="Scomberomorus cavalla",
        fleet="Headboat",
        life=(121.1, 0.15, -3.73, 0.16, 58, 7.3e-6, 3.01, 26),
        lc=80,
        bin_width=5,
        size_limits=_KING_MACKEREL_LIMITS,
        first_index_year=1980,
        f_ratio={1978: 0.7, 1995: 1.1, 2005: 0.8, 2012: 0.4},
    ),
)


def fishery_of(stock: StandIn) -> Fishery:
    """Selection is 95% at Lc, which is a bin edge, so the bin that starts there is the fullest."""
    life, years, width = stock.life_history, stock.years, stock.bin_width
    ratio = np.interp(years, list(stock.f_ratio), list(stock.f_ratio.values()))
    size_limit = np.zeros(len(years))
    for first, last, length in stock.size_limits:
        size_limit[(years >= first) & (years <= last)] = length
    bins_above = int((1.2 * life["linf"] - stock.lc) / width)
    return Fishery(
        linf=life["linf"],
        k=life["k"],
        t0=life["t0"],
        m=life["m"],
        max_age=int(life["max_age"]),
        l50=stock.lc - 0.6 * width,
        l95=stock.lc,
        f=(ratio * stock.f_reference).round(6),
        size_limit=size_limit,
        edges=stock.lc + width * np.arange(-4, bins_above + 1),
    )


def _stock_yaml(stock: StandIn) -> str:
    settings = {
        "name": stock.name,
        "species": stock.species,
        "origin": "simulated",
        "source": f"Simulated stand-in for the {stock.fleet} fleet",
        "length_unit": "cm",
        "life_history": stock.life_history,
        "lc": "mode",
        "size_limits": [
            {"from": first, "to": last, "length": length}
            for first, last, length in stock.size_limits
        ],
        "lengths": {"bins": "midpoint", "fleet": stock.fleet},
        "index": {"measure": "number"},
        "assessment": {"model": "simulated truth", "f_reference": stock.f_reference},
        "models": {"mleffort": {"seasons": 12}},
    }
    return _HEADER + yaml.safe_dump(settings, sort_keys=False, default_flow_style=None, width=200)


def stock_files(stock: StandIn) -> dict[str, str]:
    """The text of each file in a stand-in's folder."""
    # The seed follows from the id alone, so there is none to choose. numpy promises never to
    # change the stream of RandomState, and makes no such promise for its newer generators.
    random = np.random.RandomState(zlib.crc32(stock.id.encode()))
    fishery = fishery_of(stock)
    seen = observe(fishery, project(fishery, random), random)
    years, indexed = stock.years, stock.years >= stock.first_index_year
    midpoints = [f"{edge + stock.bin_width / 2:g}" for edge in fishery.edges[:-1]]
    index = seen.index[indexed] / seen.index[indexed].mean()
    tables = {
        "lengths": {"year": years, **dict(zip(midpoints, seen.catch_at_length.T, strict=True))},
        "index": {"year": years[indexed], "index": index.round(3)},
        "landings": {"year": years, "landings": (_THOUSANDS_OF_RECRUITS * seen.landings).round(1)},
        "assessment": {"year": years, "f": fishery.f},
    }
    files = {f"{name}.csv": csv_text(pd.DataFrame(table)) for name, table in tables.items()}
    return {"stock.yaml": _stock_yaml(stock), **files}


def write_six_stocks(folder: Path) -> None:
    """Write each stand-in to a new folder, `folder/<id>`. One that exists is never written into."""
    for stock in SIX_STOCKS:
        (folder / stock.id).mkdir(parents=True)
        for name, text in stock_files(stock).items():
            (folder / stock.id / name).write_bytes(text.encode())
