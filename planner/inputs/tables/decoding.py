"""Bytes to text. Statistical detectors misread short Portuguese files, so none is used."""

import codecs
import re

# UTF-32 first: its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_UTF8_START = re.compile(rb"[\xc2-\xf4][\x80-\xbf]")
_SAMPLE_BYTES = 2_000
_LETTERS = "áàâãçéêíóôõúÁÀÂÃÇÉÊÍÓÔÕÚºª"
# The characters that speak for each code page: of Windows, of Excel's "CSV (Macintosh)" and
# "CSV (MS-DOS)". A tie goes to the first.
_CODE_PAGES = {
    "cp1252": _LETTERS + "äèëïñöüÑÖÜß€£°«»“”‘’–—…\xa0",  # noqa: RUF001
    "mac_roman": _LETTERS,
    "cp850": _LETTERS,
}


def decode_text(data: bytes) -> str:
    """UTF-16 or UTF-32 where the bytes show it, else UTF-8, else a code page. Never raises."""
    if encoding := _wide_encoding(data):
        return data.decode(encoding, errors="replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        code_page = _code_page(data)
    if not _UTF8_START.search(data):
        return data.decode(code_page, errors="replace")
    # Line by line, because a file that two programs wrote may hold both encodings.
    return "".join(_decode_line(line, code_page) for line in data.splitlines(keepends=True))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE_BYTES]
    for high_bytes, encoding in ((sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be")):
        if 2 * high_bytes.count(0) > len(high_bytes):
            return encoding
    return None


def _code_page(data: bytes) -> str:
    not_utf8 = data.decode("utf-8", errors="surrogateescape")
    high_bytes = set(data.translate(None, bytes(range(0x80))))
    odd_bytes = bytes(byte for byte in high_bytes if chr(0xDC00 + byte) in not_utf8)

    def expected_count(code_page: str) -> int:
        return len(set(odd_bytes.decode(code_page, errors="replace")) & set(_CODE_PAGES[code_page]))

    return max(_CODE_PAGES, key=expected_count)


def _decode_line(line: bytes, code_page: str) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode(code_page, errors="replace")
