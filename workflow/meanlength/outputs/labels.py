"""What models and statuses are called wherever a reader sees them."""

from meanlength.estimators import ESTIMATORS

MODELS = tuple(estimator.name for estimator in ESTIMATORS)
# Those whose statuses make one verdict, where they agree.
VERDICT_MODELS = tuple(estimator.name for estimator in ESTIMATORS if estimator.in_verdict)
COMBINED = "combined"  # the conclusion's own estimate
LBSPR = "lbspr"  # it gives an SPR, but no F, so it is not an estimator
# The estimates in spr.csv.
SPR_MODELS = (*MODELS, LBSPR, COMBINED)

LABELS = {
    **{estimator.name: estimator.label for estimator in ESTIMATORS},
    "assessment": "Assessment",
    LBSPR: "LB-SPR",
    COMBINED: "Conclusion",
    "constant": "Always 0.5",
    "length_sra": "Length-SRA",
    "equilibrium": "Equilibrium",
}

STATUS_LABELS = {
    "overfishing": "Overfishing",
    "not_overfishing": "Not overfishing",
    "undetermined": "Undetermined",
}


def model_label(model: str, *, simulated: bool = False) -> str:
    """`simulated` is for a stock whose assessment table holds an operating model's own F."""
    return "Simulated truth" if model == "assessment" and simulated else LABELS.get(model, model)


def check_label(check: str) -> str:
    """The name of a check as words: z_climbs_with_lc is Z climbs with Lc."""
    symbols = {"lc": "Lc", "linf": "Linf", "z": "Z"}
    words = " ".join(symbols.get(word, word) for word in check.split("_"))
    return words[:1].upper() + words[1:]


def reference_label(spr: float) -> str:
    """The name of the F that leaves this spawning potential ratio, such as F30%."""
    return f"F{100 * spr:g}%"
