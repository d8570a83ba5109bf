"""The growth, natural mortality and maturity of a BAM run."""

import numpy as np
import pandas as pd

from meanlength.inputs.bam.output import BamOutput
from meanlength.inputs.biology import fished_ages, maturity_lengths
from meanlength.inputs.remarks import GROWTH, MATURITY, MORTALITY, Remarks

_PARAMETERS = {"linf": "Linf", "k": "K", "t0": "t0", "lw_a": "wgt.a", "lw_b": "wgt.b"}
# In order of preference. Where maturity changes over time, the file has the last year's.
_MATURITY_NAMES = (
    r"mat\.female",
    r"mat(?:urity)?[._](?:f|fem|female)(?:[._].*)?",
    r"mat(?:ure|urity)?(?:[._]endyr)?",
)
_SEXES = ("f", "m", "fem", "female", "male")
# M.constant is often rounded to two digits, so it may just miss the M of the oldest age.
_M_ROUNDING = 0.05


def life_history(
    output: BamOutput,
    fleets: list[str],
    lengths: pd.DataFrame | None,
    unit: str | None,
    remarks: Remarks,
) -> dict[str, float]:
    found = {key: output.parameter(name) for key, name in _PARAMETERS.items()}
    found["m"] = _natural_mortality(output, lengths, remarks)
    ages = output.at_age("age")
    if len(ages) and np.isfinite(ages).all():
        found["max_age"] = int(ages.max())
    found |= _maturity(output, unit, remarks)
    _warn_of_other_curves(output, fleets, remarks)
    return {key: value for key, value in found.items() if value is not None and np.isfinite(value)}


def _natural_mortality(
    output: BamOutput, lengths: pd.DataFrame | None, remarks: Remarks
) -> float | None:
    """The constant sets only a threshold of biomass. The model itself uses M at age."""
    constant = output.parameter("M.constant", "M.msst")
    at_age, length = output.at_age("M"), output.at_age("length")
    if not len(at_age) or not (at_age > 0).all():
        return constant
    low, high = at_age.min(), at_age.max()
    if constant is not None and low * (1 - _M_ROUNDING) <= constant <= high * (1 + _M_ROUNDING):
        if low < high:
            remarks.note(
                f"M varies with age in the assessment; its constant, {constant:g}, is taken"
            )
        return constant
    if constant is None and low == high:
        return float(low)
    known = len(length) == len(at_age) and np.isfinite(length).all()
    mean = float(f"{at_age[fished_ages(length, lengths) if known else slice(None)].mean():.4g}")
    cause = "it has no constant M"
    if constant is not None:
        cause = f"its constant M, {constant:g}, lies outside the M at age that the model used"
    remarks.warn(
        f"{cause}, so the mean M of the fished ages, {mean:g}, is taken unless `life_history.m` "
        "is set",
        MORTALITY,
    )
    return mean


def _maturity(output: BamOutput, unit: str | None, remarks: Remarks) -> dict[str, float]:
    length = output.at_age("length")
    for name in (name for form in _MATURITY_NAMES for name in output.names("a.series", form)):
        mature = output.at_age(name)
        # An ogive by whole ages cannot place a length more finely than a millimetre.
        if len(mature) == len(length) and (
            found := maturity_lengths(length, mature, decimals=0 if unit == "mm" else 1)
        ):
            remarks.note(f"lmat is interpolated in {name}")
            return found
    remarks.warn("it gives no length at maturity; set `life_history.lmat`", MATURITY)
    return {}


def _warn_of_other_curves(output: BamOutput, fleets: list[str], remarks: Remarks) -> None:
    """BAM may fit the lengths of landed fish with a curve of their own, such as Linf.L."""
    population = output.parameter("Linf"), output.parameter("K")
    unsampled = {*output.fleets(), *output.indices()} - set(fleets)
    curves = []
    for name in output.names("parms", r"Linf[._].+"):
        suffix = name.removeprefix("Linf")
        linf, k = output.parameter(name), output.parameter(f"K{suffix}")
        irrelevant = suffix[1:].lower() in _SEXES or suffix[1:] in unsampled
        if linf and k and (linf, k) != population and not irrelevant:
            curves.append(f"{name} {linf:g} with K{suffix} {k:g}")
    if curves:
        remarks.warn(
            f"it has a second growth curve for the fishery ({'; '.join(curves)}); the population's "
            "curve is taken unless `life_history.linf` and `life_history.k` are set",
            GROWTH,
        )
