"""What an assessment's files supply, fitted to the rest of stock.yaml."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, get_args

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import AssessmentFiles, Measure
from meanlength.inputs.assessments.remarks import GROWTH, Doubt, own_table
from meanlength.inputs.findings import Findings
from meanlength.inputs.settings.schema import Male
from meanlength.inputs.settings.validation import flatten, validate
from meanlength.inputs.settings.vocabulary import MILLIMETRES


def adapted(held: AssessmentFiles, own: dict[str, Any]) -> AssessmentFiles:
    """`own` are the values of stock.yaml, before they are validated."""
    held = _in_unit(_with_sound_males(held), own.get("length_unit"))
    measure, indices = flatten(own).get("index.measure"), held.all_indices
    if indices is None or measure not in get_args(Measure):
        return held
    measures = indices["measure"].mask(indices["fleet"] == held.main_index, measure)
    return replace(held, all_indices=indices.assign(measure=measures))


def _with_sound_males(held: AssessmentFiles) -> AssessmentFiles:
    """The females' values are enough to run on, so the males' never stop a stock."""
    if validate(held.male, Male, "", Findings()) is not None:
        return held
    values = ", ".join(f"{key} {value:g}" for key, value in held.male.items())
    doubt = Doubt(
        Finding(
            "assessment_males_implausible",
            f"The males' life history in the {held.model} files ({values}) is not plausible, so "
            "the females' values are used for both sexes. Set `life_history.male`.",
            male=dict(held.male),
        ),
        tuple((f"life_history.male.{key}",) for key in Male.model_fields),
    )
    return replace(held, male={}, doubts=(*held.doubts, doubt))


def _in_unit(held: AssessmentFiles, unit: Any) -> AssessmentFiles:
    """Everything that the files hold, converted to the stock's unit of length."""
    if not isinstance(unit, str) or unit not in MILLIMETRES or held.length_unit in (None, unit):
        return held
    assert held.length_unit is not None
    factor = MILLIMETRES[held.length_unit] / MILLIMETRES[unit]
    life, male = (
        {
            key: round(value * factor, 9) if key in ("linf", "lmat", "lmat95") else value
            for key, value in values.items()
        }
        for values in (held.life_history, held.male)
    )
    if "lw_a" in life and 1 <= life.get("lw_b", 0) <= 5:
        life["lw_a"] /= factor ** life["lw_b"]
    lengths, by_fleet = (
        None if table is None else table.assign(length=(table["length"] * factor).round(9))
        for table in (held.lengths, held.fleet_lengths)
    )
    bins = None if held.bins is None else (held.bins * factor).round(9)
    warning = Finding(
        "assessment_lengths_converted",
        f"The {held.model} files are in {held.length_unit} and length_unit is {unit}, so their "
        f"lengths and growth were converted. Lengths in stock.yaml must be in {unit}.",
        unit=held.length_unit,
        to=unit,
    )
    doubts = (*held.doubts, Doubt(warning))
    return replace(
        held,
        life_history=life,
        male=male,
        lengths=lengths,
        fleet_lengths=by_fleet,
        bins=bins,
        doubts=doubts,
    )


def settings_in(held: AssessmentFiles, given: Collection[str]) -> dict[str, Any]:
    """The values that the files give for keys of stock.yaml. `given` is what the user gives."""
    life: dict[str, Any] = dict(held.life_history)
    if "life_history.lmat" in given:
        life.pop("lmat95", None)  # it belongs to the files' own lmat
    if held.fitted_growth and any(key in given for key in GROWTH):
        life.pop("t0", None)  # it belongs to the fitted curve
    if held.male:
        life["male"] = dict(held.male)
    values: dict[str, Any] = {"life_history": life, "assessment": {"model": held.model}}
    if held.length_unit:
        values["length_unit"] = held.length_unit
    if held.f_reference is not None:
        values["assessment"]["f_reference"] = held.f_reference
    if held.index is not None and held.index_measure and own_table("index")[0] not in given:
        values["index"] = {"measure": held.index_measure}
    return values
