"""The one rule for plans of equal delay and cost, so that solvers leave the fleet alike.

Every trip starts as early as it can. Of trips that are ready together the shortest goes first or,
where that would add delay, the one due first.
"""

from dataclasses import replace

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request
from planner.domain.plan import Plan, Trip
from planner.domain.problem import Problem, Solution
from planner.routing.schedule import Load, schedule


def with_ties_broken(problem: Problem, solution: Solution) -> Solution:
    plan = solution.plan
    for vehicle in ("car", "drone"):
        trips = tuple(trip for trip in plan if trip.vehicle == vehicle)
        others = tuple(trip for trip in plan if trip.vehicle != vehicle)
        plan = (*others, *_in_order(problem, trips)) if trips else plan
    ordered = problem.solution(plan, solution.solver)
    return replace(solution, plan=ordered.plan, delay_minutes=ordered.delay_minutes)


def _in_order(problem: Problem, trips: Plan) -> Plan:
    now = min(problem.fleet.cars if trips[0].vehicle == "car" else problem.fleet.drones)

    def requests(trip: Trip) -> list[Request]:
        return [problem.request_by_id[delivery.order_id] for delivery in trip.deliveries]

    def ready(trip: Trip) -> float:
        return max(now, *(request.release for request in requests(trip)))

    def minutes(trip: Trip) -> float:
        return round(trip.end - trip.start, 6)

    def due(trip: Trip) -> float:
        return min(request.due for request in requests(trip))

    most_delay = problem.delay_minutes(trips) + TOLERANCE_MINUTES
    for order in (
        sorted(trips, key=lambda trip: (ready(trip), minutes(trip), due(trip))),
        sorted(trips, key=lambda trip: (ready(trip), due(trip), minutes(trip))),
        trips,
    ):
        ordered = schedule(problem, map(Load.of, order))
        if problem.delay_minutes(ordered) <= most_delay:
            return ordered
    return trips
