"""A draft in PyVRP's terms, and back.

Each stop is a client, due no sooner than the draft serves it, so that the draft is a feasible
start even when it is late. PyVRP has no batteries to share: flights take part only where a drone
can keep one battery, and are otherwise left as they are.
"""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import pyvrp
from numpy.typing import NDArray

from planner.routing.heuristic.cars import CarStop, CarTrip
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.flights import Flight, in_order_of_start
from planner.routing.heuristic.tables import Parcel, Tables

TICKS_PER_MINUTE = 10_000
TICKS_PER_DEAR_TRIP = 1_000_000
BARRED_TICKS = 1_000 * TICKS_PER_DEAR_TRIP
CAR_PROFILE, DRONE_PROFILE = 0, 1
RELOAD = pyvrp.Activity(pyvrp.ActivityType.DEPOT, 0)


class EngineModel:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.tables = draft, draft.tables
        self.stops: list[CarStop] = []
        self.clients: list[pyvrp.Client] = []
        self.vehicles: list[pyvrp.VehicleType] = []
        routes = [*self._car_routes(), *self._drone_routes()]
        profiles = [self._car_legs(), *([self._drone_legs()] if self.tables.pair_frees else [])]
        costs = [cost * TICKS_PER_DEAR_TRIP / self.tables.euro_scale for cost, _time in profiles]
        self.data = pyvrp.ProblemData(
            [pyvrp.Location(0, 0) for _place in range(len(self.stops) + 1)],
            self.clients,
            [pyvrp.Depot(0)],
            self.vehicles,
            [whole_matrix(np.minimum(cost, BARRED_TICKS).round()) for cost in costs],
            [whole_matrix(minutes * TICKS_PER_MINUTE + 1e-3) for _cost, minutes in profiles],
        )
        self.start = pyvrp.Solution(
            self.data,
            [
                pyvrp.Route(self.data, route, vehicle)
                for vehicle, route in enumerate(routes)
                if route
            ],
        )

    def draft_of(self, solution: pyvrp.Solution) -> Draft:
        tables, car_count = self.tables, len(self.draft.cars)
        trips: list[list[CarTrip]] = [[] for _car in range(car_count)]
        queues: list[list[Flight]] = [[] for _pair in tables.pair_frees]
        for route in solution.routes():
            vehicle, visits = route.vehicle_type(), [item for item in route if item.is_client()]
            if vehicle >= car_count:
                parcels = (self.stops[visit.idx][1] for visit in visits)
                queues[vehicle - car_count] = [Flight(tables, own) for own in parcels]
                continue
            for _trip, own in groupby(visits, key=lambda visit: visit.trip):
                stops = _once_per_site([self.stops[visit.idx] for visit in own])
                trips[vehicle].append(CarTrip(tables, stops))
        flights = in_order_of_start(tables, queues) if queues else self.draft.queue.flights
        return Draft.of(tables, trips, flights)

    def _car_routes(self) -> Iterator[list[pyvrp.Activity]]:
        for car in self.draft.cars:
            self._add_vehicle(CAR_PROFILE, car.free[0], car.free[-1])
            route = []
            for trip, start in zip(car.trips, car.starts, strict=True):
                route.append(RELOAD)
                for stop, minutes in zip(trip.stops, trip.arrivals, strict=True):
                    route.append(self._add_client(stop, start + minutes))
            yield route[1:]

    def _drone_routes(self) -> list[list[pyvrp.Activity]]:
        if not self.tables.pair_frees:
            return []
        tables, free = self.tables, list(self.tables.pair_frees)
        ends, routes = list(free), [list[pyvrp.Activity]() for _pair in free]
        for flight in self.draft.queue.flights:
            pair = free.index(min(free))
            arrival = free[pair] + tables.flight_arrival[flight.site]
            routes[pair].append(self._add_client((flight.site, flight.parcels), arrival))
            ends[pair] = free[pair] + flight.minutes
            free[pair] = ends[pair] + tables.recharge[flight.site]
        for first, end in zip(tables.pair_frees, ends, strict=True):
            self._add_vehicle(DRONE_PROFILE, first, end)
        return routes

    def _add_vehicle(self, profile: int, free: float, end: float) -> None:
        is_car = profile == CAR_PROFILE
        self.vehicles.append(
            pyvrp.VehicleType(
                capacity=[self.tables.car_capacity if is_car else sum(self.tables.units)],
                tw_early=_ticks_down(free),
                tw_late=_ticks_up(max(end, self.tables.closing)),
                profile=profile,
                reload_depots=[0] if is_car else [],
            )
        )

    def _add_client(self, stop: CarStop, arrival: float) -> pyvrp.Activity:
        tables, parcels = self.tables, stop[1]
        self.stops.append(stop)
        self.clients.append(
            pyvrp.Client(
                len(self.stops),
                delivery=[sum(units for _order, units in parcels)],
                tw_late=_ticks_up(max(arrival, min(tables.due[order] for order, _ in parcels))),
                release_time=_ticks_down(max(tables.release[order] for order, _ in parcels)),
            )
        )
        return pyvrp.Activity(pyvrp.ActivityType.CLIENT, len(self.stops) - 1)

    def _sites(self) -> list[int]:
        return [0, *(site for site, _parcels in self.stops)]

    def _car_legs(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        pairs = np.ix_(self._sites(), self._sites())
        return np.array(self.tables.leg_cost)[pairs], np.array(self.tables.leg_minutes)[pairs]

    def _drone_legs(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """From one delivery home, through recharging and loading, and out to the next."""
        tables, sites = self.tables, self._sites()
        outward = np.array(tables.flight_arrival)[sites]
        homeward = np.array(tables.flight_minutes)[sites] - outward
        minutes = homeward[:, None] + outward
        minutes[:, 1:] += np.array(tables.recharge)[sites][:, None]
        prices = [
            tables.flight_cost[site] if _fits_a_flight(tables, parcels) else math.inf
            for site, parcels in self.stops
        ]
        cost = np.tile([0.0, *prices], (len(sites), 1))
        for matrix in (cost, minutes):
            np.fill_diagonal(matrix, 0.0)
        return cost, minutes


def whole_matrix(matrix: NDArray[np.float64]) -> Any:
    """Rounded down. PyVRP's type hints name a shape that no array has."""
    return matrix.astype(np.int64)


def _fits_a_flight(tables: Tables, parcels: tuple[Parcel, ...]) -> bool:
    return (
        (tables.combines or len(parcels) == 1)
        and all(tables.can_fly_units(*parcel) for parcel in parcels)
        and sum(units for _order, units in parcels) <= tables.payload
    )


def _once_per_site(stops: list[CarStop]) -> tuple[CarStop, ...]:
    parcels_at: dict[int, tuple[Parcel, ...]] = {}
    for site, parcels in stops:
        parcels_at[site] = parcels_at.get(site, ()) + parcels
    return tuple(parcels_at.items())


def _ticks_down(minute: float) -> int:
    return max(0, math.floor(minute * TICKS_PER_MINUTE))


def _ticks_up(minute: float) -> int:
    return math.ceil(minute * TICKS_PER_MINUTE)
