"""What holds for every trip by car, or for every flight, whatever the plan."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from planner.domain.no_fly import first_clear_start
from planner.domain.orders import Request
from planner.domain.plan import Vehicle
from planner.domain.problem import TOLERANCE_EUROS, Problem


@dataclass(frozen=True)
class Mode:
    """One kind of vehicle in one problem."""

    problem: Problem
    vehicle: Vehicle

    @cached_property
    def requests(self) -> tuple[Request, ...]:
        """Those that it may carry."""
        problem = self.problem
        return tuple(r for r in problem.requests if self.vehicle == "car" or problem.can_fly(r))

    @cached_property
    def sites(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(request.site for request in self.requests))

    @property
    def free_minutes(self) -> tuple[float, ...]:
        return self.problem.fleet.cars if self.vehicle == "car" else self.problem.fleet.drones

    @property
    def capacity_units(self) -> int:
        settings = self.problem.operation.settings
        return (settings.car if self.vehicle == "car" else settings.drone).capacity_units

    @property
    def carries_one_order(self) -> bool:
        return self.vehicle == "drone" and not self.problem.operation.settings.drone.combine_orders

    @cached_property
    def overtime_from(self) -> tuple[float, ...]:
        """For each vehicle. Overtime that earlier trips caused does not count again."""
        closing = self.problem.operation.settings.day.closing_minute
        return tuple(max(closing, free) for free in self.free_minutes)

    @cached_property
    def closing_minute(self) -> float:
        """A trip that ends later adds overtime, whichever vehicle makes it."""
        return max(self.overtime_from)

    def can_divide(self, request: Request) -> bool:
        operation = self.problem.operation
        if self.vehicle == "drone":
            return operation.settings.drone.split_orders and request.units > 1
        return operation.can_divide(request) and request.units > 1

    def recharge_minutes(self, site: str) -> float:
        return self.problem.operation.recharge_minutes(site) if self.vehicle == "drone" else 0.0

    def ready_minute(self, request: Request) -> float:
        """The first start of a trip that carries it."""
        start = max(request.release, min(self.free_minutes))
        if self.vehicle == "car":
            return start
        start = max(start, min(self.problem.fleet.batteries))
        return first_clear_start(start, self.least_trip_minutes(request.site), self.problem.no_fly)

    def latest_start(self, request: Request) -> float:
        """A trip that carries it and starts later has some delay."""
        on_time = request.due - self.least_arrival_minutes(request.site)
        return min(on_time, self.closing_minute - self.least_trip_minutes(request.site))

    def least_arrival_minutes(self, site: str) -> float:
        """From the start of loading. A way through other sites may beat the direct road."""
        if self.vehicle == "drone":
            return self.problem.operation.direct_minutes("drone", site)
        return self.problem.operation.settings.day.loading_minutes + self._least_driving[site][0]

    def least_trip_minutes(self, site: str) -> float:
        if self.vehicle == "drone":
            return self.problem.operation.trip_minutes("drone", [site])
        day = self.problem.operation.settings.day
        return day.loading_minutes + day.service_minutes + sum(self._least_driving[site])

    def least_cost(self, site: str) -> float:
        if self.vehicle == "drone":
            return self.problem.operation.cost("drone", [site])
        settings = self.problem.operation.settings
        staff_cost = settings.day.staff_cost_per_hour / 60 * self.least_trip_minutes(site)
        return settings.car.cost_per_minute * sum(self._least_driving[site]) + staff_cost

    def most_loads(self, request: Request) -> int:
        """Summed over the requests, this many trips are enough for some best plan.

        With more, a trip can be emptied into the others. A car keeps one unit for each of its
        other stops, since dropping a stop could lengthen its way.
        """
        if not self.can_divide(request):
            return 1
        other_stops = len(self.sites) - 1 if self.vehicle == "car" else 0
        return math.ceil(request.units / max(1, self.capacity_units - other_stops))

    def most_trips(self, cost_limit: float) -> int:
        """How many trips some best plan needs at most, if it costs no more than the limit."""
        costs = sorted(
            self.least_cost(request.site)
            for request in self.requests
            for _load in range(self.most_loads(request))
        )
        if self.vehicle == "drone":
            costs = costs[: self.problem.max_flights]
        elif driven := [r.site for r in self.requests if not self.problem.can_fly(r)]:
            farthest = max(map(self.least_cost, driven))
            costs.insert(0, costs.pop(costs.index(farthest)))
        count, total = 0, 0.0
        for cost in costs:
            total += cost
            count += total <= cost_limit + TOLERANCE_EUROS
        return count

    def earliest_starts(self, first_minute: float, sites: set[str]) -> Iterator[float]:
        """The first, second and later trip to any of the sites cannot start sooner. Endless."""
        minutes = min(map(self.least_trip_minutes, sites))
        recharge = min(map(self.recharge_minutes, sites))
        is_flight = self.vehicle == "drone"
        vehicles = sorted(self.free_minutes)
        batteries = sorted(self.problem.fleet.batteries if is_flight else vehicles)
        while True:
            start = max(first_minute, vehicles[0], batteries[0])
            start = first_clear_start(start, minutes, self.problem.no_fly if is_flight else ())
            yield start
            heapq.heapreplace(vehicles, start + minutes)
            heapq.heapreplace(batteries, start + minutes + recharge)

    @cached_property
    def _least_driving(self) -> dict[str, tuple[float, float]]:
        """Minutes out to each site and back from it, through any sites that have orders."""
        network = self.problem.operation.network
        road, pharmacy = network.road_minutes, network.pharmacy.name
        out = {site: road(pharmacy, site) for site in self.sites}
        back = {site: road(site, pharmacy) for site in self.sites}
        for _round in self.sites:
            shorter_out = {b: min(out[b], *(out[a] + road(a, b) for a in out)) for b in out}
            shorter_back = {a: min(back[a], *(road(a, b) + back[b] for b in out)) for a in out}
            if (shorter_out, shorter_back) == (out, back):
                break
            out, back = shorter_out, shorter_back
        return {site: (out[site], back[site]) for site in self.sites}


def modes_of(problem: Problem) -> tuple[Mode, ...]:
    """The kinds of vehicle that can carry something."""
    modes = (Mode(problem, "car"), Mode(problem, "drone"))
    return tuple(mode for mode in modes if mode.requests)


def least_delay_minutes(modes: tuple[Mode, ...]) -> float:
    """The delay that would remain if each order had a vehicle to itself."""
    late: dict[str, float] = {}
    overtime: dict[str, float] = {}
    for mode in modes:
        for request in mode.requests:
            key, ready = request.order_id, mode.ready_minute(request)
            arrival = ready + mode.least_arrival_minutes(request.site)
            end = ready + mode.least_trip_minutes(request.site)
            late[key] = min(late.get(key, math.inf), max(0.0, arrival - request.due))
            overtime[key] = min(overtime.get(key, math.inf), max(0.0, end - mode.closing_minute))
    return sum(late.values()) + max(overtime.values(), default=0.0)
