"""Car tours and what a further stop adds to them. A set of sites is an int with a bit for each."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, combinations, pairwise, permutations

from planner.domain.operation import Operation

Sites = tuple[int, ...]  # places in the network, in driving order; the pharmacy is 0

CACHED_TOURS = 20_000
MOST_STOPS_TO_TRY_EVERY_ORDER = 5
MOST_CUSTOMERS_FOR_EXACT_DETOURS = 10
COST_DECIMALS = 9


@dataclass(slots=True)
class Tour:
    sites: Sites
    mask: int
    cost: float
    minutes: float
    arrivals: tuple[tuple[int, float], ...]  # each site, with the minutes from the start


def sites_in(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Tours:
    """A leg includes the loading or the service at the place that it leaves."""

    def __init__(self, operation: Operation) -> None:
        day, roads = operation.settings.day, operation.network.car_minutes
        places = range(len(roads))
        handling = [day.service_minutes if place else day.loading_minutes for place in places]
        fuel, wage = operation.settings.car.cost_per_minute, day.staff_cost_per_hour / 60
        self.leg_minutes = [
            [(handling[a] + roads[a][b]) * (a != b) for b in places] for a in places
        ]
        self.leg_cost = [
            [fuel * roads[a][b] * (a != b) + wage * self.leg_minutes[a][b] for b in places]
            for a in places
        ]
        self.is_small = len(places) - 1 <= MOST_CUSTOMERS_FOR_EXACT_DETOURS
        self._neighbours = [self._by_nearness(site) for site in places]
        cost = self.leg_cost
        self.legs_by_saving = sorted(
            permutations(places[1:], 2),
            key=lambda leg: cost[leg[0]][leg[1]] - cost[leg[0]][0] - cost[0][leg[1]],
        )
        self.along = lru_cache(CACHED_TOURS)(self._along)
        self.through = lru_cache(CACHED_TOURS)(self._through)
        self.halves = lru_cache(CACHED_TOURS)(self._halves)
        self.insertion = lru_cache(CACHED_TOURS)(self._insertion)

    def detour(self, mask: int, site: int) -> float:
        """What the site adds to driving through the others; an estimate in a large network."""
        if mask >> site & 1:
            return 0.0
        if self.is_small:
            return self.through(mask | 1 << site)[0].cost - self.through(mask)[0].cost
        mask |= 1
        return next(cost for cost, bit in self._neighbours[site] if mask & bit)

    def _by_nearness(self, site: int) -> list[tuple[float, int]]:
        """With the cost of calling at the site on the way to each place, or from it."""
        cost = self.leg_cost
        return sorted(
            (max(0.0, cost[0][site] + cost[site][other] - cost[0][other]), 1 << other)
            if other == 0
            else (cost[other][site], 1 << other)
            for other in range(len(cost))
        )

    def _along(self, sites: Sites) -> Tour:
        times = list(accumulate(self.leg_minutes[a][b] for a, b in pairwise((0, *sites, 0))))
        mask = sum(1 << site for site in sites)
        return Tour(
            sites, mask, self._cost(sites), times[-1], tuple(zip(sites, times, strict=False))
        )

    def _cost(self, sites: Sites) -> float:
        return round(sum(self.leg_cost[a][b] for a, b in pairwise((0, *sites, 0))), COST_DECIMALS)

    def _through(self, mask: int) -> tuple[Tour, ...]:
        """Cheapest first. The dearer ones reach some site sooner."""
        sites = tuple(sites_in(mask))
        if len(sites) > MOST_STOPS_TO_TRY_EVERY_ORDER:
            good = self._improved(sites)
            return tuple(sorted(map(self.along, (good, good[::-1])), key=lambda tour: tour.cost))
        kept: list[Tour] = []
        soonest = dict.fromkeys(sites, math.inf)
        for tour in sorted(map(self._along, permutations(sites)), key=lambda tour: tour.cost):
            if not kept or any(minutes < soonest[site] for site, minutes in tour.arrivals):
                kept.append(tour)
                soonest = {site: min(minutes, soonest[site]) for site, minutes in tour.arrivals}
        return tuple(kept)

    def _halves(self, mask: int) -> list[tuple[float, int]]:
        """The ways to share a few sites between two tours: the cost, and one tour's sites."""
        bits = [1 << site for site in sites_in(mask)]
        if len(bits) > MOST_STOPS_TO_TRY_EVERY_ORDER:
            return []
        parts = (sum(part) for size in range(1, len(bits)) for part in combinations(bits[1:], size))
        return sorted(
            (self.through(part)[0].cost + self.through(mask ^ part)[0].cost, part) for part in parts
        )

    def _improved(self, sites: Sites) -> Sites:
        """Inserts the farthest sites first, and then each one again."""
        order: Sites = ()
        for site in 2 * sorted(sites, key=lambda site: -self.leg_cost[0][site]):
            order = self._insertion(tuple(other for other in order if other != site), site)[1]
        return order

    def _insertion(self, sites: Sites, site: int) -> tuple[float, Sites]:
        """The least that the site adds to this order of stops, and the order that results."""
        cost = self.leg_cost
        added, place = min(
            (cost[a][site] + cost[site][b] - cost[a][b], place)
            for place, (a, b) in enumerate(pairwise((0, *sites, 0)))
        )
        return added, (*sites[:place], site, *sites[place:])
