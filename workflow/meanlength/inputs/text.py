"""Bytes to text, whatever program saved them."""

import codecs
from pathlib import Path

from meanlength.finding import Finding
from meanlength.inputs.findings import mistake

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF32_BE, "utf-32", "UTF-32"),
    (codecs.BOM_UTF16_LE, "utf-16", "UTF-16"),
    (codecs.BOM_UTF16_BE, "utf-16", "UTF-16"),
)
LEGACY = "Windows-1252"
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", errors="replace") for b in range(128, 256)}


def read_bytes(path: Path, file: str, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise mistake(
                file,
                "",
                Finding("file_absent", "There is no such file."),
                "Add the file, or repair the link to it.",
            )
        if path.stat().st_size > limit:
            cause = Finding(
                "file_too_large",
                f"The file is larger than the limit of {limit // 10**6:,} MB.",
                limit=limit,
            )
            raise mistake(file, "", cause, "Check that it is the right file.")
        return path.read_bytes()
    except OSError as error:
        cause = Finding("file_cannot_be_opened", f"The file cannot be opened ({error.strerror}).")
        raise mistake(file, "", cause, "Check its permissions.") from None


def _wide_encoding(content: bytes) -> tuple[str, str] | None:
    for mark, codec, name in _MARKS:
        if content.startswith(mark):
            return codec, name
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le"), "UTF-16"
    return None


def as_utf8(content: bytes, file: str) -> tuple[bytes, str]:
    """The text in UTF-8 with plain line ends, and the name of the encoding it came in."""
    name = "UTF-8"
    if wide := _wide_encoding(content):
        codec, name = wide
        try:
            content = content.decode(codec).encode()
        except UnicodeError:
            cause = Finding(
                "text_damaged",
                f"The file starts as {name} text but is incomplete or damaged.",
                encoding=name,
            )
            raise mistake(file, "", cause, "Save it again as UTF-8.") from None
    content = content.replace(codecs.BOM_UTF8, b"").rstrip(b"\0\x1a")
    if b"\0" in content:
        cause = Finding("text_has_nul_bytes", "This is not plain text: it has NUL bytes.")
        raise mistake(file, "", cause, "Save it again as UTF-8 text.")
    if not content.isascii():
        try:
            content.decode()
        except UnicodeError:
            # Every legacy code page agrees on digits and separators, so no number rests on this.
            text = content.decode(errors="surrogateescape").translate(_STRAY_BYTES)
            content, name = text.encode(), LEGACY
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content, name
