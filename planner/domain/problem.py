"""What a solver is asked, for one moment or a whole day, and what it answers."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import Window
from planner.domain.operation import Operation
from planner.domain.orders import Request
from planner.domain.plan import Fleet, Plan, Trip
from planner.language import Message

TOLERANCE_EUROS = 1e-7


@dataclass(frozen=True)
class Problem:
    """Deliver every request, at least delay and then at least cost."""

    operation: Operation
    requests: tuple[Request, ...]
    fleet: Fleet
    no_fly: tuple[Window, ...] = ()  # in order and apart
    max_flights: int | None = None
    cost_first: bool = False  # delay only breaks ties

    @cached_property
    def request_by_id(self) -> dict[str, Request]:
        return {request.order_id: request for request in self.requests}

    def can_fly(self, request: Request) -> bool:
        has_drone = self.fleet.next_flight_minute is not None and self.max_flights != 0
        return has_drone and self.operation.can_fly(request)

    def delay_minutes(self, plan: Plan) -> float:
        """Minutes late summed over orders, plus the overtime that the plan adds."""
        lateness = sum(
            minutes_late(self.request_by_id[order_id], arrival)
            for order_id, arrival in delivery_minutes(plan).items()
        )
        return lateness + overtime_minutes(plan, self.fleet, self.operation)

    def late_order_count(self, plan: Plan) -> int:
        return sum(
            minutes_late(self.request_by_id[order_id], arrival) > 0
            for order_id, arrival in delivery_minutes(plan).items()
        )

    def solution(
        self,
        plan: Iterable[Trip],
        solver: str,
        *,
        proven: bool = False,
        cost_bound: float = 0.0,
        notice: Message | None = None,
    ) -> "Solution":
        trips = tuple(sorted(plan, key=lambda trip: (trip.start, trip.vehicle, trip.number)))
        cost = self.operation.plan_cost(trips)
        bound = cost if proven else min(cost, max(0.0, cost_bound))
        return Solution(trips, self.delay_minutes(trips), cost, proven, bound, solver, notice)

    def is_better(self, first: "Solution", second: "Solution") -> bool:
        delay = (first.delay_minutes - second.delay_minutes, TOLERANCE_MINUTES)
        cost = (first.cost - second.cost, TOLERANCE_EUROS)
        for difference, tolerance in (cost, delay) if self.cost_first else (delay, cost):
            if abs(difference) > tolerance:
                return difference < 0
        return False


@dataclass(frozen=True)
class Solution:
    plan: Plan
    delay_minutes: float
    cost: float
    proven_optimal: bool
    cost_bound: float  # no plan with as little delay costs less
    solver: str
    notice: Message | None = None  # such as a missing solver or a time limit

    @property
    def gap(self) -> float:
        """The share of the cost that a better plan might still save."""
        return (self.cost - self.cost_bound) / self.cost if self.cost > 0 else 0.0


def delivery_minutes(plan: Iterable[Trip]) -> dict[str, float]:
    """When the last unit of each order arrives."""
    minutes: dict[str, float] = {}
    for trip in plan:
        for stop in trip.stops:
            for delivery in stop.deliveries:
                minutes[delivery.order_id] = max(stop.arrival, minutes.get(delivery.order_id, 0.0))
    return minutes


def minutes_late(request: Request, arrival: float) -> float:
    return arrival - request.due if arrival > request.due + TOLERANCE_MINUTES else 0.0


def overtime_minutes(plan: Iterable[Trip], fleet: Fleet, operation: Operation) -> float:
    """Minutes past closing over all vehicles, less those for which they were already out."""
    closing, after = operation.settings.day.closing_minute, operation.fleet_after(fleet, plan)
    vehicles = zip(fleet.cars + fleet.drones, after.cars + after.drones, strict=True)
    added = (end - max(free, closing) for free, end in vehicles)
    return sum((minutes for minutes in added if minutes > TOLERANCE_MINUTES), 0.0)
