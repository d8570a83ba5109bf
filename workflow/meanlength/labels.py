"""What models and statuses are called wherever a reader sees them."""

MODELS = ("ml", "mlcr", "mleffort")

LABELS = {
    "ml": "ML",
    "mlcr": "MLCR",
    "mleffort": "MLeffort",
    "assessment": "Assessment",
    "length_sra": "Length-SRA",
    "equilibrium": "Equilibrium",
}

STATUS_LABELS = {
    "overfishing": "Overfishing",
    "not_overfishing": "Not overfishing",
    "undetermined": "Undetermined",
}


def model_label(model: str, *, simulated: bool = False) -> str:
    """A simulated stock has no accepted assessment: its table holds the true F."""
    if model == "assessment" and simulated:
        return "Simulated truth"
    return LABELS.get(model, model)
