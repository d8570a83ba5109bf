"""Where the workflow's own files are, in a checkout and in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_BUNDLED = PACKAGE / "bundled"
ROOT = _BUNDLED if _BUNDLED.is_dir() else PACKAGE.parent.parent
SNAKEFILE = ROOT / "Snakefile"
NOTEBOOKS = ROOT / "workflow" / "notebooks"
SIX_STOCKS = (
    "atl-cobia",
    "atl-king-mackerel",
    "gom-cobia",
    "gom-greater-amberjack",
    "gom-king-mackerel",
    "gom-spanish-mackerel",
)
