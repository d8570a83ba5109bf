"""A fleet's lengths, catch and index belong together only if they have one name."""

import pandas as pd

from meanlength.finding import Finding
from meanlength.inputs.findings import Findings, listed, nearest, quoted
from meanlength.inputs.tables.names import fleet_key

_TABLES = {"fleet_lengths": "lengths", "fleet_catches": "catch", "indices": "index"}
_ALIKE = 0.8


def in_one_spelling(parts: dict[str, pd.DataFrame], own: set[str]) -> dict[str, pd.DataFrame]:
    """`Hand line` in one of the user's `own` tables becomes the `handline` of another table."""
    first: dict[str, str] = {}
    spelt = {}
    for key in sorted(parts, key=lambda key: (_TABLES[key] in own, [*_TABLES].index(key))):
        names = parts[key]["fleet"].unique().tolist()
        plain = [fleet_key(name) for name in names]
        new = {
            name: first.setdefault(word, name)
            for name, word in zip(names, plain, strict=True)
            if plain.count(word) == 1
        }
        spelt[key] = parts[key]
        if _TABLES[key] in own and any(name != other for name, other in new.items()):
            renamed = parts[key].assign(fleet=parts[key]["fleet"].replace(new))
            spelt[key] = renamed.sort_values("fleet", kind="stable", ignore_index=True)
    return spelt


def as_in(table: pd.DataFrame, name: str) -> str:
    """The table's own spelling of a name."""
    names = sorted(table["fleet"].unique(), key=lambda own: own != name)
    return next((own for own in names if fleet_key(own) == fleet_key(name)), name)


def warn_of_unmatched(
    parts: dict[str, pd.DataFrame], own: set[str], origins: dict[str, str], findings: Findings
) -> None:
    """A fleet with lengths must have a catch. An index may stand alone, unless a name is close."""
    names = {_TABLES[key]: set(table["fleet"]) for key, table in parts.items()}
    lengths = parts.get("fleet_lengths")
    surveys = set() if lengths is None else set(lengths["fleet"][lengths["survey"]])
    for table, other in (("lengths", "catch"), ("index", "lengths"), ("index", "catch")):
        if not {table, other} <= names.keys() or not {table, other} & own:
            continue
        unused = sorted(names[other] - names[table])
        matched = surveys if table == "lengths" else names.get("lengths", set())
        for name in sorted(names[table] - names[other] - matched):
            near = nearest(name, unused, 0.6 if table == "lengths" else _ALIKE)
            if table == "index" and (not near or name in names.get("catch", ())):
                continue
            known = f"Its fleets are {listed(map(quoted, sorted(names[other])))}."
            sentence = (
                f"{origins[table]}: {quoted(name)} is not a fleet of the {other} table. "
                f"{f'Did you mean {quoted(near)}?' if near else known} "
                "Give a fleet the same name in every table."
            )
            if table == "lengths":
                sentence += " List any surveys under `lengths.surveys`."
            findings.warn(
                Finding("fleet_name_unmatched", sentence, name=name, table=table, nearest=near)
            )
