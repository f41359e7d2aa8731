"""When each slot starts, and the delay that follows."""

from itertools import permutations
from typing import Any

import pyomo.environ as pyo

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.milp.families import Rows, add_families
from planner.routing.milp.timed.slots import Slots


def add_times(trips: pyo.Block, slots: Slots) -> None:
    trips.start = pyo.Var(slots.numbers, bounds=lambda _b, k: (slots.earliest[k], slots.horizon))
    trips.overtime = pyo.Var(range(len(slots.mode.free_minutes)), bounds=(0, slots.delay_limit))
    trips.after_no_fly = pyo.Var(slots.numbers, range(len(_windows(slots))), domain=pyo.Binary)
    families = [
        starts_after_release,
        starts_by_the_last_start,
        lateness_is_counted,
        single_order_sets_the_window,
        far_apart_orders_part,
        flights_avoid_no_fly,
    ]
    add_families(trips, slots, families)


def end_of(trips: pyo.Block, k: int) -> Any:
    return trips.start[k] + trips.minutes[k]


def starts_after_release(trips: pyo.Block, slots: Slots) -> Rows:
    for k, earliest in enumerate(slots.earliest):
        waits = [
            (ready - earliest) * trips.carries[k, request.order_id]
            for request in slots.riders[k]
            if (ready := slots.mode.ready_minute(request)) > earliest
        ]
        for wait in [sum(waits)] if waits and slots.mode.carries_one_order else waits:
            yield trips.start[k] >= earliest + wait


def starts_by_the_last_start(trips: pyo.Block, slots: Slots) -> Rows:
    """The other families leave out the rows that only a later start could break."""
    for k in slots.numbers:
        yield trips.start[k] <= slots.horizon - (slots.horizon - slots.last_start) * trips.used[k]


def lateness_is_counted(trips: pyo.Block, slots: Slots) -> Rows:
    late = trips.model().late
    for k in slots.numbers:
        for request in slots.riders[k]:
            if slots.last_start + slots.longest_minutes > request.due:
                arrival = trips.start[k] + trips.arrives[k, request.site]
                excused = (slots.horizon - request.due) * (1 - trips.carries[k, request.order_id])
                yield late[request.order_id] >= arrival - request.due - excused


def single_order_sets_the_window(trips: pyo.Block, slots: Slots) -> Rows:
    """A cut: a flight with one order starts by that order's latest start, with no big-M."""
    if slots.mode.carries_one_order:
        for k in slots.numbers:
            yield trips.start[k] <= slots.horizon - sum(
                max(0.0, slots.horizon - slots.latest_start(r)) * trips.carries[k, r.order_id]
                for r in slots.riders[k]
            )


def far_apart_orders_part(trips: pyo.Block, slots: Slots) -> Rows:
    """A cut: no trip carries an order that must leave before another is released, and that one."""
    if slots.mode.carries_one_order:
        return
    for k in slots.numbers:
        for a, b in permutations(slots.riders[k], 2):
            if slots.latest_start(a) + TOLERANCE_MINUTES < b.release:
                is_made = trips.visits[k, a.site] if a.site == b.site else trips.used[k]
                yield trips.carries[k, a.order_id] + trips.carries[k, b.order_id] <= is_made


def flights_avoid_no_fly(trips: pyo.Block, slots: Slots) -> Rows:
    for w, (first, last) in enumerate(_windows(slots)):
        for k, earliest in enumerate(slots.earliest):
            after = trips.after_no_fly[k, w]
            excused = (slots.horizon - first) * (after + 1 - trips.used[k])
            yield trips.start[k] >= earliest + (last - earliest) * after
            yield end_of(trips, k) <= first + excused


def _windows(slots: Slots) -> list[tuple[float, float]]:
    windows = slots.mode.problem.no_fly if slots.mode.vehicle == "drone" else ()
    return [(first, last) for first, last in windows if first < slots.horizon]
