"""Histories with more or fewer orders, for questions such as "demand up 30%"."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import groupby, islice
from random import Random

from planner.demand.model import DemandModel
from planner.domain.calendar import minutes_after_opening, release
from planner.domain.operation_settings import DaySettings
from planner.domain.orders import Day, History, Order, Request
from planner.domain.settings import Settings


def changed_demand(history: History, settings: Settings) -> History:
    """Applies `demand.change_percent` to every day.

    A larger change keeps the orders that a smaller one adds or drops, so results move steadily
    with it. What is added to a day is learnt from no later day, so it gives no future away.
    """
    share, seed = settings.demand.change_percent / 100, settings.dispatch.seed
    if share == 0:
        return history
    in_order = sorted(history.orders, key=_receipt)
    days = [list(orders) for _day, orders in groupby(in_order, key=_date)]
    if share < 0:
        kept = [order for orders in days for order in _thinned(orders, -share, seed)]
        return replace(history, orders=tuple(sorted(kept, key=_receipt)))
    taken = {order.order_id for order in in_order}
    added = [_with_free_id(order, taken) for order in _added(days, share, settings)]
    return replace(history, orders=tuple(sorted([*in_order, *added], key=_receipt)))


def _thinned(orders: list[Order], share: float, seed: int) -> list[Order]:
    rng = Random(f"fewer {seed} {_date(orders[0])}")
    dropped = _rounded(share * len(orders), rng)
    return rng.sample(orders, len(orders))[dropped:]


def _added(days: Sequence[list[Order]], share: float, settings: Settings) -> Iterator[Order]:
    seen: list[Day] = []
    relearn_at = 1
    for orders in days:
        day = _date(orders[0])
        seen.append(Day(day, tuple(_as_received(order, settings.day) for order in orders)))
        if len(seen) >= relearn_at:  # learning anew on every day would take quadratic time
            model, relearn_at = DemandModel(seen, settings.day), math.ceil(1.25 * len(seen))
        rng = Random(f"more {settings.dispatch.seed} {day}")
        for request in islice(model.draw_orders(day, rng), _rounded(share * len(orders), rng)):
            yield _as_order(request, day, settings.day)


def _as_received(order: Order, settings: DaySettings) -> Request:
    """At its true minute, also outside the opening hours."""
    _day, request = release(order, settings, math.inf)
    minute = minutes_after_opening(order.received_at, settings)
    due = minute + request.due - request.release
    return replace(request, release=minute, due=due, carried_over=False)


def _as_order(request: Request, day: date, settings: DaySettings) -> Order:
    since_midnight = timedelta(minutes=settings.opening_minute_of_day + request.release)
    usual = settings.urgent_lead_time_minutes if request.urgent else settings.lead_time_minutes
    lead_time = round(request.due - request.release, 6)
    return Order(
        request.order_id,
        datetime.combine(day, time()) + since_midnight,
        request.site,
        request.units,
        request.urgent,
        None if math.isclose(lead_time, usual) else lead_time,
    )


def _with_free_id(order: Order, taken: set[str]) -> Order:
    while order.order_id in taken:
        order = replace(order, order_id=f"{order.order_id}+")
    return order


def _rounded(amount: float, rng: Random) -> int:
    """Up or down at random, so that the mean is right however few orders a day has."""
    return math.floor(amount + rng.random())


def _date(order: Order) -> date:
    return order.received_at.date()


def _receipt(order: Order) -> tuple[datetime, str]:
    return order.received_at, order.order_id
