"""The text of an assessment's file, which may be compressed."""

import codecs
import importlib
import io
import zlib
from pathlib import Path

from meanlength.finding import Finding
from meanlength.inputs.assessments.contents import FormatError
from meanlength.inputs.pinned import MAX_FILE_BYTES

# A file's first bytes -> the module that unpacks it, and the format's name
_COMPRESSIONS = {
    b"\x1f\x8b": ("gzip", "gzip"),
    b"BZh": ("bz2", "bzip2"),
    b"\xfd7zXZ\0": ("lzma", "xz"),
}
_PIECE_BYTES = 1 << 20


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """A file's text with plain line ends. Only names and comments can be other than ASCII."""
    try:
        if not path.is_file():
            raise FormatError(
                Finding("assessment_file_absent", "There is no such file."),
                remedy="Check its name in stock.yaml.",
            )
        if path.stat().st_size > limit:
            raise FormatError(
                Finding(
                    "assessment_file_too_large",
                    f"The file is larger than the limit of {limit // 10**6} MB.",
                    limit=limit,
                )
            )
        content = path.read_bytes()
    except OSError as error:
        cause = Finding(
            "assessment_file_cannot_be_opened", f"The file cannot be opened: {error.strerror}."
        )
        raise FormatError(cause, remedy="Check its name and its permissions.") from None
    # A pinned file is kept under its hash, so a suffix cannot tell the format.
    for mark, (module, name) in _COMPRESSIONS.items():
        if content.startswith(mark):
            content = _unpacked(content, module, name, limit)
            break
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", errors="replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", errors="replace")
    if "\0" in text:
        remedy = "Give the file itself. An archive such as .zip or .tar must be unpacked first."
        raise FormatError(
            Finding("assessment_file_not_text", "This is not a text file."), remedy=remedy
        )
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unpacked(content: bytes, module: str, name: str, limit: int) -> bytes:
    library = importlib.import_module(module)
    pieces: list[bytes] = []
    try:
        with library.open(io.BytesIO(content)) as stream:
            while piece := stream.read(_PIECE_BYTES):
                if len(pieces) * _PIECE_BYTES + len(piece) > limit:
                    cause = Finding(
                        "assessment_file_too_large_unpacked",
                        f"Unpacked, the file is larger than the limit of {limit // 10**6} MB.",
                        limit=limit,
                    )
                    raise FormatError(cause)
                pieces.append(piece)
    except (OSError, EOFError, zlib.error, getattr(library, "LZMAError", OSError)):
        cause = Finding(
            "assessment_archive_damaged",
            f"The file is compressed with {name}, and is cut short or damaged.",
            compression=name,
        )
        raise FormatError(cause, remedy="Copy or download it again.") from None
    return b"".join(pieces)
