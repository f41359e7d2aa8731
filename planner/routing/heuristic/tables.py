"""A problem as plain lists, for the inner loops. Orders and sites are positions in them."""

from collections.abc import Iterable

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import Problem

Parcel = tuple[int, int]  # an order, and how many of its units travel together

# What a minute of delay weighs, in dearest single-site trips. Either weight is far enough from
# one for the sum to rank plans by the first aim, and then by the second.
DELAY_FIRST_WEIGHT = 1e3
COST_FIRST_WEIGHT = 1e-9


class Tables:
    def __init__(self, problem: Problem) -> None:
        operation, requests = problem.operation, problem.requests
        settings, network = operation.settings, operation.network
        self.problem = problem
        self.closing = settings.day.closing_minute
        self.car_capacity = settings.car.capacity_units
        self.payload = settings.drone.capacity_units
        self.combines, self.splits = settings.drone.combine_orders, settings.drone.split_orders

        self.names = [network.pharmacy.name, *dict.fromkeys(item.site for item in requests)]
        self.sites = range(1, len(self.names))
        self.site = [self.names.index(item.site) for item in requests]
        self.units = [item.units for item in requests]
        self.release = [item.release for item in requests]
        self.due = [item.due for item in requests]
        self.can_fly = [problem.can_fly(item) for item in requests]
        self.can_divide = [operation.can_divide(item) for item in requests]
        self.orders = range(len(requests))
        self.orders_at: list[list[int]] = [[] for _name in self.names]
        for order, site in enumerate(self.site):
            self.orders_at[site].append(order)

        self._add_legs()
        self._add_flights()
        self.pair_frees = self._pair_frees()
        dearest = max(
            (operation.cost("car", [self.names[site]]) for site in self.sites), default=0.0
        )
        self.euro_scale = max([dearest, *self.flight_cost]) or 1.0
        weight = COST_FIRST_WEIGHT if problem.cost_first else DELAY_FIRST_WEIGHT
        self.delay_weight = weight * self.euro_scale

    def can_fly_units(self, order: int, units: int) -> bool:
        """An order too large for the car may go in car loads, but those parts do not fly."""
        return self.can_fly[order] and (self.splits or units == self.units[order])

    def minutes_over(self, minute: float, limit: float) -> float:
        return minute - limit if minute > limit + TOLERANCE_MINUTES else 0.0

    def overtime(self, free_minutes: Iterable[float]) -> float:
        last = self.closing + TOLERANCE_MINUTES
        return sum([free - self.closing for free in free_minutes if free > last])

    def _add_legs(self) -> None:
        """A leg includes the loading or service before it, so that a trip is a sum of legs."""
        network, settings = self.problem.operation.network, self.problem.operation.settings
        day, staff_rate = settings.day, settings.day.staff_cost_per_hour / 60
        places = [network.index[name] for name in self.names]
        self.leg_minutes: list[list[float]] = []
        self.leg_cost: list[list[float]] = []
        for origin in places:
            handling = day.service_minutes if origin else day.loading_minutes
            roads = [network.car_minutes[origin][place] for place in places]
            minutes = [road + handling for road in roads]
            costs = [
                settings.car.cost_per_minute * road + staff_rate * (road + handling)
                for road in roads
            ]
            minutes[len(self.leg_minutes)] = costs[len(self.leg_minutes)] = 0.0
            self.leg_minutes.append(minutes)
            self.leg_cost.append(costs)

    def _add_flights(self) -> None:
        operation, homes = self.problem.operation, self.names[1:]
        self.flight_arrival = [0.0, *(operation.direct_minutes("drone", name) for name in homes)]
        self.flight_minutes = [0.0, *(operation.trip_minutes("drone", [name]) for name in homes)]
        self.flight_cost = [0.0, *(operation.cost("drone", [name]) for name in homes)]
        self.recharge = [0.0, *map(operation.recharge_minutes, homes)]

    def _pair_frees(self) -> list[float]:
        """When each drone is ready with a battery of its own, which makes it a plain vehicle.

        Empty where that would lose something: spare batteries to swap, orders to wait for, or
        limits on flying.
        """
        problem, fleet = self.problem, self.problem.fleet
        if not any(self.can_fly) or problem.no_fly or problem.max_flights is not None:
            return []
        frees = list(map(max, sorted(fleet.drones), sorted(fleet.batteries)))
        has_spares = len(fleet.batteries) > len(fleet.drones) and any(self.recharge)
        return [] if has_spares or max(self.release) > frees[0] else frees
