"""The planning columns of a file. Every other cell, and so every patient's name, stops here."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import repeat
from typing import NamedTuple

from planner.domain.errors import InputError
from planner.domain.network import Network
from planner.inputs.orders.choices import FIELD_LABELS, Choices, OrderFault
from planner.inputs.orders.columns import Layout, find_layout
from planner.inputs.orders.other_rows import is_other_row
from planner.inputs.orders.site_names import SiteNames
from planner.inputs.tables import Cell, Row, Sheet, cell_text, fold, parse_number, read_sheets
from planner.inputs.tables.bulk import collector_paused
from planner.language import Message

_ORDER_SHEET = re.compile(r"orders?|pedidos?|encomendas?")


class Line(NamedTuple):
    sheet: str
    row: int
    surplus_cells: int  # above zero or below it, the cells may have slipped into other columns
    received_at: Cell
    time: Cell
    site: Cell
    units: Cell
    order_id: Cell
    urgent: Cell
    lead_time_minutes: Cell


@dataclass
class OrderTable:
    name: str
    sheet_names: list[str]
    layouts: list[Layout]  # of the sheets in use
    faults: list[OrderFault]
    lines: list[Line] = field(default_factory=list)
    other_rows: list[int] = field(default_factory=list)  # totals, footers, repeated headings


@collector_paused()
def read_table(data: bytes, name: str, network: Network, choices: Choices) -> OrderTable:
    """Raises `InputError` only for a file that no choice can make readable."""
    sheets = {sheet.name: sheet for sheet in read_sheets(data, name)}
    sites = SiteNames(network, choices.sites)
    chosen = _named_sheets(list(sheets), name, choices)
    layouts = [
        find_layout(sheets[title], name, sites, choices.columns) for title in chosen or sheets
    ]
    faults = []
    if not chosen:
        rivals = _likeliest(layouts, sheets)
        layouts = rivals[:1]
        if len(rivals) > 1 and not rivals[0].faults:
            problem = Message("More than one sheet holds orders.")
            faults.append(_sheet_fault(name, problem, [rival.sheet for rival in rivals]))
    faults += (fault for layout in layouts for fault in layout.faults)
    table = OrderTable(name, list(sheets), layouts, faults)
    for layout in layouts:
        _add_lines(table, layout, sheets[layout.sheet].rows[layout.first_row :], sites)
    return table


def _named_sheets(titles: list[str], file: str, choices: Choices) -> list[str]:
    known = {fold(title): title for title in titles}
    for name in choices.sheets:
        if fold(name) not in known and titles != [""]:
            problem = Message('There is no sheet "{name}" with anything in it.', name=name)
            raise InputError([_sheet_fault(file, problem, titles)])
    wanted = {name if name in titles else known.get(fold(name)) for name in choices.sheets}
    return [title for title in titles if title in wanted]


def _likeliest(layouts: list[Layout], sheets: dict[str, Sheet]) -> list[Layout]:
    def rank(layout: Layout) -> tuple[int, ...]:
        sheet = sheets[layout.sheet]
        is_named = _ORDER_SHEET.fullmatch(fold(sheet.name)) is not None
        has_time = "time" in layout.columns or "order_id" in layout.columns
        has_rows = len(sheet.rows) > layout.first_row
        return has_rows, -len(layout.faults), not sheet.hidden, is_named, has_time

    best = max(map(rank, layouts))
    return [layout for layout in layouts if rank(layout) == best]


def _sheet_fault(file: str, problem: Message, titles: list[str]) -> OrderFault:
    cure = Message("Choose one or more of the sheets {names}.", names=", ".join(titles))
    return OrderFault(file, problem, cure, topic="sheets")


def _add_lines(table: OrderTable, layout: Layout, rows: list[Row], sites: SiteNames) -> None:
    is_home = cache(lambda cell: sites.find(cell) is not None)
    has_digit = cache(lambda cell: any(map(str.isdigit, str(cell))))
    for row, line in zip(rows, _lines(layout, rows), strict=True):
        if not (is_home(line.site) and has_digit(line.received_at)) and (
            is_other_row(row, layout, is_first=row is rows[0] and not is_home(line.site))
            or (row is rows[-1] and _is_sum(line, table.lines))
        ):
            table.other_rows.append(row.number)
        else:
            table.lines.append(line)


def _lines(layout: Layout, rows: list[Row]) -> Iterator[Line]:
    # One object for each distinct cell keeps a long file small.
    tidy = lru_cache(maxsize=None, typed=True)(_tidy)

    def column(index: int | None) -> Iterable[Cell]:
        if index is None:
            return repeat("")
        return map(tidy, [cells[index] if index < len(cells) else "" for _number, cells in rows])

    places = (repeat(layout.sheet), [row.number for row in rows], _surplus_cells(layout, rows))
    return map(Line, *places, *(column(layout.columns.get(wanted)) for wanted in FIELD_LABELS))


def _surplus_cells(layout: Layout, rows: list[Row]) -> Iterator[int]:
    named = max((index + 1 for index, text in enumerate(layout.headings) if text), default=0)
    widths = Counter(len(row.cells) for row in rows)
    widths.update([named] if named else [])
    usual = max(widths, key=lambda width: (widths[width], -width), default=0)
    ends_in_units = layout.columns.get("units") == named - 1
    for row in rows:
        surplus = len(row.cells) - usual
        if ends_in_units and isinstance(rest := row.cell(named), str) and rest.isdigit():
            yield 1  # 1,5 between commas
        elif surplus > 0 and not any(map(cell_text, row.cells[max(usual, named) :])):
            yield 0
        else:
            yield surplus


def _tidy(cell: Cell) -> Cell:
    # True would pass for the number 1.
    return cell_text(cell) if isinstance(cell, str | bool) else cell


def _is_sum(last: Line, above: list[Line]) -> bool:
    """A total without the word."""
    if last.received_at or last.site or last.order_id:
        return False
    units = Counter(line.units for line in above if line.sheet == last.sheet)
    total = sum((parse_number(cell) or 0) * count for cell, count in units.items())
    return units.total() > 1 and total in {parse_number(last.units, mark) for mark in ".,"}
