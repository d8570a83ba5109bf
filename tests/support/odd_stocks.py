"""Small simulated stock folders with any odd mixture of lengths, settings and tables."""

import json

import numpy as np
from hypothesis import strategies as st


def _maybe(*values):
    return st.sampled_from([*values, None])


def _known(values):
    return {key: value for key, value in values.items() if value is not None}


life_histories = st.fixed_dictionaries(
    {
        "linf": st.sampled_from([50, 30, 200]),
        "k": st.sampled_from([0.3, 0.03, 2.5]),
        "t0": _maybe(-0.5, -6, 2),
        "m": _maybe(0.3, 0.02, 4.9),
        "lmat": _maybe(20, 1, 29.9),
        "lw_b": _maybe(3, 1, 5),
        "max_age": _maybe(15, 1, 150),
    }
).map(_known)
settings = st.fixed_dictionaries(
    {
        "life_history": life_histories,
        "lc": st.sampled_from(["mode", "mode", "mode-midpoint", 0.1, 12, 29]),
        "size_limits": _maybe([{"from": 2001, "length": 14}], [{"from": 1900, "length": 29}]),
        "index": _maybe({"measure": "weight"}),
        "models": st.fixed_dictionaries(
            {
                "max_changes": st.integers(0, 2),
                "criterion": st.sampled_from(["aic", "aicc"]),
                "index_error": st.sampled_from(["lognormal", "normal"]),
                "mleffort": st.fixed_dictionaries(
                    {"estimate_m": st.booleans(), "seasons": st.sampled_from([1, 4])}
                ),
            }
        ),
    }
).map(_known)


def _lengths(rng, layout, years, first, width, bins, decline, fish):
    share = decline ** np.arange(bins, dtype=float)
    midpoints = first + width * (np.arange(bins) + 0.5)
    counts = {year: rng.multinomial(fish, share / share.sum()) for year in years}
    if layout == "means":
        rows = (f"{year},{n @ midpoints / fish},{fish}" for year, n in counts.items())
        return ["year,mean_length,n", *rows]
    if layout == "records":
        rows = (f"{year},{x}" for year, n in counts.items() for x in midpoints.repeat(n))
        return ["year,length", *rows]
    rows = (f"{year},{x},{n[i]}" for year, n in counts.items() for i, x in enumerate(midpoints))
    return ["year,length,count", *rows]


def _annual(rng, name, years, shape):
    values = {
        "noisy": rng.lognormal(0, 0.4, len(years)),
        "level": np.ones(len(years)),
        "with zeros": rng.integers(0, 2, len(years)),
    }[shape]
    return [f"year,{name}", *(f"{year},{value}" for year, value in zip(years, values, strict=True))]


@st.composite
def odd_stocks(draw):
    """The files of one folder, as name and text."""
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    spans = st.sampled_from(
        [range(2000, 2008), range(2000, 2001), range(2000, 2003), range(1998, 2020, 3)]
    )
    tables = {
        "lengths": _lengths(
            rng,
            layout=draw(st.sampled_from(["bins", "bins", "records", "means"])),
            years=draw(spans),
            first=draw(st.sampled_from([0, 10, 25])),
            width=draw(st.sampled_from([5, 0.5, 2])),
            bins=draw(st.sampled_from([6, 1, 2, 12])),
            decline=draw(st.sampled_from([0.6, 0.05, 1, 1.5])),
            fish=draw(st.sampled_from([120, 1, 8])),
        )
    }
    for name in ("index", "effort", "landings"):
        if shape := draw(_maybe("noisy", "level", "with zeros", None)):
            tables[name] = _annual(rng, name, draw(spans), shape)
    fixed = {"origin": "simulated", "length_unit": "cm", "uncertainty": {"draws": 2}}
    files = {f"{name}.csv": "\n".join(lines) + "\n" for name, lines in tables.items()}
    return {"stock.yaml": json.dumps(fixed | draw(settings)), **files}
