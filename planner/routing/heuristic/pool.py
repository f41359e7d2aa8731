"""Keeps the car trips that the search has met, and looks for a cheaper plan among them."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from planner.routing.heuristic.cars import CarTrip
from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.flights import Flight, in_order_of_start
from planner.routing.heuristic.program import Program, Row
from planner.routing.heuristic.tables import Tables

MOST_TRIPS_KEPT = 10_000
MOST_TRIPS_COMBINED = 150
MOST_NODES = 50


class Pool:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self.trips: dict[frozenset[int], CarTrip] = {}

    def add(self, draft: Draft) -> None:
        """Keeps its trips that are on time, within capacity, and carry only whole orders."""
        tables = self.tables
        for car in draft.cars:
            for trip, start in zip(car.trips, car.starts, strict=True):
                known = self.trips.get(orders := frozenset(trip.orders))
                if trip.cost < known.cost if known else len(self.trips) < MOST_TRIPS_KEPT:
                    on_time = start <= min(trip.last_start, tables.closing - trip.minutes)
                    units = sum([tables.units[order] for order in orders])
                    if on_time and trip.units == units <= tables.car_capacity:
                        self.trips[orders] = trip

    def recombined(self, best: Draft, deadline: Deadline) -> Draft:
        """The cheapest trips and flights that cover the orders, or else `best`.

        The cover ignores when the cars are free, so the caller must compare the scores.
        """
        if not self.trips:
            return best
        cover = Cover(self.tables, list(self.trips.values()), best)
        least = cover.program.least_cost(deadline)
        if least is None or least >= cover.cost_to_beat:
            return best
        added = cover.program.reduced_costs()
        allowed = added < cover.cost_to_beat - least
        allowed[np.argsort(added[: len(cover.trips)], kind="stable")[MOST_TRIPS_COMBINED:]] = False
        chosen = cover.program.whole_values(allowed, cover.cost_to_beat, MOST_NODES, deadline)
        return best if chosen is None else cover.draft_of(np.flatnonzero(chosen).tolist())


class Cover:
    """A column for each trip and, where drones keep their batteries, each order on each drone."""

    def __init__(self, tables: Tables, trips: list[CarTrip], best: Draft) -> None:
        self.tables, self.trips = tables, trips
        self.kept_flights = () if tables.pair_frees else best.queue.flights
        flyable = (
            o for o in tables.orders if tables.can_fly[o] and tables.units[o] <= tables.payload
        )
        flights = [Flight(tables, ((order, tables.units[order]),)) for order in flyable]
        self.flights = [
            (pair, flight)
            for pair, free in enumerate(tables.pair_frees)
            for flight in sorted(flights, key=self._last_ready)
            if free + self._cycle_minutes(flight) <= self._last_ready(flight)
        ]
        flown: Counter[int] = Counter()
        for flight in self.kept_flights:
            for order, units in flight.parcels:
                flown[order] += units
        self.flown = {order for order, units in flown.items() if units == tables.units[order]}
        self.cost_to_beat = (best.cost - best.queue.cost * bool(self.kept_flights)) * (1 - 1e-6)
        costs = [trip.cost for trip in trips]
        costs += [tables.flight_cost[flight.site] for _pair, flight in self.flights]
        self.program = Program(np.array(costs), np.ones(len(costs)))
        self.program.add([*self._order_rows(), *self._drone_rows()])

    def draft_of(self, columns: list[int]) -> Draft:
        tables, count = self.tables, len(self.trips)
        served, queues = set(self.flown), [list[Flight]() for _pair in tables.pair_frees]
        free = list(tables.problem.fleet.cars)
        days: list[list[CarTrip]] = [[] for _car in free]
        for whole in sorted((self.trips[c] for c in columns if c < count), key=_urgency):
            if trip := whole.without(tables, served):
                served.update(trip.orders)
                car = free.index(min(free))
                days[car].append(trip)
                free[car] = max(free[car], trip.release) + trip.minutes
        for pair, flight in (self.flights[c - count] for c in columns if c >= count):
            if flight.parcels[0][0] not in served:
                served.add(flight.parcels[0][0])
                queues[pair].append(flight)
        kept = Draft.of(tables, [[] for _car in free], self.kept_flights).queue
        flights = kept.without(set(tables.orders) - self.flown).flights
        return Draft.of(tables, days, flights or in_order_of_start(tables, queues))

    def _order_rows(self) -> Iterator[Row]:
        columns: list[list[int]] = [[] for _order in self.tables.orders]
        for column, trip in enumerate(self.trips):
            for order in set(trip.orders):
                columns[order].append(column)
        for column, (_pair, flight) in enumerate(self.flights, len(self.trips)):
            columns[flight.parcels[0][0]].append(column)
        return ((own, 1.0, 1.0) for order, own in enumerate(columns) if order not in self.flown)

    def _drone_rows(self) -> Iterator[Row]:
        """On each drone, the flights that must be over by some minute fit before it."""
        for pair, free in enumerate(self.tables.pair_frees):
            own = {c: f for c, (p, f) in enumerate(self.flights, len(self.trips)) if p == pair}
            for minute in sorted(set(map(self._last_ready, own.values()))):
                due = [column for column in own if self._last_ready(own[column]) <= minute]
                yield due, [-self._cycle_minutes(own[column]) for column in due], free - minute

    def _cycle_minutes(self, flight: Flight) -> float:
        return flight.minutes + self.tables.recharge[flight.site]

    def _last_ready(self, flight: Flight) -> float:
        """When the drone is ready again, if the flight starts at its last minute."""
        last_end = min(flight.last_start + flight.minutes, self.tables.closing)
        return last_end + self.tables.recharge[flight.site]


def _urgency(trip: CarTrip) -> float:
    return trip.release + trip.last_start
