"""Files pinned by address and SHA-256: found in the cache or a mirror, or else downloaded."""

import os
import re
import time
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from meanlength.errors import InputError, Problem
from meanlength.files import hash_bytes, hash_file, write_files
from meanlength.finding import Finding
from meanlength.workspace import DOWNLOADS

MAX_FILE_BYTES = 500 * 10**6
SILENCE_SECONDS = 30.0
TOTAL_SECONDS = 600.0
MIRROR_VARIABLE = "MEANLENGTH_MIRROR"
_HASH_REMEDY = "Give the hash that `sha256sum FILE` prints, or `Get-FileHash FILE` on Windows."
_BY_HAND = f"or put a copy of the file in a folder and name that folder in {MIRROR_VARIABLE}."


class NotRetrievedError(InputError):
    """A pinned file is in neither the cache nor the mirror, and no download was asked for."""


def cache_path(sha256: str) -> str:
    """Where a pinned file is kept, relative to the workspace."""
    return f"{DOWNLOADS}/{sha256.lower()}"


def is_placeholder(sha256: str) -> bool:
    """Such as 64 zeros. Snakemake takes a name like that for a cycle, so it can have no job."""
    return re.search(r"(.{1,3})\1{19}$", sha256.lower()) is not None


def locate(workspace: Path, url: str, sha256: str, *, download: bool) -> Path:
    """A file on this machine that has the pinned hash. Only a download writes to the cache."""
    if found := _local_copy(workspace, url, sha256):
        return found
    if not download and is_placeholder(sha256):
        cause = Finding(
            "pinned_hash_is_placeholder",
            f"Its sha256, {sha256}, is a placeholder and cannot be the file's hash.",
        )
        raise _refusal(url, cause, _HASH_REMEDY)
    if not download:
        cause = Finding("pinned_not_retrieved", "This pinned file has not been retrieved yet.")
        remedy = f"`meanlength run` downloads it; {_BY_HAND}"
        raise NotRetrievedError([Problem(url, "", cause, remedy)])
    target = workspace / cache_path(sha256)
    _store(target, _verified(_download(url), url, sha256))
    return target


def retrieve(workspace: Path, urls: list[str], sha256: str) -> bytes:
    """A pinned file's content, from the first of its addresses that gives it."""
    if found := _local_copy(workspace, urls[0], sha256):
        return _verified(found.read_bytes(), urls[0], sha256)
    problems = []
    for url in urls:
        try:
            return _verified(_download(url), url, sha256)
        except InputError as error:
            problems += error.problems
    raise InputError(problems)


def _refusal(url: str, cause: Finding, remedy: str) -> InputError:
    return InputError([Problem(url, "", cause, remedy)])


def _local_copy(workspace: Path, url: str, sha256: str) -> Path | None:
    if not re.fullmatch(r"[0-9a-fA-F]{64}", sha256):
        cause = Finding(
            "pinned_hash_malformed", f"Its sha256, {sha256!r}, is not 64 hexadecimal digits."
        )
        raise _refusal(url, cause, _HASH_REMEDY)
    cached = workspace / cache_path(sha256)
    if hash_file(cached) == sha256.lower():
        return cached
    return _mirror_copy(url, sha256.lower())


def _mirror_copy(url: str, sha256: str) -> Path | None:
    mirror = os.environ.get(MIRROR_VARIABLE)
    if not mirror:
        return None
    folder = Path(mirror).expanduser()
    if not folder.is_dir():
        cause = Finding("mirror_is_not_a_folder", f"It names {mirror}, which is not a folder.")
        raise _refusal(MIRROR_VARIABLE, cause, "Give the folder's full path, or unset it.")
    files = [Path(parent, name) for parent, _, names in os.walk(folder) for name in names]
    # Trying the likely names first saves hashing the whole of a large mirror.
    likely = (sha256, unquote(url.rpartition("/")[2]))
    for path in sorted(files, key=lambda path: (path.name not in likely, path)):
        if path.is_file() and path.stat().st_size <= MAX_FILE_BYTES and hash_file(path) == sha256:
            return path
    return None


def _verified(content: bytes, url: str, sha256: str) -> bytes:
    found = hash_bytes(content)
    if found != sha256.lower():
        cause = Finding(
            "pinned_hash_differs",
            f"The file has the SHA-256 {found}, but stock.yaml pins {sha256}. It was not kept.",
            found=found,
            pinned=sha256,
        )
        remedy = (
            "Check that the address gives the raw file. If you expect the file to have changed, "
            "put the new hash in stock.yaml."
        )
        raise _refusal(url, cause, remedy)
    return content


def _in_ascii(url: str) -> str:
    """The address as a browser sends it. What is escaped already stays as it is."""
    parts = urlsplit(url.strip())
    path, query = (
        quote(re.sub("%(?![0-9a-fA-F]{2})", "%25", part), safe="%/:=&+?!$,;'@()*[]")
        for part in (parts.path, parts.query)
    )
    host = parts.netloc if parts.netloc.isascii() else parts.netloc.encode("idna").decode()
    return parts._replace(netloc=host, path=path, query=query).geturl()


def _download(url: str) -> bytes:
    # Imported here because every job that reads a stock imports this module.
    import http.client
    import urllib.error
    import urllib.request

    opener = urllib.request.OpenerDirector()  # no handler for file: or ftp:, even by redirect
    for handler in (
        urllib.request.ProxyHandler,
        urllib.request.HTTPHandler,
        urllib.request.HTTPSHandler,
        urllib.request.HTTPRedirectHandler,
        urllib.request.HTTPDefaultErrorHandler,
        urllib.request.HTTPErrorProcessor,
        urllib.request.UnknownHandler,
    ):
        opener.add_handler(handler())
    try:
        if urlsplit(url).scheme not in ("http", "https"):
            raise ValueError("the address must begin with https:// or http://")
        deadline = time.monotonic() + TOTAL_SECONDS
        with opener.open(_in_ascii(url), timeout=SILENCE_SECONDS) as response:
            announced = response.length or 0
            content = bytearray()
            while announced <= MAX_FILE_BYTES and (piece := response.read1(1 << 20)):
                content += piece
                announced = max(announced, len(content))
                if time.monotonic() > deadline:
                    raise TimeoutError(f"it took more than {TOTAL_SECONDS:g} s")
        if announced > MAX_FILE_BYTES:
            raise ValueError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
        if len(content) < announced:
            raise ValueError(f"it stopped after {len(content)} of {announced} bytes")
        return bytes(content)
    except urllib.error.HTTPError as error:
        error.close()
        reason = f"the server answered {error.code} {error.reason}"
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = str(getattr(error, "reason", error))
    remedy = f"Check the address and the network, {_BY_HAND}"
    raise _refusal(
        url, Finding("download_failed", f"The download failed: {reason}.", reason=reason), remedy
    )


def _store(target: Path, content: bytes) -> None:
    try:
        write_files({target: content})
    except OSError as error:
        cause = Finding("download_not_saved", f"The download cannot be saved: {error.strerror}.")
        raise _refusal(str(target.parent), cause, "Check the free space and permissions.") from None
