"""When each order's trip can start, in any plan with at most some delay."""

from bisect import bisect_left, bisect_right

import numpy as np

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import Window, first_clear_start
from planner.routing.heuristic.tables import Tables

LONGEST_DELAY_MINUTES = 1e7  # stands for any delay at all, and keeps the sums finite


class StartWindows:
    """A window that ends before it begins means that the vehicle cannot take the order."""

    def __init__(self, tables: Tables, delay_minutes: float) -> None:
        self.tables = tables
        self.slack = min(delay_minutes, LONGEST_DELAY_MINUTES) + 10 * TOLERANCE_MINUTES
        self.last_return = tables.closing + self.slack
        quickest = np.array(tables.leg_minutes)
        for via in tables.sites:  # a detour can be quicker than the direct road
            quickest = np.minimum(quickest, quickest[:, [via]] + quickest[[via], :])
        first_car = min(tables.problem.fleet.cars)
        self.by_car = [
            (max(first_car, release), self._last_start(order, quickest[0, site], quickest[site, 0]))
            for order, (site, release) in enumerate(zip(tables.site, tables.release, strict=True))
        ]
        self.by_air = {
            order: window
            for order in tables.orders
            if tables.can_fly[order] and (window := self._flight_window(order))[0] <= window[1]
        }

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

    def _flight_window(self, order: int) -> Window:
        tables, site = self.tables, self.tables.site[order]
        outward, minutes = tables.flight_arrival[site], tables.flight_minutes[site]
        ready = max(tables.release[order], tables.problem.fleet.next_flight_minute or 0.0)
        first = first_clear_start(ready, minutes, tables.problem.no_fly)
        return first, self._last_start(order, outward, minutes - outward)

    def _last_start(self, order: int, outward: float, homeward: float) -> float:
        return float(
            min(self.tables.due[order] + self.slack, self.last_return - homeward) - outward
        )
