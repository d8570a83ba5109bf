"""The closing section of every page: how its numbers came to be."""

from pathlib import Path

from markupsafe import Markup

from meanlength import __version__
from meanlength.provenance.lineage import ancestry, raw_inputs
from meanlength.provenance.records import JobName, Record, read_records
from meanlength.reports import blocks

_SHORT_HASH = 16


def section(workspace: Path | str, rule: str, key: str = "") -> Markup:
    records = read_records(Path(workspace))
    # The page's own record is not written yet. It shows what its figures' job read.
    figures = records[JobName(rule.replace("_report", "_figures"), key)]
    chain = ancestry(records, [figures])[::-1]
    own = [record for record in chain if rule != "comparison_report" or not record.key]
    used = sorted({item for record in chain for item in record.versions.items()})
    simulated = figures.job.study is not None or _all_simulated(chain)
    raw = _files(raw_inputs(chain), "The raw files behind this page.", simulated)
    written = {path: digest for record in own for path, digest in record.outputs.items()}
    return blocks.join(
        blocks.heading("Provenance"),
        blocks.paragraph(
            f"Made by meanlength {__version__}, code",
            blocks.code(f"{figures.code:.{_SHORT_HASH}}"),
            f"with {', '.join(' '.join(item) for item in used)}.",
            blocks.link("The full record", "results/provenance.json"),
            "adds the commit, the time and each setting's source.",
            blocks.code("meanlength audit"),
            "checks that this page is up to date, and",
            blocks.code("meanlength audit --trace FILE"),
            "follows any result back to the rows of the raw files.",
        ),
        raw if rule != "comparison_report" else blocks.details("Raw files", raw),
        blocks.table(_stages(own), "The rules that ran, in order.", simulated=simulated),
        blocks.details(
            "Every result behind this page", _files(written, "Result files.", simulated)
        ),
    )


def _all_simulated(chain: list[Record]) -> bool:
    origins = [record.settings["origin"]["value"] for record in chain if record.rule == "extract"]
    return set(origins) == {"simulated"}


def _files(hashes: dict[str, str], caption: str, simulated: bool) -> Markup:
    rows = [
        {"File": path, "SHA-256 begins": blocks.code(digest[:_SHORT_HASH])}
        for path, digest in hashes.items()
    ]
    return blocks.table(rows, caption, simulated=simulated)


def _stages(chain: list[Record]) -> list[dict[str, object]]:
    by_rule: dict[str, list[Record]] = {}
    for record in chain:
        by_rule.setdefault(record.rule, []).append(record)
    return [
        {
            "Rule": blocks.code(rule),
            "Jobs": len(jobs),
            "Files written": sum(len(job.outputs) for job in jobs),
            "Seeds": ", ".join(
                sorted({f"{name} {seed}" for job in jobs for name, seed in job.seeds.items()})
            )
            or None,
        }
        for rule, jobs in by_rule.items()
    ]
