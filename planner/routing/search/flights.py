"""The drones' side of the search: which flight can come next, and whether a set can be on time."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import first_clear_start
from planner.routing.search.instance import Instance, Stock
from planner.routing.search.roads import members

Cargo = tuple[tuple[int, int], ...]  # orders, each with its units


class Sortie(NamedTuple):
    """A flight that was chosen, linked to the one before it."""

    site: int
    cargo: Cargo
    drone_rank: int  # 0 is the drone that is free first
    previous: "Sortie | None"


class Hangar(NamedTuple):
    """Part of the way through flying a set of orders. Free times are sorted."""

    rest: int
    stock: Stock
    drones: tuple[float, ...]
    batteries: tuple[float, ...]
    flights_left: int
    lateness: float
    overtime: float
    cost: float
    last: Sortie | None


class Flights:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        problem, drone = instance.problem, instance.problem.operation.settings.drone
        self.payload = drone.capacity_units
        self.combines, self.splits = drone.combine_orders, drone.split_orders
        self.limit = (
            sum(instance.stock.units) if problem.max_flights is None else problem.max_flights
        )
        self._drones = tuple(sorted(problem.fleet.drones))
        self._batteries = tuple(sorted(problem.fleet.batteries))

    def start(self, orders: int, stock: Stock) -> Hangar:
        return Hangar(orders, stock, self._drones, self._batteries, self.limit, 0.0, 0.0, 0.0, None)

    def may_take(self, orders: int, stock: Stock) -> bool:
        """Without `split_orders`, what a car has left of an order stays with the cars."""
        instance = self._instance
        in_parts = 0 if self.splits else orders & instance.divisible
        return not orders & instance.cannot_fly and all(
            stock.units[order] == instance.stock.units[order] for order in members(in_parts)
        )

    def fewest(self, orders: int, stock: Stock) -> int:
        """No fewer flights can carry these orders of one site."""
        if self.combines:
            return -(-self._instance.units_of(orders, stock) // self.payload)
        if self.splits:
            return sum(-(-stock.units[order] // self.payload) for order in members(orders))
        return orders.bit_count()

    def least(self, orders: int, stock: Stock) -> tuple[int, float]:
        """The fewest flights and the least cost for orders that can all fly."""
        count, euros = 0, 0.0
        for site, flight in self._instance.flights.items():
            if here := orders & self._instance.orders_at[site]:
                needed = self.fewest(here, stock)
                count, euros = count + needed, euros + needed * flight.euros
        return count, euros

    def next_flights(self, hangar: Hangar) -> Iterator[Hangar]:
        if hangar.flights_left == 0:
            return
        instance, drones = self._instance, hangar.drones
        # A drone that is already past closing may add less overtime than an idle one.
        ranks = [0, *(rank for rank in range(1, len(drones)) if drones[rank] > instance.closing)]
        for rank in ranks:
            ready = max(drones[rank], hangar.batteries[0])
            for site in instance.flights:
                if here := hangar.rest & instance.orders_at[site]:
                    for start, cargo in self._departures(site, here, ready, hangar.stock):
                        yield self._after(hangar, Sortie(site, cargo, rank, hangar.last), start)

    def _departures(
        self, site: int, orders: int, ready: float, stock: Stock
    ) -> Iterator[tuple[float, Cargo]]:
        """A flight starts at once or at a release, and of like orders takes the one due first."""
        instance, minutes = self._instance, self._instance.flights[site].minutes
        no_fly, soonest = instance.problem.no_fly, math.inf
        if not self.combines:
            for order in members(orders):
                start = first_clear_start(max(ready, instance.release[order]), minutes, no_fly)
                if start < soonest:
                    soonest = start
                    yield start, ((order, min(stock.units[order], self.payload)),)
            return
        releases = {max(ready, instance.release[order]) for order in members(orders)}
        offered: set[Cargo] = set()
        for start in sorted({first_clear_start(minute, minutes, no_fly) for minute in releases}):
            waiting = list(members(orders & instance.released_by(start)))
            for cargo in self._full_cargoes(waiting, stock):
                if cargo not in offered:
                    offered.add(cargo)
                    yield start, cargo

    def _full_cargoes(self, waiting: list[int], stock: Stock) -> Iterator[Cargo]:
        if self.splits:
            cargo, room = [], self.payload
            for order in waiting:
                if room:
                    cargo.append((order, min(room, stock.units[order])))
                    room -= cargo[-1][1]
            yield tuple(cargo)
        else:
            yield from _maximal_cargoes(
                [(order, stock.units[order]) for order in waiting], self.payload
            )

    def _after(self, hangar: Hangar, sortie: Sortie, start: float) -> Hangar:
        flight, closing = self._instance.flights[sortie.site], self._instance.closing
        rest, stock, lateness = hangar.rest, hangar.stock, hangar.lateness
        arrival, end = start + flight.arrival_minutes, start + flight.minutes
        for order, units in sortie.cargo:
            is_late = arrival > stock.due[order] + TOLERANCE_MINUTES
            if is_late:
                lateness += arrival - stock.due[order]
            if units == stock.units[order]:
                rest ^= 1 << order
                if units != self._instance.stock.units[order]:
                    stock = stock.with_units(order, self._instance.stock.units[order])
            else:
                stock = stock.with_units(order, stock.units[order] - units)
                stock = stock.with_due(order, arrival) if is_late else stock
        drones = list(hangar.drones)
        overtime = hangar.overtime + max(0.0, end - max(closing, drones[sortie.drone_rank]))
        drones[sortie.drone_rank] = end
        # Later flights start no earlier than this; raising the free times to match merges states.
        batteries = sorted((*hangar.batteries[1:], end + flight.recharge_minutes))
        soonest = max(start, min(drones), batteries[0])
        idle_until = min(soonest, closing)
        return Hangar(
            rest,
            stock,
            tuple(sorted([free if free > idle_until else idle_until for free in drones])),
            tuple([free if free > soonest else soonest for free in batteries]),
            hangar.flights_left - 1,
            lateness,
            overtime,
            hangar.cost + flight.euros,
            sortie,
        )


def _maximal_cargoes(
    items: list[tuple[int, int]], room: int, smallest_skipped: float = math.inf
) -> Iterator[Cargo]:
    """Every choice of whole orders to which no other can be added."""
    if not items:
        if smallest_skipped > room:
            yield ()
        return
    units = items[0][1]
    if units <= room:
        for cargo in _maximal_cargoes(items[1:], room - units, smallest_skipped):
            yield (items[0], *cargo)
    # Passing over an order for one of the same size that is due later gains nothing.
    unlike = [item for item in items if item[1] != units]
    yield from _maximal_cargoes(unlike, room, min(smallest_skipped, units))
