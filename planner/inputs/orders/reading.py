"""From a file's planning columns to a history, with every fault and every decision listed."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from planner.domain.errors import InputError
from planner.domain.network import Network
from planner.domain.orders import History
from planner.domain.settings import Settings
from planner.inputs.orders.amounts import Amounts, most_units
from planner.inputs.orders.choices import FIELD_LABELS, Choices, OrderFault, Topic
from planner.inputs.orders.findings import Findings, row_list
from planner.inputs.orders.homes import Homes
from planner.inputs.orders.merging import Merger, Part, check_limits
from planner.inputs.orders.received import ReceivedTimes
from planner.inputs.orders.table import Line, OrderTable, read_table
from planner.inputs.orders.values import is_nothing
from planner.inputs.tables import cell_text, read_bytes
from planner.inputs.tables.bulk import collector_paused
from planner.language import Message, Number

_all_but_row_and_units = attrgetter(*(set(Line._fields) - {"row", "units"}))


@dataclass(frozen=True)
class Reading:
    history: History  # of the good rows
    faults: list[OrderFault]
    notes: dict[Message, Topic | None] = field(default_factory=dict)
    unknown_sites: dict[str, str | None] = field(default_factory=dict)  # each with a suggestion

    @property
    def can_go_on(self) -> bool:
        """Whether leaving out the bad rows gives a history."""
        return bool(self.history.orders) and all(fault.skippable for fault in self.faults)

    def accepted(self, skip_bad_rows: bool) -> History:
        """Raises `InputError` with all the faults."""
        if self.faults and not (skip_bad_rows and self.can_go_on):
            raise InputError(self.faults)
        return self.history


def load_orders(
    path: Path | str,
    network: Network,
    settings: Settings | None = None,
    choices: Choices | None = None,
) -> History:
    """The orders in a CSV, TSV or workbook file. Raises `InputError` with all its faults."""
    choices = choices or Choices()
    table = read_table(read_bytes(path), Path(path).name, network, choices)
    reading = read_orders(table, network, settings or Settings(), choices)
    return reading.accepted(choices.skip_bad_rows)


@collector_paused()
def read_orders(
    table: OrderTable, network: Network, settings: Settings, choices: Choices
) -> Reading:
    findings = Findings(table.name, list(table.faults))
    if not (table.faults or table.lines):
        problem = Message("There are no orders below the headings.")
        findings.ask(problem, Message("Add a row for each order."))
    if findings.faults:
        return Reading(History((), table.name), findings.faults)
    _note_layout(table, findings)
    lines = list(_filled_down(table, findings)) if choices.fill_down else table.lines
    layout, merger = table.layouts[0], Merger(findings, most_units(settings))
    times = ReceivedTimes(lines, choices, settings.day.time_zone, findings)
    homes = Homes(lines, network, choices, findings)
    amounts = Amounts(lines, layout.heading("lead_time_minutes"), choices.decimal_mark, findings)
    for _order, same_order in groupby(lines, _all_but_row_and_units):
        _add_lines(same_order, times, homes, amounts, merger)
    unknown_sites = homes.report_unknown(layout.heading("site"))
    orders = merger.orders()
    check_limits(orders, findings)
    if merger.line_count > len(orders):
        counts = {"lines": Number(merger.line_count), "orders": Number(len(orders))}
        findings.note(Message("Lines added up: {lines}. Orders they make: {orders}.", **counts))
    history = History(orders, table.name, skipped_rows=len(lines) - merger.line_count)
    faults = sorted(findings.faults, key=lambda fault: fault.row or 0)
    return Reading(history, faults, findings.notes, unknown_sites)


def _add_lines(
    lines: Iterable[Line], times: ReceivedTimes, homes: Homes, amounts: Amounts, merger: Merger
) -> None:
    """They differ only in their units, so the other cells are read until they are understood."""
    known: Part | None = None
    for line in lines:
        if known is None:
            if known := _part(line, times, homes, amounts, merger):
                merger.add(known.like(line, known.units))
        elif units := amounts.units(line, merger.most_units):
            merger.add(known.like(line, units))


def _part(
    line: Line, times: ReceivedTimes, homes: Homes, amounts: Amounts, merger: Merger
) -> Part | None:
    findings = merger.findings
    if line.surplus_cells > 0:
        problem = Message("The row has more cells than the others, so its values may have slipped.")
        cure = Message("Put quotation marks around any value that holds the separator.")
        findings.reject(line, problem, cure)
        return None
    known_faults = len(findings.faults)
    moment, home, units = times.of(line), homes.of(line), amounts.units(line, merger.most_units)
    urgent, lead_time = amounts.urgent(line), amounts.lead_time_minutes(line)
    if moment and home and units and len(findings.faults) == known_faults:
        order_id = "" if is_nothing(line.order_id) else cell_text(line.order_id)
        return Part(line, order_id, (moment, home), units, urgent, lead_time)
    return None


def _filled_down(table: OrderTable, findings: Findings) -> Iterator[Line]:
    """For reports and merged cells, which give a date or a home once for several rows."""
    above, rows, breaks = table.lines[0], [], set(table.other_rows)
    for line in table.lines:
        # A subtotal or a remark may start another home's rows.
        if line.sheet != above.sheet or breaks.intersection(range(above.row, line.row)):
            above = line
        filled = line._replace(
            received_at=line.received_at or above.received_at,
            time=above.time if line.time == line.received_at == "" else line.time,
            site=line.site or above.site,
        )
        if filled != line:
            rows.append(line.row)
        yield (above := filled)
    if rows:
        note = Message("Rows filled in from the one above: {rows}.", rows=row_list(rows))
        findings.note(note, "fill_down")


def _note_layout(table: OrderTable, findings: Findings) -> None:
    for layout in table.layouts:
        if len(table.sheet_names) > 1:
            findings.note(Message('The sheet "{name}" is read.', name=layout.sheet), "sheets")
        for wanted, column in layout.columns.items():
            if layout.heading(wanted) != wanted:
                what, label = Message(FIELD_LABELS[wanted]), layout.label(column)
                findings.note(Message("{what}: column {label}.", what=what, label=label), wanted)
        used = layout.columns.values()
        if unused := [text for n, text in enumerate(layout.headings) if text and n not in used]:
            findings.note(Message("Columns not kept: {names}.", names=", ".join(unused)))
    if table.other_rows:
        rows = row_list(table.other_rows)
        findings.note(
            Message("Rows passed over as totals, headings or remarks: {rows}.", rows=rows)
        )
