"""What became of each order, and why a late one was late."""

from dataclasses import dataclass

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.decision import Decision
from planner.domain.operation import Operation
from planner.domain.orders import Request
from planner.domain.plan import Plan
from planner.domain.problem import delivery_minutes, minutes_late
from planner.language import Message


@dataclass(frozen=True)
class Outcome:
    request: Request
    trips: Plan  # those that carry it
    delivered: float
    reasons: tuple[tuple[float, Message], ...]  # with the minute at which each was first given
    postponed: bool  # it waited at one decision or more
    late_cause: Message | None

    @property
    def lead_time_minutes(self) -> float:
        return self.delivered - self.request.release

    @property
    def minutes_late(self) -> float:
        return minutes_late(self.request, self.delivered)


def outcome_of(request: Request, decisions: tuple[Decision, ...], operation: Operation) -> Outcome:
    seen = [decision for decision in decisions if request.order_id in decision.reasons]
    trips = tuple(
        trip
        for decision in seen
        for trip in decision.trips
        if any(delivery.order_id == request.order_id for delivery in trip.deliveries)
    )
    delivered = delivery_minutes(trips)[request.order_id]
    first_given: dict[Message, float] = {}
    for decision in seen:
        first_given.setdefault(decision.reasons[request.order_id], decision.minute)
    reasons = tuple((minute, reason) for reason, minute in first_given.items())
    is_late = minutes_late(request, delivered) > 0
    cause = _late_cause(request, seen, trips, operation) if is_late else None
    return Outcome(request, trips, delivered, reasons, len(seen) > 1, cause)


def _late_cause(
    request: Request, seen: list[Decision], trips: Plan, operation: Operation
) -> Message:
    """The first step, from release to arrival, after which it could no longer be on time."""
    clock = operation.settings.day.clock
    last_trip = max(trips, key=lambda trip: trip.start)
    quickest = operation.direct_minutes("car", request.site)
    if operation.can_fly(request):
        quickest = min(quickest, operation.direct_minutes("drone", request.site))
    last_chance = request.due - quickest + TOLERANCE_MINUTES
    last_start = request.due - operation.direct_minutes(last_trip.vehicle, request.site)
    if request.release > last_chance:
        return Message("its lead time is shorter than the quickest trip")
    if seen[0].minute > last_chance:
        return Message(
            "the first decision after it, at {time}, came too late", time=clock(seen[0].minute)
        )
    if seen[-1].minute > last_chance:
        return Message("it was held back until {time}", time=clock(seen[-1].minute))
    if len(trips) > 1:
        return Message("it needed {count} loads", count=len(trips))
    if last_trip.start <= last_start + TOLERANCE_MINUTES:
        return Message("the car had other stops first")
    if last_trip.start <= max(seen[-1].minute, request.release) + TOLERANCE_MINUTES:
        return Message("the quicker vehicle was not available")
    if last_trip.vehicle == "drone":
        return Message("no drone could leave with it before {time}", time=clock(last_trip.start))
    return Message("no car could leave with it before {time}", time=clock(last_trip.start))
