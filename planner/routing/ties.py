"""The one rule for plans of equal delay and cost, so that solvers leave the fleet alike.

Every trip starts as early as it can. Of trips that are ready together the shortest goes first or,
where that would add delay, the one due first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request
from planner.domain.plan import Plan, Trip
from planner.domain.problem import Problem, Solution
from planner.routing.schedule import Load, schedule


def with_ties_broken(problem: Problem, solution: Solution) -> Solution:
    ordered = problem.solution(retimed(problem, solution.plan) or solution.plan, solution.solver)
    return replace(solution, plan=ordered.plan, delay_minutes=ordered.delay_minutes)


def retimed(problem: Problem, plan: Plan) -> Plan | None:
    """The plan's loads on the problem's fleet, by the rule. None if that would add delay."""
    ordered: Plan = ()
    for vehicle in ("car", "drone"):
        if trips := tuple(trip for trip in plan if trip.vehicle == vehicle):
            if (in_order := _in_order(problem, trips)) is None:
                return None
            ordered += in_order
    return ordered


def _in_order(problem: Problem, trips: Plan) -> Plan | None:
    now = min(problem.fleet.cars if trips[0].vehicle == "car" else problem.fleet.drones)

    def requests(trip: Trip) -> list[Request]:
        return [problem.request_by_id[delivery.order_id] for delivery in trip.deliveries]

    def ready(trip: Trip) -> float:
        return max(now, *(request.release for request in requests(trip)))

    def minutes(trip: Trip) -> float:
        return round(trip.end - trip.start, 6)

    def due(trip: Trip) -> float:
        return min(request.due for request in requests(trip))

    def orders() -> Iterator[Sequence[Trip]]:
        if len(trips) > 1:
            yield sorted(trips, key=lambda trip: (ready(trip), minutes(trip), due(trip)))
            yield sorted(trips, key=lambda trip: (ready(trip), due(trip), minutes(trip)))
        yield trips

    for order in orders():
        ordered = schedule(problem, map(Load.of, order))
        delay = problem.delay_minutes(ordered)
        if delay == 0 or delay <= problem.delay_minutes(trips) + TOLERANCE_MINUTES:
            return ordered
    return None
