"""Gives loads their vehicles, batteries and start times."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.domain.no_fly import first_clear_start
from planner.domain.operation import Visit
from planner.domain.plan import Fleet, Plan, Trip, Vehicle
from planner.domain.problem import Problem


@dataclass(frozen=True)
class Load:
    """A trip that has no times yet."""

    vehicle: Vehicle
    visits: tuple[Visit, ...]
    number: int | None = None  # of the vehicle; None for whichever is free first

    @classmethod
    def of(cls, trip: Trip) -> "Load":
        return cls(trip.vehicle, tuple((stop.site, stop.deliveries) for stop in trip.stops))


def schedule(problem: Problem, loads: Iterable[Load]) -> Plan:
    """Starts each load, in the order given, as early as it can."""
    fleet, trips = problem.fleet, []
    for load in loads:
        trips.append(earliest_trip(problem, fleet, load))
        fleet = problem.operation.fleet_after(fleet, trips[-1:])
    return tuple(trips)


def earliest_trip(problem: Problem, fleet: Fleet, load: Load) -> Trip:
    vehicles = fleet.cars if load.vehicle == "car" else fleet.drones
    releases = (
        problem.request_by_id[delivery.order_id].release
        for _site, deliveries in load.visits
        for delivery in deliveries
    )
    start = max(min(vehicles) if load.number is None else vehicles[load.number - 1], *releases)
    battery = None
    if load.vehicle == "drone":
        minutes = problem.operation.trip_minutes("drone", [load.visits[0][0]])
        start = first_clear_start(max(start, min(fleet.batteries)), minutes, problem.no_fly)
        battery = _last_freed(fleet.batteries, start)
    number = load.number or _last_freed(vehicles, start)
    return problem.operation.trip(load.vehicle, number, battery, start, load.visits)


def _last_freed(free_minutes: Sequence[float], start: float) -> int:
    """Taking the one that came free last keeps the others for loads that can start earlier."""
    return free_minutes.index(max(minute for minute in free_minutes if minute <= start)) + 1
