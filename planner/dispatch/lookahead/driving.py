"""Punctual car trips for given jobs: one if it will do, else as few and as short as are found."""

import math
from collections.abc import Iterator

from planner.dispatch.lookahead.drive import Drive, one_drive
from planner.dispatch.lookahead.insertion import inserted_drives
from planner.dispatch.lookahead.tables import Job, Tables
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import TOLERANCE_EUROS

# Leaving a whole lead time sooner counts as this many times the trip's cost.
HURRY_WEIGHT = 1.2


def plan_drives(tables: Tables, jobs: list[Job], cars: list[float], now: float) -> list[Drive]:
    """In the order in which they must leave."""
    if not jobs:
        return []
    if tables.tours.is_small and (drive := one_drive(tables, jobs, max(cars[0], now))):
        return [drive]
    cars = sorted(max(free, now) for free in cars)
    if not tables.tours.is_small:
        merged = _scheduled(_merged(tables, jobs, cars[0]), cars)
        return merged or inserted_drives(tables, jobs, cars)
    drives = inserted_drives(tables, jobs, cars)
    most_cost = _cost(drives) + TOLERANCE_EUROS
    for pair in _pairs(tables, jobs, cars[0], most_cost):
        if _cost(pair) <= most_cost and (scheduled := _scheduled(pair, cars)):
            return scheduled
    return drives


def _pairs(
    tables: Tables, jobs: list[Job], earliest: float, most_cost: float
) -> Iterator[list[Drive]]:
    """The sites shared between two trips, cheapest first."""
    for cost, part in tables.tours.halves(sum({job.bit for job in jobs})):
        if cost > most_cost:
            return
        one = one_drive(tables, [job for job in jobs if job.bit & part], earliest)
        other = one and one_drive(tables, [job for job in jobs if not job.bit & part], earliest)
        if one and other:
            yield [one, other]


def _merged(tables: Tables, jobs: list[Job], earliest: float) -> list[Drive]:
    """Clarke and Wright's savings: joins the end of one trip to the start of another."""
    drives: list[Drive] = []  # the full loads of sites that need more than one
    last_at: dict[int, Drive] = {}
    for load in _site_loads(tables, jobs):
        if (drive := one_drive(tables, load, earliest)) is None:
            return []
        if load[0].site in last_at:
            drives.append(last_at[load[0].site])
        last_at[load[0].site] = drive
    first_at = dict(last_at)
    for origin, destination in tables.tours.legs_by_saving:
        if origin not in last_at or destination not in first_at:
            continue
        one, other = last_at[origin], first_at[destination]
        if one is not other and (joined := _joined(tables, one, other, earliest)):
            for part in (one, other):
                del first_at[part.tour.sites[0]], last_at[part.tour.sites[-1]]
            first_at[joined.tour.sites[0]] = last_at[joined.tour.sites[-1]] = joined
    return [*drives, *first_at.values()]


def _site_loads(tables: Tables, jobs: list[Job]) -> list[list[Job]]:
    loads: list[list[Job]] = []
    room = 0
    for job in sorted(jobs, key=lambda job: (job.site, -job.units)):
        if job.units > room or job.site != loads[-1][0].site:
            loads.append([])
            room = tables.car_units
        loads[-1].append(job)
        room -= job.units
    return loads


def _joined(tables: Tables, one: Drive, other: Drive, earliest: float) -> Drive | None:
    if one.units + other.units > tables.car_units:
        return None
    sites = one.tour.sites + other.tour.sites
    tours = tables.tours.along(sites), tables.tours.along(sites[::-1])
    drive = one_drive(tables, one.jobs + other.jobs, earliest, tours)
    if drive is None or drive.tour.minutes > tables.longest_joined_minutes:
        return None
    # Two trips that can wait for the day's last orders are not made into one that cannot.
    if drive.latest < tables.cutoff <= min(one.latest, other.latest):
        return None
    saving = one.tour.cost + other.tour.cost - drive.tour.cost
    hurry = sum(_hurry_cost(tables, part, drive.latest) for part in (one, other))
    return drive if saving >= hurry else None


def _hurry_cost(tables: Tables, drive: Drive, start: float) -> float:
    """A trip that leaves sooner misses orders that would have come for its sites."""
    minutes = max(0.0, min(drive.latest, tables.cutoff) - start)
    return HURRY_WEIGHT * drive.tour.cost * minutes / tables.lead_time_minutes


def _scheduled(drives: list[Drive], cars: list[float]) -> list[Drive] | None:
    """Shares the trips among the cars, working back from the last. None if they do not fit."""
    needed_from = [math.inf] * len(cars)
    for drive in sorted(
        drives, key=lambda drive: (-drive.latest - drive.tour.minutes, -drive.tour.minutes)
    ):
        starts = (min(drive.latest, minute - drive.tour.minutes) for minute in needed_from)
        places = [
            (start, car)
            for car, start in enumerate(starts)
            if start >= cars[car] - TOLERANCE_MINUTES
        ]
        if not places:
            return None
        drive.latest, car = max(places)
        needed_from[car] = drive.latest
    return sorted(drives, key=lambda drive: drive.latest)


def _cost(drives: list[Drive]) -> float:
    return sum(drive.tour.cost for drive in drives)
