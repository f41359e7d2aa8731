"""When each order's trip can start, in any plan with at most some delay."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass

import numpy as np

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import Window, first_clear_start
from planner.routing.heuristic.tables import Tables

LONGEST_DELAY_MINUTES = 1e7  # stands for any delay at all, and keeps the sums finite
SAFETY_MINUTES = 10 * TOLERANCE_MINUTES


@dataclass(frozen=True)
class Reach:
    """The soonest that one kind of vehicle can serve an order."""

    first_start: float
    outward_minutes: float
    homeward_minutes: float

    @property
    def first_arrival(self) -> float:
        return self.first_start + self.outward_minutes


def least_delay_minutes(tables: Tables) -> float:
    """No plan has less: it is what the orders would be late with the fleet to themselves."""
    return sum(_least_lateness(tables, _by_car(tables), _by_air(tables)))


class StartWindows:
    """A window that ends before it begins means that the vehicle cannot take the order."""

    def __init__(self, tables: Tables, delay_minutes: float) -> None:
        by_car, by_air = _by_car(tables), _by_air(tables)
        lateness = _least_lateness(tables, by_car, by_air)
        spare = max(0.0, min(delay_minutes, LONGEST_DELAY_MINUTES) - sum(lateness))
        spare += SAFETY_MINUTES

        def window(order: int, reach: Reach, frees: tuple[float, ...]) -> Window:
            # Overtime that a vehicle already has is not the plan's.
            last_return = max(tables.closing, *frees) + spare
            last_due = tables.due[order] + lateness[order] + spare
            last_arrival = min(last_due, last_return - reach.homeward_minutes)
            return reach.first_start, last_arrival - reach.outward_minutes

        fleet = tables.problem.fleet
        self.by_car = [window(order, reach, fleet.cars) for order, reach in enumerate(by_car)]
        flown = {order: window(order, reach, fleet.drones) for order, reach in by_air.items()}
        self.by_air = {order: own for order, own in flown.items() if own[0] <= own[1]}

    def departures(self, most: int) -> list[range]:
        """For each order, which of at most so many car departures it can join.

        A trip can wait for the first of its orders' last starts, so only those minutes matter, and
        of them only the first after each release. Neighbours are merged to keep within `most`.
        """
        windows = [(first, last) for first, last in self.by_car if first <= last]
        lasts = sorted(last for _first, last in windows)
        minutes = sorted({lasts[bisect_left(lasts, first)] for first, _last in windows})
        count, joined = min(most, len(minutes)), []
        for first, last in self.by_car:
            low, high = bisect_left(minutes, first), bisect_right(minutes, last) - 1
            joined.append(
                range(low * count // len(minutes), high * count // len(minutes) + 1)
                if first <= last
                else range(0)
            )
        return joined


def _by_car(tables: Tables) -> list[Reach]:
    quickest = np.array(tables.leg_minutes)
    for via in tables.sites:  # a detour can be quicker than the direct road
        quickest = np.minimum(quickest, quickest[:, [via]] + quickest[[via], :])
    first_car = min(tables.problem.fleet.cars)
    return [
        Reach(max(first_car, release), float(quickest[0, site]), float(quickest[site, 0]))
        for site, release in zip(tables.site, tables.release, strict=True)
    ]


def _by_air(tables: Tables) -> dict[int, Reach]:
    problem, reaches = tables.problem, {}
    for order, site in enumerate(tables.site):
        if tables.can_fly[order]:
            outward, minutes = tables.flight_arrival[site], tables.flight_minutes[site]
            ready = max(tables.release[order], problem.fleet.next_flight_minute or 0.0)
            first = first_clear_start(ready, minutes, problem.no_fly)
            reaches[order] = Reach(first, outward, minutes - outward)
    return reaches


def _least_lateness(tables: Tables, by_car: list[Reach], by_air: dict[int, Reach]) -> list[float]:
    return [
        tables.minutes_over(min(car.first_arrival, by_air.get(order, car).first_arrival), due)
        for order, (car, due) in enumerate(zip(by_car, tables.due, strict=True))
    ]
