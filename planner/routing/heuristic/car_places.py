"""Finds the best place in the cars' days for one more order."""

import math
from collections.abc import Sequence
from random import Random

from planner.routing.heuristic.cars import CarDay, CarTrip
from planner.routing.heuristic.tables import Tables

POSITIONS_TRIED = 4  # in each trip, the cheapest ones
OVERLOOKED_SHARE = 0.02  # of the trips, so that the same ruin can be rebuilt in other ways
OWN_TRIP = -1


class CarPlace:
    """The place that adds least, weighing delay and cost. Its score is for all the units."""

    def __init__(
        self,
        tables: Tables,
        cars: Sequence[CarDay],
        order: int,
        units: int,
        tops_up: bool,
        rng: Random,
    ) -> None:
        self.tables, self.cars, self.order, self.wanted = tables, cars, order, units
        self.site, self.release = tables.site[order], tables.release[order]
        self.due = tables.due[order]
        self.score = math.inf
        self.best = (0, 0, OWN_TRIP, units)  # car, trip, position and units
        least_room = 1 if tops_up and tables.can_divide[order] else units
        for number, car in enumerate(cars):
            for index, trip in enumerate(car.trips):
                room = tables.car_capacity - trip.units
                if room >= least_room and rng.random() > OVERLOOKED_SHARE:
                    self._try_trip(number, index, min(room, units))
        first = rng.randrange(len(cars))  # equal places are spread over the cars
        for number in range(len(cars)):
            self._try_own_trips((first + number) % len(cars))

    def taken(self) -> tuple[int, CarDay, int]:
        """The car's number from 0, its new day, and the units that it takes."""
        number, index, position, units = self.best
        car, parcel = self.cars[number], (self.order, units)
        if position == OWN_TRIP:
            trip, later = CarTrip(self.tables, ((self.site, (parcel,)),)), car.trips[index:]
        else:
            trip = car.trips[index].with_parcel(self.tables, position, parcel)
            later = car.trips[index + 1 :]
        return number, CarDay(self.tables, car.free[0], (*car.trips[:index], trip, *later)), units

    def _try_trip(self, number: int, index: int, units: int) -> None:
        car, tables, site = self.cars[number], self.tables, self.site
        trip, start = car.trips[index], car.starts[index]
        held_until = max(start, trip.last_start)
        start = max(start, self.release)
        surely_late = max(start - held_until, start - self.due, 0.0)
        if surely_late * tables.delay_weight > self.score:
            return
        share = self.wanted / units
        for cost, position, origin, destination in self._openings(trip):
            if cost * share >= self.score:
                return
            if origin == site:
                arrival, detour = trip.arrivals[position], 0.0
            else:
                minutes = tables.leg_minutes[origin]
                arrival = (trip.arrivals[position - 1] if position else 0.0) + minutes[site]
                detour = minutes[site] + tables.leg_minutes[site][destination]
                detour -= minutes[destination]
            delay = tables.minutes_over(start + arrival, self.due)
            delay += trip.minutes_late(start, position, detour) - car.delays_from[index]
            most = (self.score - cost * share) / tables.delay_weight - delay
            if most >= 0:
                delay += car.delay_from(index + 1, start + trip.minutes + detour, most)
                self._offer(cost * share, delay, (number, index, position, units))

    def _openings(self, trip: CarTrip) -> list[tuple[float, int, int, int]]:
        """The added cost, position and neighbours of each place worth trying."""
        site, costs = self.site, self.tables.leg_cost
        if site in trip.sites:
            return [(0.0, trip.sites.index(site), site, site)]
        openings, origin, onward = [], 0, costs[site]
        for position, destination in enumerate((*trip.sites, 0)):
            cost = costs[origin][site] + onward[destination] - costs[origin][destination]
            if cost < self.score:
                openings.append((cost, position, origin, destination))
            origin = destination
        openings.sort()
        return openings[:POSITIONS_TRIED]

    def _try_own_trips(self, number: int) -> None:
        car, tables, site = self.cars[number], self.tables, self.site
        units = min(self.wanted, tables.car_capacity)
        cost = (tables.leg_cost[0][site] + tables.leg_cost[site][0]) * self.wanted / units
        for index in range(len(car.trips), -1, -1):
            if cost >= self.score:
                return
            arrival = max(car.free[index], self.release) + tables.leg_minutes[0][site]
            delay = tables.minutes_over(arrival, self.due) - car.delays_from[index]
            most = (self.score - cost) / tables.delay_weight - delay
            if most >= 0:
                delay += car.delay_from(index, arrival + tables.leg_minutes[site][0], most)
                self._offer(cost, delay, (number, index, OWN_TRIP, units))

    def _offer(self, cost: float, delay: float, place: tuple[int, int, int, int]) -> None:
        score = cost + self.tables.delay_weight * delay
        if score < self.score:
            self.score, self.best = score, place
