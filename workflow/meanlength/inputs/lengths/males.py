"""Whether males that differ from the females would mislead a model of one growth curve."""

import math

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings
from meanlength.inputs.lengths.tidy import Lengths
from meanlength.inputs.settings.draft import Draft
from meanlength.inputs.settings.schema import LifeHistory

TOLERATED_BIAS = 0.25
_USUAL_M_OVER_K = 1.5


def check_males(lengths: Lengths, file: str, draft: Draft, findings: Findings) -> None:
    life, lc = draft.settings.life_history, draft.settings.lc
    if life.male is None or not draft.knows("life_history.linf", "life_history.k"):
        return
    if isinstance(lc, str):
        if lengths.layout == "means":
            return
        lc = float(lengths.table.groupby("length")["count"].sum().idxmax())
    bias = pooling_bias(life, lc)
    if abs(bias) <= TOLERATED_BIAS:
        return
    remedy = "If the lengths are of females alone, remove `life_history.male`."
    if draft.settings.ss3:
        remedy = (
            "If the file gives the sexes separately, `ss3: {sex: female}` uses the females alone."
        )
    size = f"an F about {abs(bias):.0%} too {'high' if bias > 0 else 'low'}"
    if abs(bias) >= 1:
        size = "more than twice the true F" if bias > 0 else "no fishing at all"
    findings.warnings.append(
        Finding(
            "sexes_differ",
            f"{file}: The sexes grow differently or die at different rates, and the mean-length "
            f"models use the females' values for all fish. If F equals M, they would find {size}. "
            f"{remedy}",
            bias_of_f=bias,
        )
    )


def pooling_bias(life: LifeHistory, lc: float) -> float:
    """The relative error of a Beverton-Holt F from both sexes, at equilibrium with F = M."""
    if life.male is None or life.k is None or lc >= life.linf:
        return 0.0
    f = life.m or _USUAL_M_OVER_K * life.k
    females = (life.linf, life.k, life.t0 or 0.0, f)
    own = (life.male.linf, life.male.k, life.male.t0, life.male.m)
    males = tuple(
        same if value is None else value for value, same in zip(own, females, strict=True)
    )
    fish = excess = 0.0
    for linf, k, t0, m in (females, males):
        if linf > lc:
            age = max(t0 - math.log1p(-lc / linf) / k, 0)
            number = math.exp(-m * age) / (m + f)
            fish += number
            excess += number * (linf - lc) * k / (k + m + f)
    if not excess:
        return 0.0
    z = life.k * ((life.linf - lc) * fish / excess - 1)
    return (z - f) / f - 1
