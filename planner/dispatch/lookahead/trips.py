"""Turns the look-ahead's departures into trips, with the times worked out by the domain."""

from collections import Counter
from collections.abc import Iterable

from planner.dispatch.lookahead.state import Departure
from planner.domain.plan import Delivery, Plan
from planner.domain.problem import Problem
from planner.routing.schedule import Load, earliest_trip


def trips_of(problem: Problem, departures: Iterable[Departure]) -> Plan:
    fleet, trips = problem.fleet, []
    for departure in departures:
        load = _load(problem, departure)
        trips.append(earliest_trip(problem, fleet.from_minute(departure.start), load))
        fleet = problem.operation.fleet_after(fleet, trips[-1:])
    return tuple(trips)


def _load(problem: Problem, departure: Departure) -> Load:
    units: dict[int, Counter[str]] = {site: Counter() for site in departure.sites}
    for job in departure.jobs:
        units[job.site][job.order_id] += job.units
    visits = tuple(
        (problem.operation.network.sites[site].name, tuple(map(Delivery, load, load.values())))
        for site, load in units.items()
    )
    return Load(departure.vehicle, visits)
