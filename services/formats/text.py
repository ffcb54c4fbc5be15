"""From a file's bytes to its text: the one place that unpacks and decodes input."""

import codecs
import gzip
import io
import zlib

from services.errors import InvalidInputError, TooLargeError

MAX_UNPACKED_BYTES, MAX_LINES = 64 * 2**20, 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """Text with plain line ends. What is neither marked nor UTF-8 is read as Windows-1252."""
    data = _unpacked(data)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InvalidInputError(f"the file is marked as {encoding} but is not valid in it") from None
        text = data.decode("cp1252", errors="replace")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0").replace("\xa0", " ")
    if "\0" in text:
        raise InvalidInputError("the file is binary, not text")
    if text.count("\n") > MAX_LINES or text.count("<") > 4 * MAX_LINES:
        raise TooLargeError(f"the file is too large: it has over {MAX_LINES} lines; send it in parts")
    if not text.strip():
        raise InvalidInputError("the file is empty")
    return text


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:64]
    if len(head) >= 8 and any(head):
        if not any(head[1::2]):
            return "utf-16-le"
        if not any(head[::2]):
            return "utf-16-be"
    return None


def _unpacked(data: bytes) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_UNPACKED_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InvalidInputError(f"the gzip data is damaged: {error}") from None
    if len(unpacked) > MAX_UNPACKED_BYTES:
        raise TooLargeError(f"the file is too large: it unpacks to over {MAX_UNPACKED_BYTES} bytes")
    return unpacked
