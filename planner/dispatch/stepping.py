"""When the next decision falls, and what is left after one. Shared with the Today page."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from planner.dispatch.policy import Context
from planner.domain.operation import Operation
from planner.domain.orders import Request
from planner.domain.plan import Trip


def next_decision_minute(
    context: Context, last_minute: float, review_at: float | None, unseen: Iterable[Request]
) -> float | None:
    """The first decision after `last_minute`, given the orders that no decision has seen yet."""
    if context.timetable.is_continuous:
        releases = [request.release for request in unseen]
        return min(releases if review_at is None else [*releases, review_at], default=None)
    moment = context.timetable.moment_after(last_minute)
    pressing = (
        request.release
        for request in unseen
        if moment is None or _calls_a_decision(request, moment, context.operation)
    )
    return min(pressing if moment is None else [*pressing, moment], default=None)


def last_safe_minute(request: Request, operation: Operation) -> float:
    """The last start from which either vehicle would be on time, as one may be busy then."""
    minutes = operation.direct_minutes("car", request.site)
    if operation.can_fly(request):
        minutes = max(minutes, operation.direct_minutes("drone", request.site))
    return request.due - minutes


def left_after(waiting: Iterable[Request], trips: Iterable[Trip]) -> tuple[Request, ...]:
    sent: defaultdict[str, int] = defaultdict(int)
    for trip in trips:
        for delivery in trip.deliveries:
            sent[delivery.order_id] += delivery.units
    return tuple(
        replace(request, units=request.units - units, sent_units=request.sent_units + units)
        if (units := sent[request.order_id])
        else request
        for request in waiting
        if sent[request.order_id] < request.units
    )


def is_urgent(request: Request, operation: Operation) -> bool:
    """Marked urgent, or given a lead time of its own that is shorter than the usual one."""
    usual_due = request.release + operation.settings.day.lead_time_minutes
    return request.urgent or request.due < usual_due


def _calls_a_decision(request: Request, moment: float, operation: Operation) -> bool:
    return is_urgent(request, operation) and moment >= last_safe_minute(request, operation)
