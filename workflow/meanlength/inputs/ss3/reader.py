"""A Stock Synthesis run, reduced to one stock's lengths, index, landings, F and life history."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from meanlength.inputs import assessment_files as shared
from meanlength.inputs.assessment_files import AssessmentFiles, Remarks
from meanlength.inputs.ss3 import estimates, observations
from meanlength.inputs.ss3.data_file import DataFile, parse_data_file
from meanlength.inputs.ss3.report import Report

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
    names: tuple[str, str | None] | None = None,
) -> AssessmentFiles:
    """Read a run's files. `names` is what messages call the two. Mistakes raise InputError."""
    data_name, report_name = names or (data.name, None)
    with shared.reading(data_name, _DATA_REMEDY):
        text = shared.read_text(data)
        parsed = parse_data_file(text)
        files = _from_data(parsed, data_name, fleets, index, _remarks_on_heading(text))
    if report is None:
        return files
    report_name = report_name or report.name
    with shared.reading(report_name, _REPORT_REMEDY):
        return _with_report(files, parsed, Report(shared.read_text(report)), report_name)


def _remarks_on_heading(text: str) -> Remarks:
    """Only a comment tells a file of made-up data from a real one, so it is only a warning."""
    heading = re.match(r"(?:\s++|#[^\n]*+)*+", text)
    if heading and re.search(r"#_(?:expected.values|bootstrap.file)", heading[0], re.IGNORECASE):
        return Remarks(
            warnings=["its heading says that it is simulated by the model, not observed"]
        )
    return Remarks()


def _from_data(
    data: DataFile, name: str, fleets: Sequence[str], index: str | None, remarks: Remarks
) -> AssessmentFiles:
    with_lengths = observations.fleets_with_lengths(data)
    with_index = observations.fleets_with_index(data)
    remarks.notes.append(
        f"read as Stock Synthesis {data.version} data, {data.first_year}-{data.last_year}; "
        f"its fleets are {shared.listed(data.names)}"
    )
    chosen = shared.choose_fleets(name, fleets, index, with_lengths, with_index, remarks)
    lengths, bins = observations.lengths(data, chosen, remarks)
    index_table, measure = observations.index(data, index, remarks)
    return AssessmentFiles(
        model="Stock Synthesis",
        fleets=with_lengths,
        indices=with_index,
        life_history={"max_age": data.max_age},
        length_unit="cm",
        lengths=lengths,
        bins=bins,
        index=index_table,
        index_measure=measure,
        landings=observations.landings(data, chosen, remarks),
        notes=shared.sentences(name, remarks.notes),
        warnings=shared.sentences(name, remarks.warnings),
    )


def _with_report(
    files: AssessmentFiles, data: DataFile, report: Report, name: str
) -> AssessmentFiles:
    remarks = Remarks()
    last_year = report.last_year() or data.last_year
    if last_year != data.last_year:
        remarks.warnings.append(
            f"its run ends in {last_year} and the data in {data.last_year}; check that both "
            "files are from one run"
        )
    if absent := [fleet for fleet in data.names if not report.mentions(fleet)]:
        remarks.warnings.append(
            f"it never mentions {shared.listed(absent)}; check that both files are from one run"
        )
    assessment, reference = estimates.fishing_mortality(
        report, min(last_year, data.last_year), remarks
    )
    return replace(
        files,
        assessment=assessment,
        f_reference=reference,
        life_history=estimates.life_history(report, remarks) | files.life_history,
        notes=files.notes + shared.sentences(name, remarks.notes),
        warnings=files.warnings + shared.sentences(name, remarks.warnings),
    )
