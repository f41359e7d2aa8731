"""What a flight carries, whether the drones can finish, and which sites to leave to the car."""

import math
from dataclasses import dataclass
from heapq import heappop, heappush, heapreplace

from planner.dispatch.lookahead.tables import Job, Tables
from planner.dispatch.lookahead.tours import sites_in
from planner.domain.no_fly import Window, first_clear_start

MOST_SETS_TO_TRY = 40


@dataclass(slots=True)
class Hangar:
    """When the drones and batteries are free, as heaps."""

    tables: Tables
    no_fly: tuple[Window, ...]
    drones: list[float]
    batteries: list[float]

    def copy(self) -> "Hangar":
        return Hangar(self.tables, self.no_fly, self.drones[:], self.batteries[:])

    def first_start(self, site: int, now: float) -> float:
        start = max(self.drones[0], self.batteries[0], now)
        if self.no_fly:
            return first_clear_start(start, self.tables.flight_minutes[site], self.no_fly)
        return start

    def launch(self, site: int, start: float) -> None:
        end = start + self.tables.flight_minutes[site]
        heapreplace(self.drones, end)
        heapreplace(self.batteries, end + self.tables.recharge_minutes[site])

    def overrun(self, jobs: list[Job], driven: int, now: float) -> tuple[int, float]:
        """Flies all but the driven sites, by rank.

        Returns no sites and the cost, or the sites flown to until a deadline was missed.
        """
        tables, no_fly = self.tables, self.no_fly
        drones, batteries = self.drones[:], self.batteries[:]
        spare: dict[int, int] = {}
        flown, cost = 0, 0.0
        for job in jobs:
            if job.bit & driven:
                continue
            site, units = job.site, job.units
            flown |= job.bit
            if (room := spare.get(site, 0)) and (tables.splits or units <= room):
                units -= room
            minutes = tables.flight_minutes[site]
            while units > 0:
                now = drones[0] if drones[0] > now else now
                now = batteries[0] if batteries[0] > now else now
                if no_fly:
                    now = first_clear_start(now, minutes, no_fly)
                if now > job.fly_by:
                    return flown, math.inf
                heapreplace(drones, now + minutes)
                heapreplace(batteries, now + minutes + tables.recharge_minutes[site])
                cost += tables.flight_cost[site]
                units -= tables.payload
            if tables.combines:
                spare[site] = -units
        return 0, cost


def flight_load(tables: Tables, jobs: list[Job], site: int) -> tuple[list[Job], list[Job]]:
    """The site's most pressing jobs that one flight can take, and the jobs that then remain."""
    load, left, room = [], [], tables.payload
    for job in jobs:
        if job.site != site or not room or not job.can_fly:
            left.append(job)
        elif job.units <= room:
            load.append(job)
            room = room - job.units if tables.combines else 0
        elif tables.splits:
            load.append(job.part(room))
            left.append(job.part(job.units - room))
            room = 0
        else:
            left.append(job)
    return load, left


def sites_to_drive(hangar: Hangar, jobs: list[Job], forced: int, now: float) -> int:
    """The cheapest sites for the car, the forced ones included, that let the drones finish."""
    tables = hangar.tables
    blamed, flying_cost = hangar.overrun(jobs, forced, now)
    if blamed and tables.tours.is_small:
        forced, flying_cost = _cheapest_relief(hangar, jobs, forced, blamed, now)
    elif blamed:
        forced, flying_cost = _greedy_relief(hangar, jobs, forced, now)
    if flying_cost and tables.has_dear_flights:
        return _with_dear_flights(tables, jobs, forced)
    return forced


def _cheapest_relief(
    hangar: Hangar, jobs: list[Job], forced: int, blamed: int, now: float
) -> tuple[int, float]:
    """Tries sets of sites by rising cost. Each adds a site to blame for a missed deadline."""
    through = hangar.tables.tours.through
    queue: list[tuple[float, int, int]] = []
    queued, driven = set(), forced
    for _attempt in range(MOST_SETS_TO_TRY):
        for site in sites_in(blamed):
            if (wider := driven | 1 << site) not in queued:
                queued.add(wider)
                heappush(queue, (through(wider)[0].cost, -wider.bit_count(), wider))
        driven = heappop(queue)[2]
        blamed, flying_cost = hangar.overrun(jobs, driven, now)
        if not blamed:
            return driven, flying_cost
    return _greedy_relief(hangar, jobs, forced, now)


def _greedy_relief(hangar: Hangar, jobs: list[Job], driven: int, now: float) -> tuple[int, float]:
    """Adds the site whose detour frees the most flying time for its cost, until all is well."""
    tables, flights = hangar.tables, flights_needed(hangar.tables, jobs)
    while (result := hangar.overrun(jobs, driven, now))[0]:
        prices = (
            (tables.tours.detour(driven, site) / (flights[site] * tables.flight_pace[site]), site)
            for site in sites_in(result[0])
        )
        driven |= 1 << min(prices)[1]
    return driven, result[1]


def _with_dear_flights(tables: Tables, jobs: list[Job], driven: int) -> int:
    for site, flights in flights_needed(tables, jobs).items():
        if tables.tours.detour(driven, site) < flights * tables.flight_cost[site]:
            driven |= 1 << site
    return driven


def flights_needed(tables: Tables, jobs: list[Job]) -> dict[int, float]:
    """By site, for the jobs that can fly. A flight that others may share counts in part."""
    flights: dict[int, float] = {}
    for job in jobs:
        if job.can_fly:
            share = job.units / tables.payload
            needed = share if tables.combines else math.ceil(share)
            flights[job.site] = flights.get(job.site, 0) + needed
    return flights
