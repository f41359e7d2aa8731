"""Lower bounds on the delay and the cost of serving the orders that are left."""

import math

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.search.flight_delay import FlightDelay
from planner.routing.search.flights import Flights
from planner.routing.search.instance import Instance, Stock
from planner.routing.search.roads import members

# Added where some delay is certain but its size unknown.
SOME_DELAY_MINUTES = 2 * TOLERANCE_MINUTES
# With more flights than this, listing the sites that they could take over gains too little.
MOST_FLIGHTS_TO_LIST = 8


class Estimate:
    def __init__(self, instance: Instance, flights: Flights, delay: FlightDelay) -> None:
        self._instance, self._flights, self._delay = instance, flights, delay
        self._euros, self._minutes = instance.roads.euros, instance.roads.minutes
        self._has_one_car = len(instance.problem.fleet.cars) == 1
        self._lists_flights = 0 < flights.limit <= MOST_FLIGHTS_TO_LIST and bool(instance.flights)
        self._handovers: dict[tuple[int, int, Stock], list[tuple[int, float]]] = {}
        self._trips: dict[int, float] = {0: 0.0}
        self._drives: dict[tuple[int, int, int], float] = {}
        self._flight_euros: dict[tuple[int, Stock], float] = {}

    def at(
        self, rest: int, stock: Stock, site: int, minute: float, reach: int, next_start: float
    ) -> tuple[float, float]:
        """For a car that leaves `site` at `minute` and may still serve the orders in `reach`.

        No other trip starts before `next_start`. The cost bound holds for plans that meet the
        delay bound, and for all plans when cost comes first.
        """
        instance = self._instance
        delay, driven, flown = 0.0, rest & instance.late_by_drone, 0
        horizon = max(minute, next_start) + instance.roads.longest_leg_minutes
        for order in members(rest & (instance.due_before(horizon) | instance.late_by_car)):
            goal, bit = instance.site[order], 1 << order
            arrival = max(next_start, instance.release[order]) + self._minutes.least[0][goal]
            if reach & bit:
                arrival = min(arrival, minute + self._minutes.least[site][goal])
            by_car = arrival - instance.service_minutes - stock.due[order]
            if by_car > TOLERANCE_MINUTES:
                by_drone = max(0.0, instance.drone_arrival[order] - stock.due[order])
                delay += min(by_car, by_drone)
                if by_drone <= by_car + TOLERANCE_MINUTES:
                    driven &= ~bit
                    flown |= bit * (by_drone < by_car - TOLERANCE_MINUTES)
        is_punctual = delay == 0 and stock is instance.stock
        is_overloaded = delay == 0 and flown and self._delay.is_overloaded(flown, stock)
        if self._has_one_car:
            delay += self._overtime(rest, stock, site, minute)
        if instance.cost_first or is_overloaded or stock.due is not instance.stock.due:
            driven, flown, is_punctual = rest & instance.cannot_fly, 0, False
        delay += SOME_DELAY_MINUTES * bool(is_overloaded)
        euros = self._euros.path(site, instance.sites_of(driven))
        if is_punctual and driven & ~reach:
            euros = self._drive(site, driven & reach, driven & ~reach)
        if flown:
            euros += self._flying_euros(flown, stock)
        if self._lists_flights and rest != driven:
            path = self._euros.path
            handovers = self._handovers_of(rest, driven, stock)
            euros = max(euros, min([path(site, sites) + flying for sites, flying in handovers]))
        return delay, euros

    def _overtime(self, rest: int, stock: Stock, site: int, minute: float) -> float:
        instance, path = self._instance, self._minutes.path
        spare_minutes = max(0.0, instance.closing - minute)
        driven = rest & instance.cannot_fly
        if not self._lists_flights:
            return max(0.0, path(site, instance.sites_of(driven)) - spare_minutes)
        if path(site, instance.sites_of(rest)) <= spare_minutes:
            return 0.0
        least = min(
            [path(site, sites) for sites, _euros in self._handovers_of(rest, driven, stock)]
        )
        return max(0.0, least - spare_minutes)

    def _flying_euros(self, orders: int, stock: Stock) -> float:
        if (orders, stock) not in self._flight_euros:
            self._flight_euros[orders, stock] = self._flights.least(orders, stock)[1]
        return self._flight_euros[orders, stock]

    def _handovers_of(self, rest: int, driven: int, stock: Stock) -> list[tuple[int, float]]:
        """Each set of sites that the car may be left with, and what flying the others costs."""
        key, instance = (rest, driven, stock), self._instance
        if key not in self._handovers:
            options = [(instance.sites_of(rest), 0.0, self._flights.limit)]
            for site in members(instance.sites_of(rest) & ~instance.sites_of(driven)):
                count = self._flights.fewest(rest & instance.orders_at[site], stock)
                euros = count * instance.flights[site].euros
                options += [
                    (sites ^ 1 << site, flying + euros, left - count)
                    for sites, flying, left in options
                    if count <= left
                ]
            self._handovers[key] = [(sites, flying) for sites, flying, _left in options]
        return self._handovers[key]

    def _drive(self, site: int, now: int, later: int) -> float:
        """The rest of this trip, which may serve `now`, and the trips after it."""
        key = (site, now, later)
        if key not in self._drives:
            self._drives[key] = min(
                self._euros.path(site, sites) + self._later_trips(later | now & ~served)
                for sites, served in self._choices(now)
            )
        return self._drives[key]

    def _later_trips(self, orders: int) -> float:
        """The trip with the order due first leaves too early for the orders released after it."""
        if orders not in self._trips:
            instance = self._instance
            first = (orders & -orders).bit_length() - 1
            goal = instance.site[first]
            last_start = instance.stock.due[first] + TOLERANCE_MINUTES + instance.service_minutes
            aboard = orders & instance.released_by(last_start - self._minutes.least[0][goal])
            if aboard == orders:
                euros = self._euros.path(0, instance.sites_of(orders))
            else:
                left = orders & ~(aboard & instance.orders_at[goal])
                euros = (
                    min(
                        self._euros.path(0, sites | 1 << goal) + self._later_trips(left & ~served)
                        for sites, served in self._choices(aboard & left)
                    )
                    if aboard >> first & 1
                    else math.inf
                )
            self._trips[orders] = euros
        return self._trips[orders]

    def _choices(self, orders: int) -> list[tuple[int, int]]:
        """Every set of these orders' sites, with the orders that stopping there serves."""
        choices = [(0, 0)]
        for site in members(self._instance.sites_of(orders)):
            here = orders & self._instance.orders_at[site]
            choices += [(sites | 1 << site, served | here) for sites, served in choices]
        return choices
