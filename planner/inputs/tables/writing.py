"""CSV that a spreadsheet opens with its accents intact and without running any cell."""

import csv
import io
import re
from collections.abc import Iterable

_FORMULA_START = re.compile(r"[\s']*[=+\-@]")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """None is an empty cell. `cell_text` removes the apostrophe that guards formula-like text."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_as_text, row) for row in rows)
    content = text.getvalue()
    # Without the byte-order mark, Excel reads anything but ASCII in the local code page.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _as_text(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA_START.match(cell) else cell
