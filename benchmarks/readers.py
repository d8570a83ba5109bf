"""Reading simulated length records, beside a bare pandas.read_csv that checks nothing.

Each reading is a fresh process, so its time and peak memory include the imports.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

OURS = "from meanlength.inputs import stock\n"
OURS += "n = stock.read_stock(here, 's').lengths['count'].sum()"
PLAIN = "import pandas; n = len(pandas.read_csv(here / 'stocks/s/lengths.csv', **options))"
PROGRAM = """\
import pathlib, re, resource, sys
here, options = pathlib.Path(sys.argv[1]), {options}
{work}
status = pathlib.Path('/proc/self/status')  # on Linux, ru_maxrss can be the parent's
peak = int(re.search(r'VmHWM:\\s*(\\d+)', status.read_text())[1]) * 1024 if status.exists() else 0
print(int(n), peak or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""
MILLION = 10**6


def _records(style: str) -> tuple[str, str]:
    """A header and a million rows."""
    random = np.random.default_rng(1)
    years = random.integers(1980, 2020, MILLION).tolist()
    lengths = (20 + 60 * random.beta(2, 3, MILLION)).tolist()
    fish = zip(years, lengths, strict=True)
    if style == "plain":
        return "year,length\n", "".join(f"{y},{length:.1f}\n" for y, length in fish)
    if style == "unrounded":
        return "year,length\n", "".join(f"{y},{length}\n" for y, length in fish)
    if style == "sheet":
        rows = (f"{y},Species {i % 10},{length:.1f}\n" for i, (y, length) in enumerate(fish))
        return "year,species,length\n", "".join(rows)
    lines = (
        f'F{i};{1 + i % 28}/{1 + i % 12}/{y};"Port {i % 9}";{length:.1f};M\r\n'.replace(".", ",")
        for i, (y, length) in enumerate(fish)
    )
    return "Fish;Date;Port;Length (cm);Sex\r\n", "".join(lines)


def _measure(work: str, workspace: Path, records: int, options: dict[str, str]) -> str:
    command = [sys.executable, "-c", PROGRAM.format(work=work, options=options), str(workspace)]
    start = time.perf_counter()
    read, peak = map(int, subprocess.check_output(command).split())
    seconds = time.perf_counter() - start
    if read != records:
        raise RuntimeError(f"{read} of {records} records were read.")
    return f"{seconds:.1f} s, {peak / 10**6:.0f} MB"


def rows() -> list[dict[str, str]]:
    cases = (
        ("plain", 1, "a million length records"),
        ("plain", 10, "ten million length records"),
        ("unrounded", 1, "a million records, no two of one length"),
        ("export", 1, "a million records with dates, decimal commas and extra columns"),
        ("sheet", 1, "a million records, and keep the tenth that `where` names"),
    )
    results = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "stocks", "s")
        folder.mkdir(parents=True)
        settings = "origin: simulated\nlength_unit: cm\nlife_history: {linf: 85, k: 0.2}\n"
        for style, millions, work in cases:
            where = "lengths: {where: {species: Species 3}}\n" if style == "sheet" else ""
            (folder / "stock.yaml").write_text(settings + where)
            header, body = _records(style)
            (folder / "lengths.csv").write_bytes(header.encode() + body.encode() * millions)
            options = {"sep": ";", "decimal": ","} if style == "export" else {}
            records = millions * MILLION
            measured = _measure(OURS, Path(scratch), records // 10 if where else records, options)
            baseline = _measure(PLAIN, Path(scratch), records, options)
            results.append(
                {
                    "work": f"Read {work}",
                    "measured": measured,
                    "baseline": f"{baseline} (pandas.read_csv)",
                    "target": "5 s, 500 MB" if millions == 1 else "ten times a million's time",
                }
            )
    return results


if __name__ == "__main__":
    for row in rows():
        print(" | ".join(row.values()))
