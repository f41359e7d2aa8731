"""A* over partial plans: first the car trips, stop by stop, then the flights for what is left."""

import heapq
import math
from collections.abc import Callable, Hashable
from operator import le
from typing import Any, NamedTuple

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import TOLERANCE_EUROS, Solution
from planner.routing.search.drives import Drives, Home, Out, subsets
from planner.routing.search.effort import Effort
from planner.routing.search.estimate import SOME_DELAY_MINUTES, Estimate
from planner.routing.search.flight_delay import FlightDelay
from planner.routing.search.flights import Flights, Hangar
from planner.routing.search.instance import Instance
from planner.routing.search.roads import members

Key = tuple[float, float]  # delay and cost, in the order in which they are minimised
NO_PLAN: Key = (math.inf, math.inf)


class Found(NamedTuple):
    key: Key
    home: Home
    hangar: Hangar


class BestFirst:
    """Each entry of the queue is a step to take, under a bound on all the plans it leads to."""

    def __init__(
        self, instance: Instance, drives: Drives, effort: Effort, known: Solution | None
    ) -> None:
        """With a known plan, it looks only for better ones."""
        self._instance, self._drives, self._effort = instance, drives, effort
        self._flights = Flights(instance)
        self._delay = FlightDelay(instance, self._flights, effort)
        self._estimate = Estimate(instance, self._flights, self._delay)
        self._queue: list[tuple[Key, int, Callable[..., None], tuple[Any, ...]]] = []
        self._labels: dict[Hashable, list[tuple[Key, tuple[float, ...]]]] = {}
        self._ticket = 0
        self.bound: Key = (0.0, 0.0)
        self.best: Found | None = None
        self.best_key = NO_PLAN
        if known is not None:
            delay = known.delay_minutes - instance.unavoidable_delay_minutes
            self.best_key = self._key(max(0.0, delay), known.cost - TOLERANCE_EUROS / 2)

    def run(self) -> None:
        """Leaves the optimum in `best`, or raises `OutOfEffort` with `bound` still valid."""
        instance, queue = self._instance, self._queue
        cars = tuple(sorted(instance.problem.fleet.cars))
        self._offer_home(Home(instance.everything, instance.stock, cars, 0.0, 0.0, None))
        try:
            while queue and queue[0][0] < self.best_key:
                self.bound, _ticket, step, arguments = heapq.heappop(queue)
                step(*arguments)
        finally:
            queue.clear()  # its steps refer to this search, which only the collector could free
        self.bound = self.best_key

    def _key(self, delay: float, cost: float) -> Key:
        """Rounded, so that noise in the first aim does not outrank the second."""
        delay, cost = (delay + 1e9) - 1e9, (cost + 1e7) - 1e7
        return (cost, delay) if self._instance.cost_first else (delay, cost)

    def _push(self, key: Key, step: Callable[..., None], *arguments: Any) -> None:
        if key < self.best_key:
            # Among equals the newest goes first, which reaches whole plans soonest.
            self._ticket -= 1
            heapq.heappush(self._queue, (max(key, self.bound), self._ticket, step, arguments))

    def _is_dominated(self, state: Hashable, key: Key, times: tuple[float, ...]) -> bool:
        self._effort.spend()
        labels = self._labels.setdefault(state, [])
        for known_key, known_times in labels:
            if known_key <= key and all(map(le, known_times, times)):
                return True
        labels.append((key, times))
        return False

    def _offer_home(self, home: Home) -> None:
        rest, stock = home.rest, home.stock
        if self._is_dominated((rest, stock), self._key(home.delay, home.cost), home.cars):
            return
        if rest:
            self._push(self._home_key(home, rest), self._depart, home)
        if self._flights.may_take(rest, stock):
            count, euros = self._flights.least(rest, stock)
            if count <= self._flights.limit:
                self._push(self._key(home.delay, home.cost + euros), self._fly_on_time, home)

    def _home_key(self, home: Home, rest: int) -> Key:
        free = home.cars[0]
        delay, euros = self._estimate.at(rest, home.stock, 0, free, 0, free)
        return self._key(home.delay + delay, home.cost + euros)

    def _depart(self, home: Home) -> None:
        for out in self._drives.departures(home):
            self._offer_out(out)

    def _offer_out(self, out: Out) -> None:
        home, instance = out.home, self._instance
        site, rest = out.route[-1] if out.route else 0, home.rest & ~out.load
        state = (home.rest, out.load, out.late, out.reach, site, out.start, out.stock, home.cars)
        if self._is_dominated(state, self._key(out.delay, out.cost), (out.minute,)):
            return
        next_start = out.minute + instance.roads.minutes.least[site][0]
        if len(home.cars) > 1:
            next_start = min(next_start, max(out.start, home.cars[1]))
        delay, euros = self._estimate.at(rest, out.stock, site, out.minute, out.reach, next_start)
        self._push(self._key(out.delay + delay, out.cost + euros), self._drive_on, out)

    def _drive_on(self, out: Out) -> None:
        drives = self._drives
        for site in members(drives.next_sites(out)):
            on_time, late, arrival = drives.waiting_at(out, site)
            for after in drives.stops(out, site, on_time, 0, arrival):
                self._offer_out(after)
            if late:
                least = min(arrival - out.stock.due[order] for order in members(late))
                self._push(self._key(out.delay + least, out.cost), self._stop_late, out, site)
        if drives.waited_in_vain(out):
            return
        home = drives.returned(out)
        if drives.excess_units(out):
            self._push(self._home_key(home, home.rest), self._lighten, out, home)
        else:
            self._offer_home(home)

    def _stop_late(self, out: Out, site: int) -> None:
        on_time, late, arrival = self._drives.waiting_at(out, site)
        for taken in subsets(late):
            for after in self._drives.stops(out, site, on_time, taken, arrival) if taken else ():
                self._offer_out(after)

    def _lighten(self, out: Out, full: Home) -> None:
        def is_hopeless(dropped: int) -> bool:
            if self.best_key == NO_PLAN:
                return False
            return self._home_key(full, full.rest | dropped) >= self.best_key

        for home in self._drives.lightened(out, is_hopeless):
            self._offer_home(home)

    def _fly_on_time(self, home: Home) -> None:
        """Most sets of orders are settled at once, by a quick test or a depth-first search."""
        start = self._flights.start(home.rest, home.stock)
        is_overloaded = home.rest and self._delay.is_overloaded(home.rest, home.stock)
        end = None if is_overloaded else self._delay.on_time(start)
        if end is None:
            euros = self._flights.least(home.rest, home.stock)[1]
            key = self._key(home.delay + SOME_DELAY_MINUTES, home.cost + euros)
            self._push(key, self._offer_hangar, home, start)
            return
        self._offer_hangar(home, end)
        if self._flights.combines:
            self._offer_hangar(home, start)

    def _offer_hangar(self, home: Home, hangar: Hangar) -> None:
        lateness, cost = home.delay + hangar.lateness, home.cost + hangar.cost
        if not hangar.rest:
            key = self._key(lateness + hangar.overtime, cost)
            if key < self.best_key:
                self.best, self.best_key = Found(key, home, hangar), key
            return
        count, euros = self._flights.least(hangar.rest, hangar.stock)
        # Overtime follows from the free times, so it has no part in which state is better.
        times = (*hangar.drones, *hangar.batteries, -hangar.flights_left)
        state = (hangar.rest, hangar.stock, "flying")
        if count > hangar.flights_left or self._is_dominated(
            state, self._key(lateness, cost), times
        ):
            return
        self._effort.spend(2)
        delay = self._delay.least_delay(hangar)
        delay = lateness + hangar.overtime + (delay if delay > TOLERANCE_MINUTES else 0.0)
        self._push(self._key(delay, cost + euros), self._fly_on, home, hangar)

    def _fly_on(self, home: Home, hangar: Hangar) -> None:
        for after in self._flights.next_flights(hangar):
            self._offer_hangar(home, after)
