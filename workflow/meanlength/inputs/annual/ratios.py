"""The assessment's F over its reference point, and which point that is."""

import numpy as np
import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.settings.schema import Settings

_AGREEMENT = 0.02


def with_ratios(
    table: pd.DataFrame, reference: float | None, supplier: str | None, *, from_table: bool
) -> tuple[pd.DataFrame, Finding | None]:
    """The table and any doubt of it. `supplier` is the file that gave `reference`, if one did."""
    stated = reference is not None and supplier is None
    ratios = table["f"] / (reference or np.nan)
    doubt = None
    if stated and ratios.isna().all():
        gives = "only ratios" if table["f_ratio"].notna().any() else "no F"
        doubt = Finding(
            "f_reference_unused", f"It gives {gives}, so assessment.f_reference is not used."
        )
    elif stated and not from_table:
        table = table.assign(f_ratio=ratios)
    elif from_table and ((ratios - table["f_ratio"]).abs() > _AGREEMENT * ratios).any():
        doubt = Finding(
            "f_ratio_disagrees",
            "The column f_ratio is used, but it differs from f divided by assessment.f_reference.",
        )
    elif from_table and supplier and (table["f_ratio"].isna() & ratios.notna()).any():
        doubt = Finding(
            "f_reference_borrowed",
            f"Its F is divided by {reference:g}, from {supplier}. If the table has a different "
            "measure of F, set assessment.f_reference.",
        )
    table = table.assign(f_ratio=table["f_ratio"].fillna(ratios))
    if table["f_ratio"].isna().all() and table["f"].notna().any():
        doubt = Finding(
            "f_without_reference",
            "F has no reference point, so it gives no status. Set assessment.f_reference.",
        )
    return table, doubt


def basis_of_judgement(table: pd.DataFrame | None, settings: Settings) -> list[str]:
    """A note of the assessment's reference point beside the models', if it has one."""
    if table is None or table["f_ratio"].isna().all():
        return []
    own = settings.assessment
    name = own.reference_name or "an unnamed reference point"
    # A table's own ratios need not be to the reference point of the assessment's files.
    divided = table["f"] / (own.f_reference or np.nan)
    if np.isclose(divided, table["f_ratio"], rtol=_AGREEMENT).any():
        name += f" (F = {own.f_reference:g})"
    spr = f"is {100 * own.spr_target:.3g}%" if own.spr_target else "is not known"
    return [
        f"The assessment is judged by {name}, at which its SPR {spr}. "
        f"The models are judged by an SPR of {100 * settings.reference.spr:.3g}%."
    ]
