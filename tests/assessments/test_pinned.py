"""Retrieval, from a server of the test's own on the loopback interface."""

import os
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from meanlength.errors import UserError
from meanlength.files import hash_bytes
from meanlength.inputs import pinned
from meanlength.pipeline.job import Job
from meanlength.pipeline.steps import fetch
from support.assessment_samples import RDAT, refused

CONTENT = RDAT.encode()
SHA256 = hash_bytes(CONTENT)


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        with suppress(ConnectionError):
            self.answer()

    def answer(self):
        if self.path == "/silent":
            self.server.closing.wait()
            return
        self.send_response({"/absent": 404, "/moved": 302, "/loop": 302}.get(self.path, 200))
        self.send_header("Location", "/loop" if self.path == "/loop" else "/file")
        if self.path in ("/file", "/cut"):
            self.send_header("Content-Length", len(CONTENT))
        self.end_headers()
        while self.path == "/trickle" and not self.server.closing.wait(0.01):
            self.wfile.write(b".")
        self.wfile.write({"/cut": CONTENT[:10], "/page": b"<html>"}.get(self.path, CONTENT))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.delenv("MEANLENGTH_MIRROR", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.closing = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield server
        server.closing.set()
        server.shutdown()


def files_under(folder):
    return [path for path in folder.rglob("*") if path.is_file()]


@pytest.mark.parametrize("path", ["/file", "/moved", "/unannounced"])
def test_a_download_is_cached(server, tmp_path, path):
    found = pinned.locate(tmp_path, server.url + path, SHA256.upper(), download=True)
    assert files_under(tmp_path) == [found] == [tmp_path / ".meanlength/downloads" / SHA256]
    assert found.read_bytes() == CONTENT
    server.requests.clear()
    assert pinned.locate(tmp_path, server.url + path, SHA256, download=True) == found
    assert server.requests == []


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("/base run/año.rdat?v=a b", "/base%20run/a%C3%B1o.rdat?v=a%20b"),
        ("/base%20run/50% é", "/base%20run/50%25%20%C3%A9"),
    ],
)
def test_an_address_may_hold_spaces_and_any_letter(server, tmp_path, typed, sent):
    assert pinned.locate(tmp_path, server.url + typed, SHA256, download=True).is_file()
    assert server.requests == [sent]


def test_a_damaged_cache_is_not_trusted(server, tmp_path):
    url = f"{server.url}/file"
    pinned.locate(tmp_path, url, SHA256, download=True).write_text("edited")
    with refused("pinned_not_retrieved") as caught:
        pinned.locate(tmp_path, url, SHA256, download=False)
    assert caught.type is pinned.NotRetrievedError and server.requests == ["/file"]
    assert pinned.locate(tmp_path, url, SHA256, download=True).read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("path", "limit", "message"),
    [
        ("/absent", None, "answered 404"),
        ("/loop", None, "answered 302"),
        ("/cut", None, "stopped after 10 of"),
        ("/silent", ("SILENCE_SECONDS", 0.1), "timed out"),
        ("/trickle", ("TOTAL_SECONDS", 0.1), "took more than 0.1 s"),
        ("/file", ("MAX_FILE_BYTES", 100), "larger than the limit"),
        ("/unannounced", ("MAX_FILE_BYTES", 100), "larger than the limit"),
    ],
)
def test_a_failure_is_explained_and_leaves_nothing(
    server, tmp_path, monkeypatch, path, limit, message
):
    if limit:
        monkeypatch.setattr(pinned, *limit)
    with refused("download_failed") as caught:
        pinned.locate(tmp_path, server.url + path, SHA256, download=True)
    assert message in caught.value.problems[0].values["reason"]
    assert files_under(tmp_path) == []


def test_another_file_than_the_pinned_one_is_not_kept(server, tmp_path):
    with refused("pinned_hash_differs", found=hash_bytes(b"<html>"), pinned=SHA256):
        pinned.locate(tmp_path, f"{server.url}/page", SHA256, download=True)
    assert files_under(tmp_path) == []


def test_only_web_addresses_and_whole_hashes_are_accepted(server, tmp_path):
    (tmp_path / "own").write_bytes(CONTENT)
    with refused("download_failed", reason="the address must begin with https:// or http://"):
        pinned.locate(tmp_path, (tmp_path / "own").as_uri(), SHA256, download=True)
    with refused("pinned_hash_malformed"):
        pinned.locate(tmp_path, f"{server.url}/file", SHA256[:8], download=True)
    assert server.requests == []


@pytest.mark.parametrize("sha256", ["0" * 64, "ab" * 32])
def test_a_placeholder_hash_is_named(server, tmp_path, sha256):
    with refused("pinned_hash_is_placeholder"):
        pinned.locate(tmp_path, f"{server.url}/file", sha256, download=False)


def test_a_mirror_is_searched_by_content_and_spares_the_download(server, tmp_path, monkeypatch):
    mirror, url = tmp_path / "mirror", f"{server.url}/file"
    (mirror / "deep").mkdir(parents=True)
    (mirror / "file").write_text("the right name only")
    (mirror / "broken link").symlink_to(mirror / "nothing")
    os.mkfifo(mirror / "a pipe")
    (mirror / "deep/renamed").write_bytes(CONTENT)
    monkeypatch.setenv("MEANLENGTH_MIRROR", str(mirror))
    assert pinned.locate(tmp_path, url, SHA256, download=True) == mirror / "deep/renamed"
    assert pinned.retrieve(tmp_path, [url], SHA256) == CONTENT
    assert server.requests == []
    (mirror / "deep/renamed").unlink()
    assert pinned.retrieve(tmp_path, [url], SHA256) == CONTENT
    assert server.requests == ["/file"]


def test_a_mistyped_mirror_is_refused_before_any_download(server, tmp_path, monkeypatch):
    monkeypatch.setenv("MEANLENGTH_MIRROR", str(tmp_path / "absent"))
    with refused("mirror_is_not_a_folder"):
        pinned.locate(tmp_path, f"{server.url}/file", SHA256, download=True)
    assert server.requests == []


def test_the_step_tries_each_address_that_pins_the_hash(server, tmp_path):
    for stock, path in (("a", "absent"), ("b", "file")):
        (tmp_path / "stocks" / stock).mkdir(parents=True)
        (tmp_path / "stocks" / stock / "stock.yaml").write_text(
            f"bam: {{file: {{url: '{server.url}/{path}', sha256: {SHA256}}}}}"
        )
    job = Job(tmp_path, "fetch", SHA256)
    fetch.run(job)
    assert job.outputs == {f".meanlength/downloads/{SHA256}": CONTENT}
    assert (server.requests, job.inputs) == (["/absent", "/file"], {})
    with pytest.raises(UserError, match=r"No stock\.yaml pins"):
        fetch.run(Job(tmp_path, "fetch", "0" * 64))
