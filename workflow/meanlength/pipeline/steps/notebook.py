"""Making a report: a template, executed and exported."""

import posixpath
import re
from collections.abc import Mapping
from typing import Any

import nbformat

from meanlength.home import NOTEBOOKS
from meanlength.pipeline import kernel
from meanlength.pipeline.job import Job
from meanlength.provenance.records import record_path
from meanlength.reports.kernel import execute
from meanlength.reports.page import make_links_relative, page_html

_STOCK_DATA = re.compile(r"results/stocks/([^/]+)/data/stock\.json")


def render_report(job: Job, template: str, target: str, parameters: Mapping[str, Any]) -> None:
    """Run notebooks/<template>.py, and write <target>.html and <target>.ipynb.

    For example, `render_report(job, "stock", "reports/stocks/cobia", {"stock": "cobia"})`. The
    template always gets the parameter `workspace`.
    """
    # The page shows the hashes of each stock's raw files, and takes them from this record.
    for stock in filter(None, map(_STOCK_DATA.fullmatch, list(job.inputs))):
        job.use(record_path("extract", stock[1]))
    folder = posixpath.dirname(target)
    notebook = execute(NOTEBOOKS / f"{template}.py", parameters, job.workspace, kernel.__name__)
    make_links_relative(notebook, folder)
    html = page_html(notebook, NOTEBOOKS / "page", folder, job.read_bytes)
    job.write_bytes(f"{target}.ipynb", f"{nbformat.writes(notebook)}\n".encode())
    job.write_bytes(f"{target}.html", html.encode())
