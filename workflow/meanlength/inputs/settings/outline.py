"""The little of stock.yaml that decides which jobs there are. It is quick and never raises."""

import re
from dataclasses import dataclass
from pathlib import Path

from meanlength.errors import InputError
from meanlength.inputs.findings import Findings
from meanlength.inputs.pinned import is_placeholder
from meanlength.inputs.settings.yaml_file import read_yaml

# A complex's name becomes a folder's.
COMPLEX_NAME = re.compile(r"\w([\w .,()'&+-]{0,98}[\w)])?")


@dataclass(frozen=True)
class Outline:
    complex: str | None = None
    length_sra: bool = False
    pinned: tuple[tuple[str, str], ...] = ()  # url, sha256
    tables: tuple[str, ...] = ()  # the files that it names under `file`


def outline(folder: Path) -> Outline:
    """Whatever is invalid is left out here, and reported when the stock is read."""
    try:
        values = read_yaml(folder / "stock.yaml", "stock.yaml", Findings())
    except InputError:
        return Outline()
    name = values.get("complex")
    sources = [values[key] for key in ("ss3", "bam") if isinstance(values.get(key), dict)]
    files = [source.get(key) for source in sources for key in ("data", "report", "file")]
    pins = [
        (file["url"], file["sha256"].lower())
        for file in files
        if isinstance(file, dict)
        and isinstance(file.get("url"), str)
        and re.fullmatch("[0-9a-fA-F]{64}", str(file.get("sha256")))
        and not is_placeholder(file["sha256"])
    ]
    return Outline(
        complex=name if isinstance(name, str) and COMPLEX_NAME.fullmatch(name) else None,
        length_sra=isinstance(values.get("length_sra"), dict),
        pinned=tuple(dict.fromkeys(pins)),
        tables=tuple(
            block["file"]
            for block in values.values()
            if isinstance(block, dict) and isinstance(block.get("file"), str)
        ),
    )
