"""How late the drones must be with a set of orders, and a schedule when they need not be."""

import heapq
import math
from operator import le

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.search.effort import Effort
from planner.routing.search.flights import Flights, Hangar
from planner.routing.search.instance import Instance, Stock
from planner.routing.search.roads import members

_Dead = dict[tuple[int, Stock, int], list[tuple[float, ...]]]


class FlightDelay:
    def __init__(self, instance: Instance, flights: Flights, effort: Effort) -> None:
        self._instance, self._flights, self._effort = instance, flights, effort
        self._dead_ends: _Dead = {}
        self._overloaded: dict[tuple[int, Stock], bool] = {}

    def least_delay(self, hangar: Hangar) -> float:
        """A lower bound on the delay still to come."""
        if not hangar.rest:
            return 0.0
        instance, ready = self._instance, max(hangar.drones[0], hangar.batteries[0])
        alone = 0.0
        for order in members(hangar.rest):
            arrival = ready + instance.flights[instance.site[order]].arrival_minutes
            alone += max(0.0, max(arrival, instance.drone_arrival[order]) - hangar.stock.due[order])
        lateness, overtime = self._queue_delay(hangar, hangar.rest, ready)
        return max(alone, lateness) + overtime

    def is_overloaded(self, orders: int, stock: Stock) -> bool:
        """A quick test: when true, the drones cannot fly them all without delay."""
        key = (orders, stock)
        if key not in self._overloaded:
            self._overloaded[key] = self._is_overloaded(orders, stock)
        return self._overloaded[key]

    def _is_overloaded(self, orders: int, stock: Stock) -> bool:
        instance, hangar = self._instance, self._flights.start(orders, stock)
        ready = max(hangar.drones[0], hangar.batteries[0])
        first = max(ready, min(instance.release[order] for order in members(orders)))
        later = orders & ~instance.released_by(first)
        if later and self.is_overloaded(later, stock):
            return True
        if self._flights.least(orders, stock)[0] > hangar.flights_left:
            return True
        return sum(self._queue_delay(hangar, orders, first)) > TOLERANCE_MINUTES

    def on_time(self, hangar: Hangar) -> Hangar | None:
        """The end of a schedule with no delay, if there is one."""
        if not hangar.rest:
            return hangar
        self._effort.spend(4)
        free = hangar.drones + hangar.batteries
        limit = min(hangar.flights_left, self._instance.units_of(hangar.rest, hangar.stock))
        dead_ends = self._dead_ends.setdefault((hangar.rest, hangar.stock, limit), [])
        if any(all(map(le, earlier, free)) for earlier in dead_ends):
            return None
        if self.least_delay(hangar) <= TOLERANCE_MINUTES:
            for after in sorted(self._flights.next_flights(hangar), key=self._promise):
                is_on_time = after.lateness + after.overtime <= TOLERANCE_MINUTES
                if is_on_time and (end := self.on_time(after)):
                    return end
        dead_ends.append(free)
        return None

    def _promise(self, hangar: Hangar) -> tuple[float, int]:
        """Flights that leave at once come first, and of those the one with the order due first."""
        site, cargo, _rank, _previous = hangar.last or (0, (), 0, None)
        return hangar.drones[-1] - self._instance.flights[site].minutes, cargo[0][0]

    def _queue_delay(self, hangar: Hangar, orders: int, first: float) -> tuple[float, float]:
        """Lateness and overtime if the flights queued from `first` on were all the shortest."""
        instance, flights, stock = self._instance, self._flights, hangar.stock
        kinds = [instance.flights[site] for site in members(instance.sites_of(orders))]
        minutes = min([kind.minutes for kind in kinds])
        cycle = min([kind.minutes + kind.recharge_minutes for kind in kinds])
        arrival = min([kind.arrival_minutes for kind in kinds])
        drones = [free if free > first else first for free in hangar.drones]
        batteries = list(hangar.batteries)
        lateness, start, queued, worst = 0.0, -math.inf, 0, 0.0
        units_by_site = dict.fromkeys(instance.flights, 0)
        count, due = 0, -math.inf
        for order in members(orders):
            site, units = instance.site[order], stock.units[order]
            if flights.combines:
                before, units_by_site[site] = units_by_site[site], units_by_site[site] + units
                count += (-before // flights.payload) - (-units_by_site[site] // flights.payload)
            else:
                count -= -units // flights.payload
            while queued < count:
                start = max(drones[0], batteries[0])
                heapq.heapreplace(drones, start + minutes)
                heapq.heapreplace(batteries, start + cycle)
                queued += 1
            due = max(due, stock.due[order])
            if start + arrival > due:
                lateness, worst = (
                    lateness + start + arrival - due,
                    max(worst, start + arrival - due),
                )
        overtime = max(0.0, start + minutes - max(instance.closing, hangar.drones[-1]))
        # Pairing the k-th flight with the k-th due time is sound only with one flight per order.
        return (worst if flights.combines or flights.splits else lateness), overtime
