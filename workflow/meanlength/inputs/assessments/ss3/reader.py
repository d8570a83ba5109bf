"""A Stock Synthesis run, reduced to one stock's lengths, index, landings, F and life history."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path
from typing import Literal

from meanlength.finding import Finding
from meanlength.inputs.assessments import choices
from meanlength.inputs.assessments import contents as shared
from meanlength.inputs.assessments.contents import AssessmentFiles
from meanlength.inputs.assessments.fleets import catches_by_fleet
from meanlength.inputs.assessments.remarks import MORTALITY, Remarks
from meanlength.inputs.assessments.ss3 import catch, estimates, observations
from meanlength.inputs.assessments.ss3.data_file import DataFile, parse_data_file
from meanlength.inputs.assessments.ss3.life_history import life_history
from meanlength.inputs.assessments.ss3.others import (
    all_indices,
    all_lengths,
    index_kinds,
    warn_of_main_index,
)
from meanlength.inputs.assessments.ss3.report import Report
from meanlength.inputs.assessments.text import read_text

_HEADING_CHARACTERS = 100_000
_DATA_REMEDY = (
    "Use the whole data file of a Stock Synthesis 3.24 or 3.30 run, or the copy that the run "
    "writes (data.ss_new or data_echo.ss_new)."
)
_REPORT_REMEDY = "Use the whole Report.sso of a finished run."


def read_ss3(
    data: Path,
    report: Path | None = None,
    *,
    fleets: Sequence[str] = (),
    index: str | None = None,
    sex: Literal["both", "female"] = "both",
    years: range = choices.ALL_YEARS,
    others: bool = True,
    names: tuple[str, str | None] | None = None,
) -> AssessmentFiles:
    """Read a run's files. `names` is what messages call the two. Mistakes raise InputError."""
    data_name, report_name = names or (data.name, None)
    remarks, females = Remarks(data_name), sex == "female"
    with shared.reading(data_name, _DATA_REMEDY):
        text = read_text(data)
        whole = parse_data_file(text)
        _warn_of_heading(text, remarks)
        _warn_of_structure(whole, remarks)
        files, chosen = _choose(whole, fleets, index, remarks)
        fitted = range(whole.first_year, whole.last_year + 1)
        used = choices.chosen_years(fitted, years, remarks)
        parsed = replace(whole, first_year=used[0], last_year=used[-1])
        files = _with_data(files, parsed, chosen, females, remarks)
        choices.require_lengths(files.lengths, chosen, years)
    last_name = (report_name or report.name) if report else data_name
    with shared.reading(last_name, _REPORT_REMEDY if report else _DATA_REMEDY):
        run = None
        if report:
            run = Report(read_text(report), remarks.about(last_name))
            fitted = _fitted_years(whole, run)
            used = range(used.start, min(used.stop, fitted.stop))
            files = _with_report(files, run, fitted, used, parsed.step)
        catches, parts = catch.dead_catch(parsed, run, used, remarks)
        catch.warn_of_multiplier(parsed, run, chosen, remarks)
        kinds = index_kinds(run)
        if index:
            warn_of_main_index(whole, index, kinds, remarks)
        if others:
            files = replace(
                files,
                fleet_lengths=all_lengths(parsed, run, chosen, females, remarks),
                fleet_catches=catches_by_fleet(parts, catches, remarks.about(last_name)),
                all_indices=all_indices(parsed, run, kinds, index, remarks),
            )
    doubts = tuple(dict.fromkeys(remarks.doubts))
    return replace(files, catches=catches, notes=tuple(remarks.notes), doubts=doubts)


def _warn_of_heading(text: str, remarks: Remarks) -> None:
    """Only a comment tells a file of made-up data from a real one, so it is only a warning."""
    lines = (line.strip() for line in text[:_HEADING_CHARACTERS].split("\n"))
    heading = "\n".join(takewhile(lambda line: line[:1] in ("", "#"), lines))
    if re.search(r"#_(?:expected.values|bootstrap.file)", heading, re.IGNORECASE):
        remarks.warn(
            Finding(
                "ss3_data_simulated",
                "its heading says that it is simulated by the model, not observed",
            )
        )


def _warn_of_structure(data: DataFile, remarks: Remarks) -> None:
    if data.step < 1:
        remarks.warn(
            Finding(
                "ss3_seasons_as_years",
                f"the model treats seasons as years: each of them lasts {12 * data.step:g} "
                "months. Every year, age and rate in the results uses that time step. The values "
                "in stock.yaml must use it too. A report's M is for a calendar year, so it is "
                f"multiplied by {data.step:g}. The assessment's F is as reported, so compare only "
                "its ratio to the reference point",
                months=12 * data.step,
            )
        )
    if data.predators:
        names = [data.names[fleet - 1] for fleet in data.predators]
        remarks.warn(
            Finding(
                "ss3_predators",
                f"the deaths caused by the predators {shared.listed(names)} are not included in "
                "the catch or in the report's base M; set `life_history.m` to the whole natural "
                "mortality",
                fleets=names,
            ),
            MORTALITY,
        )


def _choose(
    data: DataFile, fleets: Sequence[str], index: str | None, remarks: Remarks
) -> tuple[AssessmentFiles, list[str]]:
    with_lengths = observations.fleets_with_lengths(data)
    with_index = observations.fleets_with_index(data)
    remarks.note(
        f"read as Stock Synthesis {data.version} data, {data.first_year}-{data.last_year}; "
        f"its fleets are {shared.listed(data.names)}"
    )
    chosen = choices.choose_fleets(fleets, index, with_lengths, with_index, remarks)
    files = AssessmentFiles(
        model="Stock Synthesis",
        fleets=with_lengths,
        indices=with_index,
        life_history={"max_age": data.max_age},
        length_unit="cm",
        main_index=index,
    )
    return files, chosen


def _with_data(
    files: AssessmentFiles, data: DataFile, chosen: list[str], females: bool, remarks: Remarks
) -> AssessmentFiles:
    lengths, bins, females_only = observations.lengths(data, chosen, females, remarks)
    index_table, measure = observations.index(data, files.main_index, remarks)
    return replace(
        files,
        lengths=lengths,
        bins=bins,
        females_only=females_only,
        index=index_table,
        index_measure=measure,
        landings=observations.landings(data, chosen, remarks),
    )


def _fitted_years(data: DataFile, report: Report) -> range:
    last_year = report.last_year() or data.last_year
    if last_year != data.last_year:
        report.remarks.warn(
            Finding(
                "ss3_report_ends_in_other_year",
                f"its run ends in {last_year} and the data in {data.last_year}; check that both "
                "files are from one run",
                report=last_year,
                data=data.last_year,
            )
        )
    if absent := [fleet for fleet in data.names if not report.mentions(fleet)]:
        report.remarks.warn(
            Finding(
                "ss3_report_lacks_fleets",
                f"it never mentions {shared.listed(absent)}; check that both files are from one "
                "run",
                fleets=absent,
            )
        )
    return range(data.first_year, min(last_year, data.last_year) + 1)


def _with_report(
    files: AssessmentFiles, report: Report, fitted: range, used: range, step: float
) -> AssessmentFiles:
    assessment, reference = estimates.assessment(report, used)
    biology = life_history(report, fitted, step, files.lengths)
    if biology.females:
        apart = ", and `life_history.male` holds what differs in the males" if biology.males else ""
        report.remarks.note(f"the life history is the females'{apart}")
    return replace(
        files,
        assessment=assessment,
        reference=reference,
        life_history=biology.females | files.life_history,
        male=biology.males,
        fitted_growth=biology.fitted_growth,
    )
