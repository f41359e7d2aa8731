"""A problem as numbers and bit masks. Order 0 is the one due first."""

import math
from bisect import bisect_right
from typing import NamedTuple

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import first_clear_start
from planner.domain.problem import Problem
from planner.routing.search.roads import members, roads_of

# Up to here, one table serves all of a network's problems, and its bounds are remembered.
MOST_SITES_SHARING_ROADS = 13


class Stock(NamedTuple):
    """By order: the units left, and the due time, which a late part pushes back."""

    units: tuple[int, ...]
    due: tuple[float, ...]

    def with_units(self, order: int, units: int) -> "Stock":
        return Stock((*self.units[:order], units, *self.units[order + 1 :]), self.due)

    def with_due(self, order: int, due: float) -> "Stock":
        return Stock(self.units, (*self.due[:order], due, *self.due[order + 1 :]))


class Flight(NamedTuple):
    """Any flight to one site."""

    arrival_minutes: float
    minutes: float
    recharge_minutes: float
    euros: float


class Instance:
    def __init__(self, problem: Problem) -> None:
        operation, settings = problem.operation, problem.operation.settings
        self.problem, self.cost_first = problem, problem.cost_first
        self.closing = settings.day.closing_minute
        self.service_minutes = settings.day.service_minutes
        self.car_capacity = settings.car.capacity_units
        self._read_roads()
        site_number = {name: number for number, name in enumerate(self.site_names)}
        flyable = {request.order_id for request in problem.requests if problem.can_fly(request)}
        self.flights = {
            site_number[name]: Flight(
                operation.direct_minutes("drone", name),
                operation.trip_minutes("drone", [name]),
                operation.recharge_minutes(name),
                operation.cost("drone", [name]),
            )
            for name in {problem.request_by_id[order_id].site for order_id in flyable}
        }
        rows = []
        for position, request in enumerate(problem.requests):
            site = site_number[request.site]
            by_car = self._first_car_arrival(site, request.release)
            by_drone = math.inf
            if request.order_id in flyable:
                by_drone = self._first_drone_arrival(site, request.release)
            # Lateness that no plan avoids is the same in all of them, so it is left out.
            due = max(request.due, min(by_car, by_drone))
            rows.append((due, request.release, position, site, by_car, by_drone))
        rows.sort()
        due_times, self.release, positions, self.site, self.car_arrival, self.drone_arrival = zip(
            *rows, strict=True
        )
        self.requests = [problem.requests[position] for position in positions]
        self.stock = Stock(tuple(request.units for request in self.requests), due_times)
        self.unavoidable_delay_minutes = sum(due_times) - sum(r.due for r in self.requests)
        self._read_masks()

    def _read_roads(self) -> None:
        network, settings = self.problem.operation.network, self.problem.operation.settings
        minutes, self.site_names = network.car_minutes, list(network.index)
        if len(minutes) > MOST_SITES_SHARING_ROADS:
            used = sorted({0, *(network.index[request.site] for request in self.problem.requests)})
            minutes = tuple(tuple(minutes[a][b] for b in used) for a in used)
            self.site_names = [self.site_names[site] for site in used]
        day = settings.day
        self.roads = roads_of(
            minutes,
            day.loading_minutes,
            day.service_minutes,
            settings.car.cost_per_minute,
            day.staff_cost_per_hour / 60,
        )

    def _first_car_arrival(self, site: int, release: float) -> float:
        start = max(min(self.problem.fleet.cars), release)
        return start + self.roads.minutes.least[0][site] - self.service_minutes

    def _first_drone_arrival(self, site: int, release: float) -> float:
        flight, start = self.flights[site], max(self.problem.fleet.next_flight_minute or 0, release)
        return (
            first_clear_start(start, flight.minutes, self.problem.no_fly) + flight.arrival_minutes
        )

    def _read_masks(self) -> None:
        self.everything = (1 << len(self.requests)) - 1
        self.orders_at = [0] * len(self.site_names)
        self.divisible = self.cannot_fly = self.late_by_drone = self.late_by_car = 0
        for order, request in enumerate(self.requests):
            bit, due = 1 << order, self.stock.due[order] + TOLERANCE_MINUTES
            self.orders_at[self.site[order]] |= bit
            self.divisible |= bit * self.problem.operation.can_divide(request)
            self.cannot_fly |= bit * (self.drone_arrival[order] == math.inf)
            self.late_by_drone |= bit * (self.drone_arrival[order] > due)
            self.late_by_car |= bit * (self.car_arrival[order] > due)
        self.release_minutes = sorted(set(self.release))
        self._released = [0]
        for minute in self.release_minutes:
            at_minute = sum(1 << order for order, r in enumerate(self.release) if r == minute)
            self._released.append(self._released[-1] | at_minute)
        self._sites = {0: 0}

    def released_by(self, minute: float) -> int:
        return self._released[bisect_right(self.release_minutes, minute)]

    def due_before(self, minute: float) -> int:
        return (1 << bisect_right(self.stock.due, minute - TOLERANCE_MINUTES)) - 1

    def sites_of(self, orders: int) -> int:
        if orders not in self._sites:
            lowest = orders & -orders
            site = self.site[lowest.bit_length() - 1]
            self._sites[orders] = 1 << site | self.sites_of(orders & ~self.orders_at[site])
        return self._sites[orders]

    def units_of(self, orders: int, stock: Stock) -> int:
        return sum(stock.units[order] for order in members(orders))
