"""Car trips built by inserting one job at a time. It finds a plan even when some must be late."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from planner.dispatch.lookahead.drive import Drive
from planner.dispatch.lookahead.tables import Job, Tables
from planner.dispatch.lookahead.tours import Sites
from planner.domain.clock import TOLERANCE_MINUTES


def inserted_drives(tables: Tables, jobs: list[Job], cars: list[float]) -> list[Drive]:
    shifts = [_Shift(tables, free) for free in cars[: len(jobs)]]
    for job in sorted(jobs, key=lambda job: (job.due, -job.units)):
        places = (shift.best_place(job) for shift in shifts)
        (*_score, trip, stop), number = min((place, n) for n, place in enumerate(places))
        shifts[number].insert(job, int(trip), int(stop))
    drives = (drive for shift in shifts for drive in shift.drives())
    return sorted(drives, key=lambda drive: drive.latest)


NEW_TRIP, SAME_STOP = -2, -1
# What an insertion adds in delay and in cost, how busy the car is, and the trip and the stop.
Place = tuple[float, float, float, int, int]


@dataclass(slots=True)
class _Trip:
    sites: Sites
    jobs: list[Job] = field(default_factory=list)
    dues: dict[int, float] = field(default_factory=dict)
    units: int = 0
    # When each stop and the pharmacy are reached at the soonest, and the delay that each can bear.
    times: list[float] = field(default_factory=list)
    slacks: list[float] = field(default_factory=list)
    start: float = 0.0


class _Shift:
    """One car's trips, back to back from when it is free."""

    def __init__(self, tables: Tables, free: float) -> None:
        self._tables, self._free, self._end = tables, free, free
        self._trips: list[_Trip] = []

    def best_place(self, job: Job) -> Place:
        places = [self._new_trip(job, number) for number in range(len(self._trips) + 1)]
        for number, trip in enumerate(self._trips):
            if trip.units + job.units <= self._tables.car_units:
                places.append(self._in_trip(job, number, trip))
        return min(places)

    def _new_trip(self, job: Job, number: int) -> Place:
        tour = self._tables.tours.along((job.site,))
        start, slack = self._end, self._tables.closing - self._end
        if number < len(self._trips):
            start, slack = self._trips[number].start, self._trips[number].slacks[0]
        delay = _excess(start + tour.arrivals[0][1], job.due) + _excess(tour.minutes, max(slack, 0))
        return delay, tour.cost, self._end - number, number, NEW_TRIP

    def _in_trip(self, job: Job, number: int, trip: _Trip) -> Place:
        site, best = job.site, (math.inf, math.inf, 0)
        if site in trip.dues:
            late = _excess(trip.times[trip.sites.index(site)], job.due)
            return late, 0.0, 0.0, number, SAME_STOP
        minutes, cost = self._tables.tours.leg_minutes, self._tables.tours.leg_cost
        origin, time = 0, trip.start
        for stop, following in enumerate((*trip.sites, 0)):
            added = cost[origin][site] + cost[site][following] - cost[origin][following]
            if best[0] or added < best[1]:
                arrival = time + minutes[origin][site]
                push = arrival + minutes[site][following] - trip.times[stop]
                delay = _excess(arrival, job.due) + _excess(push, max(trip.slacks[stop], 0))
                best = min(best, (delay, added, stop))
            origin, time = following, trip.times[stop]
        return best[0], best[1], 0.0, number, best[2]

    def insert(self, job: Job, number: int, stop: int) -> None:
        if stop == NEW_TRIP:
            self._trips.insert(number, _Trip((job.site,)))
        trip = self._trips[number]
        if stop >= 0:
            trip.sites = (*trip.sites[:stop], job.site, *trip.sites[stop:])
        trip.jobs.append(job)
        trip.units += job.units
        if job.site not in trip.dues:  # jobs come by due time, so a site's first is its tightest
            trip.dues[job.site] = job.due
            self._time_trips()

    def _time_trips(self) -> None:
        time, minutes = self._free, self._tables.tours.leg_minutes
        for trip in self._trips:
            trip.start, trip.times, origin = time, [], 0
            for site in (*trip.sites, 0):
                time, origin = time + minutes[origin][site], site
                trip.times.append(time)
        self._end, slack = time, self._tables.closing - time
        for trip in reversed(self._trips):
            trip.slacks = [slack] * len(trip.times)
            for stop in reversed(range(len(trip.sites))):
                slack = min(slack, trip.dues[trip.sites[stop]] - trip.times[stop])
                trip.slacks[stop] = slack

    def drives(self) -> Iterable[Drive]:
        for trip in self._trips:
            latest = trip.start + max(trip.slacks[0], 0)
            yield Drive(self._tables.tours.along(trip.sites), trip.jobs, trip.units, latest)


def _excess(minute: float, limit: float) -> float:
    return minute - limit if minute > limit + TOLERANCE_MINUTES else 0.0
