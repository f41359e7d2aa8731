"""Minutes, kilometres and degrees as people write them."""

import re
from datetime import time, timedelta

from planner.inputs.tables import Cell, cell_text, fold, parse_number

# Far above any real trip, and low enough that sums of them stay exact and finite.
MAX_AMOUNT = 1_000_000

_NOTHING = {"", "-", "--", "x", "na", "n/a", "n/d", "nan", "null", "none"}
_WITH_UNIT = {
    "minutes": re.compile(r"(.+?)(?:min\.?|mins|minutes?|minutos?|')"),
    "km": re.compile(r"(.+?)kms?"),
}
_DURATION = re.compile(r"([0-9]{1,2})[:h]([0-5][0-9])(?::([0-5][0-9])|m|min)?")
_PART = r"([0-9]{1,3}(?:[.,][0-9]+)?)"
_DEGREES = re.compile(
    rf"""([NSEWO+-]?)\s*{_PART}\s*(?:[°º]\s*(?:{_PART}\s*['’′]\s*(?:{_PART}\s*(?:["”″]|'')?)?)?)?"""  # noqa: RUF001
    r"\s*([NSEWO]?)"
)
_BETWEEN_COORDINATES = (r"\s*;\s*", r",\s+", r"\s*,", r"(?<=[NS])\s+", r"\s+")


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 20 and fold(cell) in _NOTHING


def parse_amount(cell: Cell, unit: str, decimal_mark: str | None) -> float | None:
    """`unit` is "minutes" or "km". None unless the cell holds an amount from zero up."""
    value = parse_number(cell, decimal_mark)
    if value is None and (match := _WITH_UNIT[unit].fullmatch(fold(cell_text(cell)))):
        value = parse_number(match[1], decimal_mark)
    if value is None and unit == "minutes":
        value = _duration_minutes(cell)
    return value + 0.0 if value is not None and 0 <= value <= MAX_AMOUNT else None


def parse_degrees(cell: Cell) -> float | None:
    """Decimal degrees, or degrees, minutes and seconds. O is the Portuguese west."""
    if (value := parse_number(cell)) is not None:
        return value
    if (match := _DEGREES.fullmatch(cell_text(cell).upper())) is None:
        return None
    before, *parts, after = match.groups("0")
    degrees, minutes, seconds = (float(part.replace(",", ".")) for part in parts)
    if max(minutes, seconds) >= 60:
        return None
    sign = -1 if set(before + after) & set("-SWO") else 1
    return sign * round(degrees + minutes / 60 + seconds / 3600, 7)


def split_coordinates(cell: Cell) -> tuple[Cell, Cell]:
    """The two halves of "40.5284, -7.9919", as map sites copy it."""
    text = cell_text(cell).strip("()")
    for between in _BETWEEN_COORDINATES:
        if len(halves := re.split(between, text)) == 2:
            return halves[0], halves[1]
    return text, text and "?"


def _duration_minutes(cell: Cell) -> float | None:
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    text = cell.isoformat("seconds") if isinstance(cell, time) else fold(cell_text(cell))
    if (match := _DURATION.fullmatch(text)) is None:
        return None
    hours, minutes, seconds = map(int, match.groups("0"))
    return 60 * hours + minutes + seconds / 60
