"""Car trips and each car's day. They never change, so drafts share them."""

import math
from collections.abc import Iterator, Set

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.heuristic.tables import Parcel, Tables

CarStop = tuple[int, tuple[Parcel, ...]]  # a site and what is left there


class CarTrip:
    __slots__ = (
        "arrivals",
        "cost",
        "last_start",
        "last_starts",
        "minutes",
        "orders",
        "release",
        "sites",
        "stops",
        "units",
    )

    def __init__(self, tables: Tables, stops: tuple[CarStop, ...]) -> None:
        self.stops = stops
        self.sites = [site for site, _parcels in stops]
        self.arrivals: list[float] = []  # from the start of loading
        self.orders: list[int] = []
        self.last_starts: list[tuple[float, int]] = []  # on time for each parcel, with its stop
        leg_minutes, leg_cost, due = tables.leg_minutes, tables.leg_cost, tables.due
        minutes, cost, units, place = 0.0, 0.0, 0, 0
        for position, (site, parcels) in enumerate(stops):
            minutes += leg_minutes[place][site]
            cost += leg_cost[place][site]
            place = site
            self.arrivals.append(minutes)
            for order, parcel_units in parcels:
                units += parcel_units
                self.orders.append(order)
                self.last_starts.append((due[order] - minutes, position))
        self.last_starts.sort()
        self.last_start = self.last_starts[0][0]
        self.release = max(map(tables.release.__getitem__, self.orders))
        self.minutes = minutes + leg_minutes[place][0]
        self.cost = cost + leg_cost[place][0]
        self.units = units

    def minutes_late(self, start: float, position: int = 0, detour: float = 0.0) -> float:
        """Summed over its parcels, when the stops from `position` on are `detour` later."""
        late, furthest = 0.0, start + max(detour, 0.0) - TOLERANCE_MINUTES
        for last_start, stop in self.last_starts:
            if last_start >= furthest:
                break
            over = start - last_start + (detour if stop >= position else 0.0)
            if over > TOLERANCE_MINUTES:
                late += over
        return late

    def with_parcel(self, tables: Tables, position: int, parcel: Parcel) -> "CarTrip":
        site, stops = tables.site[parcel[0]], self.stops
        if site in self.sites:
            stop = (site, (*stops[position][1], parcel))
            return CarTrip(tables, (*stops[:position], stop, *stops[position + 1 :]))
        return CarTrip(tables, (*stops[:position], (site, (parcel,)), *stops[position:]))

    def without(self, tables: Tables, orders: Set[int]) -> "CarTrip | None":
        if orders.isdisjoint(self.orders):
            return self
        stops = tuple(
            (site, kept)
            for site, parcels in self.stops
            if (kept := tuple([parcel for parcel in parcels if parcel[0] not in orders]))
        )
        return CarTrip(tables, stops) if stops else None


class CarDay:
    """One car's trips, each started as early as it can be."""

    __slots__ = ("closing", "cost", "delay", "delays_from", "free", "starts", "trips")

    def __init__(self, tables: Tables, free: float, trips: tuple[CarTrip, ...]) -> None:
        self.trips = trips
        self.closing = max(tables.closing, free)  # earlier trips' overtime is not ours
        self.free = [free]  # before each trip, and after the last
        self.starts: list[float] = []
        self.cost = 0.0
        for trip in trips:
            start = max(free, trip.release)
            free = start + trip.minutes
            self.starts.append(start)
            self.free.append(free)
            self.cost += trip.cost
        delay = tables.minutes_over(free, self.closing) if trips else 0.0
        self.delays_from = [delay] * (len(trips) + 1)  # of each trip and all after it
        for index in range(len(trips) - 1, -1, -1):
            if self.starts[index] > trips[index].last_start:
                delay += trips[index].minutes_late(self.starts[index])
            self.delays_from[index] = delay
        self.delay = delay

    def delay_from(self, first: int, free: float, most: float = math.inf) -> float:
        """Of the trips from `first` on, were the car free then. It gives up beyond `most`."""
        delay = 0.0
        for index in range(first, len(self.trips)):
            trip = self.trips[index]
            start = free if free > trip.release else trip.release
            if start == self.starts[index]:
                return delay + self.delays_from[index]
            if start > trip.last_start:
                delay += trip.minutes_late(start)
                if delay > most:
                    return delay
            free = start + trip.minutes
        return delay + free - self.closing if free > self.closing + TOLERANCE_MINUTES else delay

    def arrivals(self) -> Iterator[tuple[int, float]]:
        for trip, start in zip(self.trips, self.starts, strict=True):
            for (_site, parcels), minutes in zip(trip.stops, trip.arrivals, strict=True):
                for order, _units in parcels:
                    yield order, start + minutes

    def without(self, tables: Tables, orders: Set[int]) -> "CarDay":
        trips = tuple([kept for trip in self.trips if (kept := trip.without(tables, orders))])
        return self if trips == self.trips else CarDay(tables, self.free[0], trips)
