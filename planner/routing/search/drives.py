"""The cars' side of the search: starting a trip, adding a stop, and coming home.

A stop takes every waiting order that it delivers on time. That is never worse, except where a
later trip wants one of them as its reason to stop at a shortcut. So a trip may pass through a
shortcut for nothing, and if the best plan does, the search is repeated with that site `strict`.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.search.effort import Effort
from planner.routing.search.instance import Instance, Stock
from planner.routing.search.overload import remainders
from planner.routing.search.roads import members


class Drive(NamedTuple):
    """A finished car trip, linked to the one before it."""

    route: tuple[int, ...]
    load: int
    units: tuple[int, ...]  # by order
    previous: "Drive | None"


class Home(NamedTuple):
    """Between trips. Trips are added in order of their start."""

    rest: int
    stock: Stock
    cars: tuple[float, ...]  # free times, sorted
    delay: float
    cost: float
    last: Drive | None


class Out(NamedTuple):
    """On a trip that left from `home`, just after the service at the end of `route`."""

    home: Home
    start: float
    route: tuple[int, ...]
    minute: float
    reach: int  # orders released by the start, at sites not yet visited
    load: int
    late: int  # the part of the load that arrives late
    stock: Stock
    least_units: int  # that the load can be cut down to
    delay: float
    cost: float


class Drives:
    def __init__(self, instance: Instance, strict: int, capacity: float, effort: Effort) -> None:
        self._instance, self._strict, self._capacity = instance, strict, capacity
        self._effort = effort
        self._splits = instance.problem.operation.settings.drone.split_orders
        self._may_overload = sum(instance.stock.units) > capacity
        self.skipped_divisions = False

    def departures(self, home: Home) -> Iterator[Out]:
        """A trip starts when the first car is free, or at a later release."""
        instance, free = self._instance, home.cars[0]
        later = home.rest & ~instance.released_by(free)
        starts = {instance.release[order] for order in members(later)}
        for start in sorted(starts) if later == home.rest else [free, *sorted(starts)]:
            reach = instance.released_by(start)
            yield Out(home, start, (), start, reach, 0, 0, home.stock, 0, home.delay, home.cost)

    def next_sites(self, out: Out) -> int:
        instance = self._instance
        shortcuts = instance.roads.shortcuts[out.route[-1] if out.route else 0] & ~self._strict
        waiting = instance.sites_of(out.reach & out.home.rest)
        return waiting | shortcuts & self._served_sites(out) if shortcuts else waiting

    def waiting_at(self, out: Out, site: int) -> tuple[int, int, float]:
        """The orders that would be on time at the site, those that would be late, and when."""
        instance, origin = self._instance, out.route[-1] if out.route else 0
        arrival = (
            out.minute + instance.roads.minutes.direct[origin][site] - instance.service_minutes
        )
        here = out.reach & out.home.rest & instance.orders_at[site]
        late = here & instance.due_before(arrival)
        if late and out.stock.due is not instance.stock.due:
            due = out.stock.due
            late = sum(1 << o for o in members(late) if arrival > due[o] + TOLERANCE_MINUTES)
        return here & ~late, late, arrival

    def stops(self, out: Out, site: int, on_time: int, late: int, arrival: float) -> Iterator[Out]:
        """The trip after a stop that delivers exactly these late orders."""
        instance, origin = self._instance, out.route[-1] if out.route else 0
        stock, delay = out.stock, out.delay
        for order in members(late):
            delay += arrival - stock.due[order]
            if instance.divisible >> order & 1:
                stock = stock.with_due(order, arrival)
        is_strict = self._strict >> site & 1
        self.skipped_divisions |= bool(is_strict and (on_time | late) & instance.divisible)
        for taken in subsets(on_time) if is_strict else (on_time,):
            may_be_empty = (self._may_overload or not taken | late) and self._may_pass(out, site)
            if not taken | late and not may_be_empty:
                continue
            least_units = out.least_units
            if self._may_overload and (late or not may_be_empty):
                sizes = [
                    1 if instance.divisible >> order & 1 else stock.units[order]
                    for order in members(late or taken)
                ]
                least_units += sum(sizes) if late else min(sizes)
            if least_units <= self._capacity:
                yield Out(
                    out.home,
                    out.start,
                    (*out.route, site),
                    arrival + instance.service_minutes,
                    out.reach & ~instance.orders_at[site],
                    out.load | taken | late,
                    out.late | late,
                    stock,
                    least_units,
                    delay,
                    out.cost + instance.roads.euros.direct[origin][site],
                )

    def excess_units(self, out: Out) -> int:
        if not self._may_overload:
            return 0
        return int(max(0, self._instance.units_of(out.load, out.stock) - self._capacity))

    def returned(
        self, out: Out, dropped: int = 0, stock: Stock | None = None, kept: int = 0
    ) -> Home:
        """Back at the pharmacy. `kept` are the orders of which `stock` still holds a part."""
        instance, home = self._instance, out.home
        end = out.minute + instance.roads.minutes.direct[out.route[-1]][0]
        overtime = max(0.0, end - max(instance.closing, home.cars[0]))
        cars: tuple[float, ...] = (end,)
        if len(home.cars) > 1:
            cars = tuple(sorted([end, *(max(free, out.start) for free in home.cars[1:])]))
        units, load = out.stock.units, out.load & ~dropped
        if stock is not None and kept:
            units = tuple(u - stock.units[o] * (kept >> o & 1) for o, u in enumerate(units))
        return Home(
            home.rest & ~load | kept,
            stock or out.stock,
            cars,
            out.delay + overtime,
            out.cost + instance.roads.euros.direct[out.route[-1]][0],
            Drive(out.route, load, units, home.last),
        )

    def lightened(self, out: Out, is_hopeless: Callable[[int], bool]) -> Iterator[Home]:
        """Back at the pharmacy, for each way of making an overloaded trip fit the car."""
        instance, stock = self._instance, out.stock
        whole = sorted(members(out.load & ~out.late), key=lambda order: -stock.units[order])
        divisible = list(members(out.load & instance.divisible))
        self.skipped_divisions |= self._splits and len(divisible) > 1
        needed = [instance.orders_at[site] for site in out.route if not self._may_pass(out, site)]

        def is_useless(dropped: int) -> bool:
            self._effort.spend()
            return not all(out.load & ~dropped & orders for orders in needed) or is_hopeless(
                dropped
            )

        excess = self.excess_units(out)
        for dropped, parts in remainders(
            whole, divisible, excess, stock, is_useless, not self._splits
        ):
            left, kept = stock, 0
            for order, units in parts:
                left, kept = left.with_units(order, units), kept | 1 << order
            if out.load & ~dropped:
                yield self.returned(out, dropped, left, kept)

    def waited_in_vain(self, out: Out) -> bool:
        """Whether the trip waited for a release, yet carries nothing released then."""
        if out.start == out.home.cars[0]:
            return not out.load
        return not out.load & ~self._instance.released_by(out.start - TOLERANCE_MINUTES)

    def _served_sites(self, out: Out) -> int:
        instance = self._instance
        served = ~out.home.rest
        if out.stock.units is not instance.stock.units:
            served |= instance.divisible
        return instance.sites_of(out.reach & served)

    def _may_pass(self, out: Out, site: int) -> bool:
        """Whether an earlier trip may have taken the order that this stop needs."""
        instance = self._instance
        position = out.route.index(site) if site in out.route else len(out.route)
        origin = out.route[position - 1] if position else 0
        if (
            out.home.last is None
            or not (instance.roads.shortcuts[origin] & ~self._strict) >> site & 1
        ):
            return False
        whole_reach = out._replace(reach=instance.released_by(out.start))
        return bool(self._served_sites(whole_reach) >> site & 1)


def subsets(mask: int) -> Iterator[int]:
    """From the whole mask down to the empty one."""
    subset = mask
    while subset:
        yield subset
        subset = (subset - 1) & mask
    yield 0
