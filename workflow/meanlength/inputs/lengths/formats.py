"""The tables of lengths that other tools define, known by their headers."""

import numpy as np

from meanlength.finding import Finding
from meanlength.inputs.tables import cells, names
from meanlength.inputs.tables.excerpts import MEDITS
from meanlength.inputs.tables.table import Table


def recognise(table: Table) -> np.ndarray:
    """Note the format and what follows from it, and give the rows that it counts as data."""
    own = {names.joined(text): at for at, text in enumerate(table.header.texts)}
    read = {name: names.joined(table.heading(at)) for name, at in table.header.columns.items()}
    if table.header.bins and names.is_stock_synthesis(table.header.texts):
        if "ageerr" in own:
            cause = Finding(
                "table_holds_ages",
                "This table has an `AgeErr` column, so it holds ages and not lengths.",
            )
            table.refuse_header(own["ageerr"], cause, "Use the file of lengths.")
        fitted = _ss_dl(table, own["fleet" if "fleet" in own else "fltsvy"])
        return fitted & ~_discards(table, own.get("part", own.get("partition")))
    # SS-DL finds its columns by their place, so its users may rename them.
    like_ss_dl = "nsamps" in own or ("fleet" in own and {"sex", "gender"} & own.keys())
    table.unsure_labels |= bool(table.header.bins and like_ss_dl)
    if table.turned:
        read["length"] = names.joined(table.captions[0])
    # The length classes of InterCatch, RDBES and ICCAT
    table.unsure_labels |= read.get("length") in ("ageorlength", "fmclassmeasured", "classfrq")
    if read.get("count") == "catchno":
        table.recognise("an LBB table", "`CatchNo` counts the fish of each length.")
    elif read.get("length") in ("lngtclass", "lngtclas") and not table.header.datras:
        table.recognise("DATRAS classes with no `LngtCode`", "`LngtClass` is a lower edge.")
        table.lower_edges = True
    elif read.get("count") in MEDITS["count"].split() and not table.header.datras:
        table.recognise("MEDITS classes with no length code", "Each class is a lower edge.")
        table.lower_edges = True
    elif table.turned and table.header.bins and not all(map(cells.is_plain_year, table.years)):
        name = "a column for each sampling date (TropFishR, ELEFAN)"
        table.recognise(name, "The dates of a year are added up.")
    return np.ones(len(table), dtype=bool)


def _ss_dl(table: Table, fleet: int) -> np.ndarray:
    table.recognise(
        "the SS-DL template",
        "`Nsamps` is the sample size, the labels are lower edges, and the last bin holds all "
        "larger fish.",
    )
    table.lower_edges = True
    labels = list(table.header.bins.values())
    table.bins_repeat = labels[: len(labels) // 2] == labels[len(labels) // 2 :]  # females, males
    # A minus sign is how users switch a row off.
    switches = {} if fleet in table.chosen else {"fleet": fleet}
    switches |= {"sample size": table.at("n")} if table.has("n") else {}
    fitted = np.ones(len(table), dtype=bool)
    for name, at in switches.items():
        if (off := table.columns[at].test(_is_negative)).any():
            table.remarks.append(f"Left out for a negative {name}: {table.lines(off)}.")
            fitted &= ~off
    return fitted


def _is_negative(text: str) -> bool:
    return bool(np.fmin(*cells.readings(cells.clean(text))) < 0)


def _discards(table: Table, part: int | None) -> np.ndarray:
    """Stock Synthesis marks the lengths of discards with a partition of 1."""
    if part is None or part in table.chosen:
        return np.zeros(len(table), dtype=bool)
    discards = table.columns[part].test(lambda text: cells.readings(cells.clean(text))[0] == 1)
    if discards.all():
        table.warn(
            Finding(
                "lengths_are_of_discards",
                "Every row has a partition of 1, so these are the lengths of discards.",
            )
        )
        return ~discards
    if discards.any():
        table.remarks.append(f"Left out as discards: {table.lines(discards)}.")
    return discards
