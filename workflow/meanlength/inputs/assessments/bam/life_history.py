"""The growth, natural mortality and maturity of a BAM run."""

import re

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.assessments.bam.output import BamOutput
from meanlength.inputs.assessments.biology import (
    Biology,
    curve_of_fished_ages,
    fished_ages,
    maturity_lengths,
)
from meanlength.inputs.assessments.remarks import GROWTH, MATURITY, MORTALITY, Remarks

_CURVE = {"linf": "Linf", "k": "K", "t0": "t0"}
_WEIGHT = {"lw_a": ("wgt.a", "wgtpar.a"), "lw_b": ("wgt.b", "wgtpar.b")}
_FEMALE, _MALE = r"[._](?:[fF]|fem|female)", r"[._](?:[mM]|male)"
# In order of preference. Where maturity changes over time, the file has the last year's.
_MATURITY_NAMES = (
    r"mat\.female",
    rf"mat(?:urity)?{_FEMALE}(?:[._].*)?",
    r"mat(?:ure|urity)?(?:[._]endyr)?",
)
# M.constant is often rounded to two digits, so it may just miss the M of the oldest age.
_M_ROUNDING = 0.05


def life_history(
    output: BamOutput,
    fleets: list[str],
    lengths: pd.DataFrame | None,
    unit: str | None,
    remarks: Remarks,
) -> Biology:
    males: dict[str, float] = {}
    found, fitted = _curve(output, ""), False
    if not found and (found := _curve(output, _FEMALE)):
        males = _curve(output, _MALE)
        remarks.note("it has a growth curve for each sex, and the life history is the females'")
    ages, length = output.at_age("age"), _schedule(output, "length")
    # BAM gives length at the middle of the year.
    by_age = pd.Series(length, index=ages + 0.5) if len(ages) == len(length) else pd.Series()
    if not found and (curve := curve_of_fished_ages(by_age, lengths)):
        found, fitted = dict(curve.parameters), True
        remarks.warn(
            Finding(
                "bam_growth_fitted",
                f"it has no Linf, so a von Bertalanffy curve was fitted to its {curve}",
                misfit=curve.misfit,
            ),
            GROWTH,
        )
    others = {key: output.parameter(*names) for key, names in _WEIGHT.items()}
    others["m"] = _natural_mortality(output, lengths, remarks)
    if len(ages) and np.isfinite(ages).all():
        others["max_age"] = int(ages.max())
    found |= {key: value for key, value in others.items() if value is not None}
    found |= _maturity(output, unit, remarks)
    _warn_of_other_curves(output, fleets, remarks)
    return Biology.of_sexes(found, males, fitted_growth=fitted)


def _curve(output: BamOutput, suffix: str) -> dict[str, float]:
    names = {key: output.names("parms", name + suffix) for key, name in _CURVE.items()}
    values = {key: output.parameter(*spellings) for key, spellings in names.items()}
    found = {key: value for key, value in values.items() if value is not None}
    return found if found.keys() - {"t0"} else {}


def _schedule(output: BamOutput, name: str) -> np.ndarray:
    """A column by age: the population's, or else the females' or the last year's."""
    others = output.names("a.series", rf"{name}(?:{_FEMALE})?(?:[._]endyr)?")
    return output.at_age(min(others, key=len, default=name))


def _natural_mortality(
    output: BamOutput, lengths: pd.DataFrame | None, remarks: Remarks
) -> float | None:
    """The constant sets only a threshold of biomass. The model itself uses M at age."""
    constant = output.parameter("M.constant", "M.msst")
    if constant is None and len(output.column("parms", "M")) == 1:  # as older files name it
        constant = output.parameter("M")
    at_age, length = _schedule(output, "M"), _schedule(output, "length")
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
        Finding(
            "bam_m_of_fished_ages",
            f"{cause}, so the mean M of the fished ages, {mean:g}, is taken unless "
            "`life_history.m` is set",
            m=mean,
            constant=constant,
        ),
        MORTALITY,
    )
    return mean


def _maturity(output: BamOutput, unit: str | None, remarks: Remarks) -> dict[str, float]:
    length = _schedule(output, "length")
    for name in (name for form in _MATURITY_NAMES for name in output.names("a.series", form)):
        mature = output.at_age(name)
        # An ogive by whole ages cannot place a length more finely than a millimetre.
        if len(mature) == len(length) and (
            found := maturity_lengths(length, mature, decimals=0 if unit == "mm" else 1)
        ):
            remarks.note(f"lmat is interpolated in {name}")
            return found
    remarks.warn(
        Finding("bam_no_maturity", "it gives no length at maturity; set `life_history.lmat`"),
        MATURITY,
    )
    return {}


def _warn_of_other_curves(output: BamOutput, fleets: list[str], remarks: Remarks) -> None:
    """BAM may fit the lengths of landed fish with a curve of their own, such as Linf.L."""
    population = output.parameter("Linf"), output.parameter("K")
    unsampled = {*output.fleets(), *output.indices()} - set(fleets)
    curves = []
    for name in output.names("parms", r"Linf[._].+"):
        suffix = name.removeprefix("Linf")
        linf, k = output.parameter(name), output.parameter(f"K{suffix}")
        irrelevant = re.fullmatch(f"{_FEMALE}|{_MALE}", suffix) or suffix[1:] in unsampled
        if linf and k and (linf, k) != population and not irrelevant:
            curves.append(f"{name} {linf:g} with K{suffix} {k:g}")
    if curves:
        remarks.ask(
            Finding(
                "bam_second_growth_curve",
                f"it has a second growth curve for the fishery ({'; '.join(curves)}); the "
                "population's curve is taken unless `life_history.linf` and `life_history.k` are "
                "set",
                curves=curves,
            ),
            GROWTH,
        )
