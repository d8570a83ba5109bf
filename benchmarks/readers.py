"""Reading simulated length records, beside a bare pandas.read_csv that checks nothing.

Each reading is a fresh process, so its time and peak memory include the imports.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

OURS = "from meanlength.inputs import stock\nn = stock.read_stock(here, 's').{}.sum()"
PLAIN = "import pandas; n = len(pandas.read_csv(here / 'stocks/s/{}.csv', **options))"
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


def _landings(table: str) -> tuple[str, int]:
    """A million rows, one for each landing or for each length in it, and what they add up to."""
    random = np.random.default_rng(1)
    years, boats = random.integers((1980, 0), (2020, 300), (MILLION, 2)).T.tolist()
    if table == "catch":
        kilograms = random.integers(1, 900_000, MILLION)
        header, total = "catch", kilograms.sum() // 1000
        values = [f"{weight / 1000:.3f}" for weight in kilograms.tolist()]
    else:
        fish = random.integers((20, 1), (80, 9), (MILLION, 2))
        header, total = "length,count", fish[:, 1].sum()
        values = [f"{length},{count}" for length, count in fish.tolist()]
    lines = (
        f"L{i},{year},{1 + i % 12},Port {boat % 9},Boat {boat},Gear {boat % 5},{value}\n"
        for i, (year, boat, value) in enumerate(zip(years, boats, values, strict=True))
    )
    return f"landing,year,month,port,boat,gear,{header}\n" + "".join(lines), int(total)


def _measure(work: str, workspace: Path, records: int, options: dict[str, str]) -> str:
    command = [sys.executable, "-c", PROGRAM.format(work=work, options=options), str(workspace)]
    start = time.perf_counter()
    read, peak = map(int, subprocess.check_output(command).split())
    seconds = time.perf_counter() - start
    if read != records:
        raise RuntimeError(f"{read} of {records} records were read.")
    return f"{seconds:.1f} s, {peak / 10**6:.0f} MB"


def _row(work: str, measured: str, baseline: str, target: str = "5 s, 500 MB") -> dict[str, str]:
    plain = f"{baseline} (pandas.read_csv)"
    return {"work": f"Read {work}", "measured": measured, "baseline": plain, "target": target}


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
        workspace, folder = Path(scratch), Path(scratch, "stocks", "s")
        folder.mkdir(parents=True)
        settings = "origin: simulated\nlength_unit: cm\nlife_history: {linf: 85, k: 0.2}\n"
        for style, millions, work in cases:
            where = "lengths: {where: {species: Species 3}}\n" if style == "sheet" else ""
            (folder / "stock.yaml").write_text(settings + where)
            header, body = _records(style)
            (folder / "lengths.csv").write_bytes(header.encode() + body.encode() * millions)
            options = {"sep": ";", "decimal": ","} if style == "export" else {}
            records = millions * MILLION
            ours = OURS.format("lengths['count']")
            measured = _measure(ours, workspace, records // 10 if where else records, options)
            baseline = _measure(PLAIN.format("lengths"), workspace, records, options)
            target = "5 s, 500 MB" if millions == 1 else "ten times a million's time"
            results.append(_row(work, measured, baseline, target))
        for table, column in (
            ("lengths", "fleet_lengths['count']"),
            ("catch", "fleet_catches['catch']"),
        ):
            (folder / "stock.yaml").write_text(f"{settings}{table}: {{by: gear, add_rows: true}}")
            (folder / "lengths.csv").write_text("year,length\n2000,40\n")
            text, total = _landings(table)
            (folder / f"{table}.csv").write_text(text)
            measured = _measure(OURS.format(column), workspace, total, {})
            baseline = _measure(PLAIN.format(table), workspace, MILLION, {})
            results.append(
                _row(f"a million rows of {table}, with `by` and `add_rows`", measured, baseline)
            )
    return results


if __name__ == "__main__":
    for row in rows():
        print(" | ".join(row.values()))
