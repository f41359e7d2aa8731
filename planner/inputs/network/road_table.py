"""Reads road times, distances and shapes: a square table, half of one, or a list of pairs."""

import math
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice

from planner.domain.errors import Fault, InputError
from planner.domain.geography import is_on_globe
from planner.domain.limits import MAX_SITES
from planner.domain.network import LatLon
from planner.inputs.network.draft import Pair, Shape
from planner.inputs.network.sources import Table, shown
from planner.inputs.network.values import is_empty, parse_amount
from planner.inputs.network.words import LIST_COLUMNS, find_header
from planner.inputs.tables import Cell, Row, cell_text, decimal_mark_of, fold, parse_number
from planner.language import Message

# Stands for a cell that was reported as unreadable, so that it is not also reported as missing.
UNREADABLE = math.nan
MAX_ROAD_CELLS = 6 * MAX_SITES**2  # every pair, in a list of six columns
_HEADER_SEARCH_ROWS = 20
_MOST_SUGGESTIONS = 20
_Entry = tuple[Pair, Cell, Row]


class RoadTable:
    def __init__(self, table: Table, names: Sequence[str], faults: list[Fault]) -> None:
        self._table, self._faults = table, faults
        self._names = {fold(name): name for name in names}
        self._found: dict[str, str | None] = {}
        self._unknown: dict[str, Row] = {}

    def names_sites(self) -> bool:
        """Whether it looks like a road table of these sites."""
        return self._list_header("minutes") is not None or self._square_header() is not None

    def lists(self, unit: str) -> bool:
        return self._list_header(unit) is not None

    def amounts(self, unit: str) -> dict[Pair, float]:
        """`unit` is "minutes" or "km". In a half-filled table, a blank is the way back."""
        if sum(len(row.cells) for row in self._table.rows) > MAX_ROAD_CELLS:
            problem = Message("It is too large for the roads of {limit} sites.", limit=MAX_SITES)
            cure = Message("Keep only the sites of this network in it.")
            raise InputError.of(self._table.title, problem, cure)
        entries = self._listed(unit) if self.lists(unit) else self._square()
        filled = [entry for entry in entries if len(set(entry[0])) == 2 and not is_empty(entry[1])]
        mark = decimal_mark_of(cell for _pair, cell, _row in filled)
        values: dict[Pair, float] = {}
        for pair, cell, row in filled:
            value = self._amount(pair, cell, row, unit, mark)
            if values.setdefault(pair, value) != value and not math.isnan(value + values[pair]):
                problem = Message('A second value is given from "{a}" to "{b}".', **_ends(pair))
                self._report(row, problem, Message("Keep one of the two."), cell)
        values = values if self.lists(unit) else _without_zero_half(values, self._order)
        values = _mirrored(values, has_unknown_names=bool(self._unknown))
        if len(values) < len(self._names) * (len(self._names) - 1):
            self._report_unknown()
        return values

    def shapes(self) -> dict[Pair, Shape]:
        """One row for each point of each road, in order."""
        header = find_header(
            self._table.rows, LIST_COLUMNS, {"origin", "destination", "lat", "lon"}
        )
        cure = Message("Leave out the road shapes, or fetch them again.")
        if header is None:
            problem = Message("The columns from, to, lat and lon were not found.")
            self._faults.append(Fault(self._table.title, problem, cure))
            return {}
        columns, rows = header
        points: dict[Pair, list[LatLon]] = {}
        for row in rows:
            lat, lon = (parse_number(row.cell(columns[name])) for name in ("lat", "lon"))
            if lat is None or lon is None or not is_on_globe((lat, lon)):
                self._report(row, Message("This point of a road is not on the globe."), cure)
            elif pair := self._pair(row, columns):
                points.setdefault(pair, []).append((lat, lon))
        return {pair: tuple(shape) for pair, shape in points.items()}

    @property
    def _order(self) -> list[str]:
        """The sites as the square table lists them from the top."""
        header = self._square_header()
        rows = self._table.rows[header[0] + 1 :] if header else []
        names = [self._name(row.cell(header[1])) for row in rows[: 2 * MAX_SITES] if header]
        return list(dict.fromkeys([*filter(None, names), *self._names.values()]))

    def _name(self, cell: Cell, row: Row | None = None) -> str | None:
        text = cell_text(cell)
        if text not in self._found:
            self._found[text] = self._names.get(fold(text))
        if row and text and self._found[text] is None:
            self._unknown.setdefault(text, row)
        return self._found[text]

    def _pair(self, row: Row, columns: dict[str, int]) -> Pair | None:
        a, b = (self._name(row.cell(columns[end]), row) for end in ("origin", "destination"))
        return (a, b) if a and b else None

    def _list_header(self, unit: str) -> tuple[dict[str, int], list[Row]] | None:
        return find_header(self._table.rows, LIST_COLUMNS, {"origin", "destination", unit})

    def _listed(self, unit: str) -> Iterator[_Entry]:
        columns, rows = self._list_header(unit) or ({}, [])
        for row in rows:
            if pair := self._pair(row, columns):
                yield pair, row.cell(columns[unit]), row

    def _square_header(self) -> tuple[int, int] | None:
        """The position of the row of names, and of the column of names."""
        top = self._table.rows[:_HEADER_SEARCH_ROWS]
        for position, row in enumerate(top[:-1]):
            named = (c for below in top[position + 1 :] for c in self._name_columns(below))
            side, columns = min(named, default=None), self._name_columns(row)
            # A lone name to the left of the table is its title.
            if side is not None and (len(columns) > 1 or max(columns, default=0) > side):
                return position, side
        return None

    def _name_columns(self, row: Row) -> list[int]:
        return [column for column, cell in enumerate(row.cells) if self._name(cell)]

    def _square(self) -> Iterator[_Entry]:
        if (header := self._square_header()) is None:
            problem = Message("The names of the sites were not found at its top and down its side.")
            cure = Message("Head each row and each column with a name from the table of sites.")
            self._faults.append(Fault(self._table.title, problem, cure))
            return
        position, side = header
        top = self._table.rows[position]
        rows = self._table.rows[position + 1 :]
        headings = list(top.cells)
        if self._lacks_corner(top, side, rows):
            headings.insert(side, "")
        destinations = [
            None if n == side else self._name(cell, top) for n, cell in enumerate(headings)
        ]
        for row in rows:
            if not (origin := self._name(row.cell(side), row)):
                continue
            if not all(map(is_empty, row.cells[len(headings) :])):
                problem = Message("The row has more cells than the header.")
                self._report(row, problem, Message("Check for a stray separator or decimal comma."))
            for destination, cell in zip(destinations, row.cells, strict=False):
                if destination:
                    yield (origin, destination), cell, row

    def _lacks_corner(self, top: Row, side: int, rows: Sequence[Row]) -> bool:
        """R writes no cell above the row names, so its headings start one column early."""
        names = [self._name(cell) for cell in top.cells[side:]]
        if len(names) != len(self._names) or set(names) != set(self._names.values()):
            return False
        named = (row for row in rows if self._name(row.cell(side)))
        return not any(is_empty(row.cell(len(top.cells))) for row in named)

    def _amount(self, pair: Pair, cell: Cell, row: Row, unit: str, mark: str | None) -> float:
        if (value := parse_amount(cell, unit, mark)) is not None:
            return value
        problem = Message(
            '"{text}", from "{a}" to "{b}", is not a road time or distance.',
            text=shown(cell),
            **_ends(pair),
        )
        self._report(row, problem, Message("Write a number from 0 up."), cell)
        return UNREADABLE

    def _report_unknown(self) -> None:
        """Only called when there are gaps: otherwise a name to spare does no harm."""
        for text, row in islice(self._unknown.items(), _MOST_SUGGESTIONS):
            cure = Message("Add it there, or correct the name.")
            unused = self._names.keys() - {fold(name) for name in self._found.values() if name}
            if close := get_close_matches(fold(shown(text)), sorted(unused or self._names), 1):
                cure = Message('Did you mean "{site}"?', site=self._names[close[0]])
            problem = Message('"{site}" is not in the table of sites.', site=shown(text))
            self._report(row, problem, cure, text)

    def _report(self, row: Row, problem: Message, cure: Message, cell: Cell = "") -> None:
        self._faults.append(self._table.fault(row, problem, cure, cell))


def _ends(pair: Pair) -> dict[str, str]:
    return {"a": pair[0], "b": pair[1]}


def _without_zero_half(values: dict[Pair, float], order: list[str]) -> dict[Pair, float]:
    """Spreadsheets often show the unused half of a table as zeros."""
    rank = {name: position for position, name in enumerate(order)}
    upper = {(a, b): value for (a, b), value in values.items() if rank[a] < rank[b]}
    lower = {pair: value for pair, value in values.items() if pair not in upper}
    for half, other in ((upper, lower), (lower, upper)):
        if len(other) > 1 and not any(other.values()) and any(half.values()):
            return half
    return values


def _mirrored(values: dict[Pair, float], has_unknown_names: bool) -> dict[Pair, float]:
    """In a table that mostly gives both ways, a blank or a misspelt name leaves a gap."""
    ways_back = {(b, a): value for (a, b), value in values.items() if (b, a) not in values}
    two_way_count = (len(values) - len(ways_back)) // 2
    is_half = two_way_count == 0 if has_unknown_names else two_way_count < len(ways_back)
    return {**values, **ways_back} if is_half else values
