"""An executed notebook as one self-contained HTML page."""

import base64
import posixpath
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote, unquote

from nbconvert.exporters.templateexporter import TemplateExporter
from nbformat import NotebookNode

# Quotes in users' text are escaped, so these match only what `blocks` wrote.
_WORKSPACE_URL = re.compile(r'\b(href|src)="/([^"]*)"')
_IMAGE = re.compile(r'<img src="([^":]*\.png)"')
_TITLE = re.compile(r"<h1>(.*?)</h1>", re.DOTALL)
_SECTION = re.compile(r'<h2 id="([^"]*)">(.*?)</h2>', re.DOTALL)


def _html_outputs(notebook: NotebookNode) -> list[NotebookNode]:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
    return [output.data for output in outputs if "text/html" in output.get("data", ())]


def make_links_relative(notebook: NotebookNode, folder: str) -> None:
    """Turn paths from the workspace's root into paths from the page's own folder."""

    def relative(match: re.Match[str]) -> str:
        return f'{match[1]}="{posixpath.relpath("/" + match[2], "/" + quote(folder))}"'

    for data in _html_outputs(notebook):
        data["text/html"] = _WORKSPACE_URL.sub(relative, data["text/html"])


def page_html(
    notebook: NotebookNode, layout: Path, folder: str, read: Callable[[str], bytes]
) -> str:
    """The page for `folder`. `read` gives an image's bytes from its path in the workspace."""

    def embedded(match: re.Match[str]) -> str:
        image = read(posixpath.normpath(f"{folder}/{unquote(match[1])}"))
        return f'<img src="data:image/png;base64,{base64.b64encode(image).decode()}"'

    shown = "\n".join(data["text/html"] for data in _html_outputs(notebook))
    title = _TITLE.search(shown)
    exporter = TemplateExporter(
        template_file="page.html.j2", template_paths=[str(layout)], default_preprocessors=[]
    )
    html, _ = exporter.from_notebook_node(
        notebook,
        resources={"title": title[1] if title else "Report", "sections": _SECTION.findall(shown)},
    )
    return _IMAGE.sub(embedded, html)
