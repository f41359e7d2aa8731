"""A car trip for given jobs, with the last minute at which it can start."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from planner.dispatch.lookahead.tables import Job, Tables
from planner.dispatch.lookahead.tours import Tour
from planner.domain.clock import TOLERANCE_MINUTES


@dataclass(slots=True)
class Drive:
    tour: Tour
    jobs: list[Job]
    units: int
    latest: float  # start


def one_drive(
    tables: Tables, jobs: list[Job], earliest: float, hints: Sequence[Tour] = ()
) -> Drive | None:
    """The cheapest punctual trip with all the jobs. A large network tries only the hints."""
    dues: dict[int, float] = {}
    mask = units = 0
    for job in jobs:
        mask |= job.bit
        units += job.units
        if job.due < dues.get(job.site, math.inf):
            dues[job.site] = job.due
    if units > tables.car_units:
        return None
    tours = tables.tours.through(mask) if tables.tours.is_small or not hints else ()
    best, best_latest = None, earliest - TOLERANCE_MINUTES
    for tour in sorted((*tours, *hints), key=lambda tour: tour.cost) if hints else tours:
        if best and tour.cost > best.cost:
            break
        latest = tables.closing - tour.minutes
        for site, minutes in tour.arrivals:
            if dues[site] - minutes < latest:
                latest = dues[site] - minutes
        if latest > best_latest:
            best, best_latest = tour, latest
    return Drive(best, jobs, units, best_latest) if best else None
