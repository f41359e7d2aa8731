"""Flights in one queue. Each takes the first drone and the first battery that are free."""

import math
from collections.abc import Iterable, Iterator, Set
from heapq import heapreplace
from random import Random

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import first_clear_start
from planner.routing.heuristic.tables import Parcel, Tables

PLACES_TRIED = 4  # in the queue, for a new flight
PLACE_SPREAD = 3  # how far from its turn a flight is tried


class Flight:
    __slots__ = ("last_start", "last_starts", "minutes", "parcels", "release", "site", "units")

    def __init__(self, tables: Tables, parcels: tuple[Parcel, ...]) -> None:
        self.parcels, self.site = parcels, tables.site[parcels[0][0]]
        self.units = sum([units for _order, units in parcels])
        self.minutes = tables.flight_minutes[self.site]
        self.release = max([tables.release[order] for order, _units in parcels])
        arrival = tables.flight_arrival[self.site]
        self.last_starts = [tables.due[order] - arrival for order, _units in parcels]
        self.last_start = min(self.last_starts) + TOLERANCE_MINUTES


class Queue:
    """It never changes, so drafts share it. Timing stops once the delay is beyond `most`."""

    __slots__ = ("delay", "flights", "starts", "tables")

    def __init__(self, tables: Tables, flights: tuple[Flight, ...], most: float = math.inf) -> None:
        self.tables, self.flights = tables, flights
        self.starts: list[float] = []
        self.delay = self._timed(most) if flights else 0.0

    @property
    def cost(self) -> float:
        return sum([self.tables.flight_cost[flight.site] for flight in self.flights])

    def arrivals(self) -> Iterator[tuple[int, float]]:
        for flight, start in zip(self.flights, self.starts, strict=True):
            for order, _units in flight.parcels:
                yield order, start + self.tables.flight_arrival[flight.site]

    def without(self, orders: Set[int]) -> "Queue":
        sites = {self.tables.site[order] for order in orders}
        flights = []
        for flight in self.flights:
            if flight.site not in sites:
                flights.append(flight)
            elif kept := tuple([item for item in flight.parcels if item[0] not in orders]):
                flights.append(flight if kept == flight.parcels else Flight(self.tables, kept))
        return self if tuple(flights) == self.flights else Queue(self.tables, tuple(flights))

    def with_order(
        self, order: int, units: int, budget: float, price: float, rng: Random
    ) -> "Queue | None":
        """With all those units, or None if that adds `budget` or more to the score.

        Each new flight counts `price` beyond its cost, for the room it takes from others.
        """
        tables, queue = self.tables, self
        flight_cost = tables.flight_cost[tables.site[order]] + price
        while units:
            if tables.combines and (joined := queue._joined(order, units, rng)):
                queue, units = joined[0], units - joined[1]
                continue
            budget -= flight_cost
            if budget <= 0 or len(queue.flights) == tables.problem.max_flights:
                return None
            flight = Flight(tables, ((order, min(units, tables.payload)),))
            most = self.delay + budget / tables.delay_weight
            queue, units = queue._with_flight(flight, most, rng), units - flight.units
            if queue.delay > most:
                return None
        return queue

    def _joined(self, order: int, units: int, rng: Random) -> "tuple[Queue, int] | None":
        """Fills spare room on a flight to the same site, where that delays nothing."""
        tables, flights = self.tables, self.flights
        least_room = 1 if tables.splits else units
        roomy = [
            index
            for index, flight in enumerate(flights)
            if flight.site == tables.site[order] and tables.payload - flight.units >= least_room
        ]
        rng.shuffle(roomy)
        for index in roomy:
            taken = min(units, tables.payload - flights[index].units)
            fuller = Flight(tables, (*flights[index].parcels, (order, taken)))
            if fuller.release > fuller.last_start and fuller.release > self.starts[index]:
                continue
            others = Queue(tables, flights[:index] + flights[index + 1 :], -1.0)
            is_late_anyway = fuller.release > tables.due[order] or self.delay > 0
            most = math.inf if is_late_anyway and rng.random() < 0.5 else self.delay
            queue = others._with_flight(fuller, most, rng, self.delay, index)
            if queue.delay <= most:
                return queue, taken
        return None

    def _with_flight(
        self,
        flight: Flight,
        most: float,
        rng: Random,
        enough: float | None = None,
        first_try: int | None = None,
    ) -> "Queue":
        """Tries places near the flight's turn, until one leaves no more delay than `enough`."""
        flights, enough = self.flights, self.delay if enough is None else enough
        mix = rng.random()  # between first come and first due
        turn_at = flight.release + mix * (flight.last_start - flight.release)
        turn = sum([f.release + mix * (f.last_start - f.release) <= turn_at for f in flights])
        near = range(max(0, turn - PLACE_SPREAD), min(len(flights), turn + PLACE_SPREAD) + 1)
        places = [turn, rng.randint(0, len(flights))]
        places += [rng.choice(near) for _try in range(PLACES_TRIED - len(places))]
        best = None
        for place in dict.fromkeys(places if first_try is None else [first_try, *places]):
            queue = Queue(self.tables, (*flights[:place], flight, *flights[place:]), most)
            if best is None or queue.delay < best.delay:
                best, most = queue, min(most, queue.delay)
            if best.delay <= enough:
                break
        return best or self

    def _timed(self, most: float) -> float:
        tables, starts = self.tables, self.starts
        fleet, no_fly, recharge = tables.problem.fleet, tables.problem.no_fly, tables.recharge
        drones, batteries, delay = sorted(fleet.drones), sorted(fleet.batteries), 0.0
        for flight in self.flights:
            if delay > most:
                return math.inf
            start = drones[0] if drones[0] > batteries[0] else batteries[0]
            if flight.release > start:
                start = flight.release
            if no_fly:
                start = first_clear_start(start, flight.minutes, no_fly)
            if start > flight.last_start:
                delay += sum([start - last for last in flight.last_starts if last < start])
            starts.append(start)
            heapreplace(drones, start + flight.minutes)
            heapreplace(batteries, start + flight.minutes + recharge[flight.site])
        return delay + (tables.overtime(drones) - tables.overtime(sorted(fleet.drones)))


def in_order_of_start(tables: Tables, queues: Iterable[Iterable[Flight]]) -> list[Flight]:
    """One queue from those of the drones that keep their batteries."""
    timed = []
    for start, flights in zip(tables.pair_frees, queues, strict=True):
        for flight in flights:
            timed.append((start, flight))
            start += flight.minutes + tables.recharge[flight.site]
    return [flight for _start, flight in sorted(timed, key=lambda pair: pair[0])]
