"""Which file of a stock's folder holds which table."""

from pathlib import Path

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, listed, nearest
from meanlength.inputs.tables.names import COLUMNS, rank
from meanlength.workspace import stock_file_names

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_OTHER_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods", ".numbers", ".rds", ".rdata", ".parquet")
SETTINGS_FILE = "stock.yaml"


def find_tables(
    workspace: Path,
    stock_id: str,
    named: set[str],
    elsewhere: dict[str, str | None],
    findings: Findings,
    of_catch: Findings,
) -> dict[str, str | None]:
    """Table -> its file, or None where it has one that cannot be used.

    `named` are the files that stock.yaml gives as an assessment's, and `elsewhere` those that it
    gives for tables. What is wrong with the catch table goes to `of_catch`.
    """
    folder = f"stocks/{stock_id}"
    files = [Path(name) for name in stock_file_names(workspace, stock_id) if name not in named]
    named_here = {file.name for file in files if f"{folder}/{file}" in elsewhere.values()}
    tables: dict[str, str | None] = dict(elsewhere)
    for table in COLUMNS:
        found = of_catch if table == "catch" else findings
        own = [file for file in files if file.stem.lower() == table]
        usable = [file for file in own if file.suffix.lower() in SUFFIXES]
        other = [file for file in own if file.suffix.lower() in _OTHER_SUFFIXES]
        if table in elsewhere:
            for file in own:
                if file.name not in named_here:
                    sentence = f"{folder}/{file} is not read: `{table}.file` names another."
                    findings.warn_unread(Finding("file_replaced", sentence, file=file.name))
            continue
        if len(usable) > 1:
            sentence = f"There are {len(usable)} files for the table `{table}`: {listed(usable)}."
            cause = Finding("table_files_several", sentence, table=table)
            found.refuse(folder, "", cause, "Keep one, and move or rename the rest.")
        elif other and not usable:
            cause = Finding(
                "table_file_type", f"Files of the type {other[0].suffix} cannot be read."
            )
            found.refuse(f"{folder}/{other[0]}", "", cause, "Save it as .xlsx or .csv.")
        if usable or other:
            tables[table] = f"{folder}/{usable[0]}" if len(usable) == 1 else None
    for file in files:
        if file.stem.lower() not in tables and file.name not in named_here:
            _warn_unread(folder, file, findings)
    for link in sorted((workspace / folder).iterdir()):
        if link.stem.lower() in COLUMNS and link.is_symlink() and not link.exists():
            tables[link.stem.lower()] = None
            found = of_catch if link.stem.lower() == "catch" else findings
            cause = Finding("table_link_broken", "This link leads nowhere.")
            found.refuse(f"{folder}/{link.name}", "", cause, "Repair the link.")
    return tables


def _warn_unread(folder: str, file: Path, findings: Findings) -> None:
    stem = file.name.partition(".")[0].lower()
    meant = nearest(stem, COLUMNS, 0.7) or next(
        (name for name in ("index", "landings", "effort") if rank(stem, name) is not None), None
    )
    suffix = file.suffix.lower()
    if suffix in (".yml", ".yaml") and file.name != SETTINGS_FILE:
        sentence = f"{folder}/{file} is not read; only {SETTINGS_FILE} is."
        findings.warn_unread(Finding("yaml_file_unread", sentence, file=file.name))
    elif suffix in (*SUFFIXES, *_OTHER_SUFFIXES) and (meant or suffix != ".txt"):
        hint = f"If it is the {meant}, name it {meant}{suffix}." if meant else ""
        sentence = f"{folder}/{file} is not read. {hint or f'Tables are named {listed(COLUMNS)}.'}"
        findings.warn_unread(Finding("table_file_unread", sentence, file=file.name, meant=meant))


def missing_settings(workspace: Path, stock_id: str) -> tuple[Finding, str]:
    """The cause and the remedy for a folder with no stock.yaml."""
    folder = workspace / "stocks" / stock_id
    files = stock_file_names(workspace, stock_id)
    cause = Finding("settings_file_absent", f"The folder has no {SETTINGS_FILE}.")
    if near := [name for name in files if name.lower().startswith(("stock.y", "stocks.y"))]:
        return cause, f"Rename {near[0]} to {SETTINGS_FILE}."
    if any(folder.glob(f"*/{SETTINGS_FILE}")):
        return cause, "Move the stock folders inside it up into stocks/."
    return cause, (
        f"Add one (`meanlength new {stock_id}` writes one to fill in), "
        "or move the folder out of stocks/."
    )
