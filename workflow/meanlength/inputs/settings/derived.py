"""Life-history values that follow from others in stock.yaml."""

import math
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings

FROM_MAX_AGE = "from-max-age"
FROM_FILES = "assessment file"  # as the source of a setting
# Hamel and Cope (2022), Fisheries Research, doi:10.1016/j.fishres.2022.106477
M_TIMES_MAX_AGE = 5.40
LOG_SD_OF_M = 0.31
OFFER = f"If M is unknown, `m: {FROM_MAX_AGE}` takes it as {M_TIMES_MAX_AGE:.2f} / max_age."
_AGREEMENT = 0.02


@dataclass
class Derived:
    values: dict[str, dict[str, float | None]] = field(default_factory=dict)  # by section
    sources: dict[str, str] = field(default_factory=dict)  # by dotted key

    def set(self, section: str, key: str, value: float | None, source: str) -> None:
        self.values.setdefault(section, {})[key] = value
        self.sources[f"{section}.{key}"] = source


def _positive(value: Any) -> float | None:
    """An invalid value is reported with the rest of the settings."""
    try:
        return float(value) if 0 < float(value) < math.inf else None
    except (TypeError, ValueError):
        return None


def derive(
    values: dict[str, Any],
    file: str,
    findings: Findings,
    assessed: dict[str, Any],
    given: Collection[str],
) -> Derived:
    """`values` are a stock's merged settings, before they are validated.

    `assessed` are those of an assessment's files, and `given` the dotted keys of stock.yaml.
    """
    derived, life = Derived(), values.get("life_history")
    if not isinstance(life, dict):
        return derived
    k, m, mk = (_positive(life.get(key)) for key in ("k", "m", "mk"))
    if "".join(filter(str.isalpha, str(life.get("m")).lower())) == FROM_MAX_AGE.replace("-", ""):
        of_files = assessed.get("life_history", {})
        if "max_age" in of_files and "life_history.max_age" not in given:
            m = _m_of_assessment(of_files, file, findings)
            derived.set("life_history", "m", m, FROM_FILES)
        else:
            m = _m_from_max_age(life.get("max_age"), file, findings)
            derived.set("life_history", "m", m, "maximum age")
            doubt = values.get("uncertainty", {})
            if isinstance(doubt, dict) and "cv_m" not in doubt:
                derived.set("uncertainty", "cv_m", math.expm1(LOG_SD_OF_M**2) ** 0.5, "maximum age")
    if mk and k and m and not math.isclose(m / k, mk, rel_tol=_AGREEMENT):
        cause = Finding(
            "mk_differs_from_m_over_k", f"It is {mk:g}, but M over K is {m / k:.3g}.", ratio=m / k
        )
        findings.refuse(file, "key life_history.mk", cause, "Remove `mk`, or correct `k` or `m`.")
    elif mk and k and "m" not in life:
        derived.set("life_history", "m", round(mk * k, 9), "ratio M/K")
    elif mk and m and "k" not in life:
        derived.set("life_history", "k", round(m / mk, 9), "ratio M/K")
    return derived


def _m_of_assessment(life: dict[str, Any], file: str, findings: Findings) -> float | None:
    """An assessment's oldest age holds all older fish, and would give far too high an M."""
    age, m = life["max_age"], _positive(life.get("m"))
    fault = (
        f"`{FROM_MAX_AGE}` needs the age of the oldest fish, but the assessment's last age, "
        f"{age:g}, is a plus group."
    )
    remedy = "Give the age of the oldest fish as `life_history.max_age`"
    if m is None:
        cause = Finding("m_needs_more_than_plus_group", fault, plus_group=age)
        findings.refuse(file, "key life_history.m", cause, f"{remedy}, or give a number for `m`.")
    else:
        text = f"{file}: {fault} The assessment's own M, {m:g}, is used. {remedy}, or remove `m`."
        findings.ask(Finding("m_of_assessment_for_max_age", text, plus_group=age, m=m))
    return m


def _m_from_max_age(max_age: Any, file: str, findings: Findings) -> float | None:
    if max_age is None:
        cause = Finding("m_needs_max_age", f"`{FROM_MAX_AGE}` needs the maximum age.")
        findings.refuse(file, "key life_history.m", cause, "Add `life_history.max_age`.")
    if not (age := _positive(max_age)):
        return None
    findings.notes.append(
        f"M is {M_TIMES_MAX_AGE:.2f} divided by the maximum age of {age:g}, which is "
        f"{M_TIMES_MAX_AGE / age:.3g} per year (Hamel and Cope 2022)."
    )
    return round(M_TIMES_MAX_AGE / age, 9)
