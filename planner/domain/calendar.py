"""On which day, and at which minute, each order is released."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.operation_settings import DaySettings
from planner.domain.orders import Day, Order, Request
from planner.domain.setting_types import WEEKDAYS


def is_working_day(day: date, settings: DaySettings) -> bool:
    return WEEKDAYS[day.weekday()] in settings.weekdays


def next_working_day(day: date, settings: DaySettings) -> date:
    day += timedelta(days=1)
    return day if is_working_day(day, settings) else next_working_day(day, settings)


def working_days(first: date, last: date, settings: DaySettings) -> list[date]:
    days = (first + timedelta(days=offset) for offset in range((last - first).days + 1))
    return [day for day in days if is_working_day(day, settings)]


def minutes_after_opening(moment: datetime, settings: DaySettings) -> float:
    since_midnight = moment - datetime.combine(moment.date(), time())
    return since_midnight.total_seconds() / 60 - settings.opening_minute_of_day


def release(order: Order, settings: DaySettings, cutoff: float) -> tuple[date, Request]:
    day, minute = order.received_at.date(), minutes_after_opening(order.received_at, settings)
    carried_over = minute > cutoff + TOLERANCE_MINUTES or not is_working_day(day, settings)
    if carried_over:
        day = next_working_day(day, settings)
    minute = 0.0 if carried_over else min(max(0.0, minute), cutoff)
    due = minute + _lead_time_minutes(order, settings)
    return day, Request(
        order.order_id, order.site, order.units, minute, due, order.urgent, carried_over
    )


def delivery_days(orders: Iterable[Order], settings: DaySettings, cutoff: float) -> list[Day]:
    """The days that have something to deliver, in order."""
    requests = defaultdict(list)
    for order in sorted(orders, key=lambda order: (order.received_at, order.order_id)):
        day, request = release(order, settings, cutoff)
        requests[day].append(request)
    return [Day(day, tuple(requests[day])) for day in sorted(requests)]


def _lead_time_minutes(order: Order, settings: DaySettings) -> float:
    if order.lead_time_minutes is not None:
        return order.lead_time_minutes
    return settings.urgent_lead_time_minutes if order.urgent else settings.lead_time_minutes
