"""From lines to orders: those with the same home and time, and the same id or none, add up."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from itertools import count

from planner.domain.limits import MAX_ORDERS_PER_DAY, MAX_SPAN_DAYS
from planner.domain.orders import Order
from planner.inputs.orders.findings import LONGEST_VALUE, Findings
from planner.inputs.orders.table import Line
from planner.inputs.tables.limits import SEND_LESS
from planner.language import Message, Number, short_date

Place = tuple[datetime, str]  # when, and for which home


@dataclass(slots=True)
class Part:
    """A line that was understood, or the sum of several."""

    line: Line
    order_id: str
    place: Place
    units: int
    urgent: bool
    lead_time_minutes: float | None

    def like(self, line: Line, units: int) -> "Part":
        return Part(line, self.order_id, self.place, units, self.urgent, self.lead_time_minutes)


@dataclass
class Merger:
    findings: Findings
    most_units: int
    line_count: int = 0
    _named: dict[str, Part] = field(default_factory=dict)
    _latest: dict[Place, Part] = field(default_factory=dict)

    def add(self, part: Part) -> None:
        """A line without an id joins the nearest order above it that has its home and time."""
        whole = self._named.get(part.order_id)
        if whole is None and (latest := self._latest.get(part.place)):
            whole = None if part.order_id and latest.order_id else latest
        if whole is None:
            whole = part
        elif not self._join(whole, part):
            return
        self._latest[part.place] = whole
        if whole.order_id:
            self._named[whole.order_id] = whole
        self.line_count += 1

    def orders(self) -> tuple[Order, ...]:
        """In order of time. Made-up ids follow that order, and so not the file's layout."""
        unnamed = [part for _place, part in sorted(self._latest.items()) if not part.order_id]
        digits = max(4, len(str(len(unnamed))))
        free = (name for n in count(1) if (name := f"N{n:0{digits}d}") not in self._named)
        parts = self._named | dict(zip(free, unnamed, strict=False))
        orders = (
            Order(order_id, *part.place, part.units, part.urgent, part.lead_time_minutes)
            for order_id, part in parts.items()
        )
        return tuple(sorted(orders, key=lambda order: (order.received_at, order.order_id)))

    def _join(self, whole: Part, part: Part) -> bool:
        if whole.place != part.place:
            self._reject_repeated(whole, part)
            return False
        if whole.units + part.units > self.most_units:
            problem = Message(
                "With this row, the order passes the limit of {most} units.",
                most=Number(self.most_units),
            )
            cure = Message("Correct the units, or raise the car's capacity.")
            self.findings.reject(part.line, problem, cure, str(part.units))
            return False
        if (whole.urgent, whole.lead_time_minutes) != (part.urgent, part.lead_time_minutes):
            self.findings.note(
                Message(
                    "Where an order's lines differ in urgency or lead time, the strictest holds."
                )
            )
            leads = filter(None, (whole.lead_time_minutes, part.lead_time_minutes))
            whole.lead_time_minutes = min(leads, default=None)
            whole.urgent |= part.urgent
        whole.units += part.units
        whole.order_id = whole.order_id or part.order_id
        return True

    def _reject_repeated(self, whole: Part, part: Part) -> None:
        value = part.order_id[:LONGEST_VALUE]
        problem = Message(
            'The order number "{value}" is repeated: row {row} has it with another home or time.',
            value=value,
            row=whole.line.row,
        )
        cure = Message("Give each order its own number, or do not use that column.")
        self.findings.reject(part.line, problem, cure, value, "order_id")


def check_limits(orders: tuple[Order, ...], findings: Findings) -> None:
    per_day = Counter(order.received_at.date() for order in orders)
    if not per_day:
        return
    day, most = per_day.most_common(1)[0]
    if most > MAX_ORDERS_PER_DAY:
        problem = Message(
            "{day} has {count} orders, past the limit of {limit} a day.",
            day=short_date(day),
            count=Number(most),
            limit=Number(MAX_ORDERS_PER_DAY),
        )
        cure = Message("Check the dates, and that the order numbers do not count single lines.")
        findings.ask(problem, cure, "order_id")
    if (max(per_day) - min(per_day)).days > MAX_SPAN_DAYS:
        problem = Message(
            "The orders run from {first} to {last}, past the limit of {limit} days.",
            first=short_date(min(per_day)),
            last=short_date(max(per_day)),
            limit=Number(MAX_SPAN_DAYS),
        )
        findings.ask(problem, SEND_LESS)
