"""When the quick rule sends the car, and to which sites."""

import math

from planner.dispatch.lookahead.drive import Drive, one_drive
from planner.dispatch.lookahead.flying import flights_needed
from planner.dispatch.lookahead.state import State

# A car that leaves before the cut-off is back within this share of the time from then to closing.
RETURN_SHARE = 0.1
# A stop is left for later when that saves this many times its expected detour,
DROP_RATIO = 0.8
# or this many times if it falls due before the last trip, as it then calls for a trip of its own.
EARLY_DROP_RATIO = 1.7
# What sparing the drone one flight is worth, as a share of a car trip.
SPARED_FLIGHT_SHARE = 0.04


def next_drive_minute(state: State) -> float:
    if not state.drives:
        return math.inf
    drive, tables = state.drives[0], state.tables
    start = tables.cutoff
    if drive.latest < start:
        back_by = start + RETURN_SHARE * (tables.closing - start)
        start = min(drive.latest, back_by - drive.tour.minutes)
    return max(state.now, state.cars[0], start)


def send_car(state: State, drive: Drive) -> None:
    state.drive(drive, state.first_car_start)
    if len(state.drives) > 1 and drive is state.drives[0] and state.now >= state.tables.cutoff:
        state.drives = state.drives[1:]
    else:
        state.replan()


def usual_drive(state: State) -> Drive:
    """The planned trip, less the stops better left for later, and with those that are cheap now."""
    tables, drive = state.tables, state.drives[0]
    if state.now >= tables.cutoff:
        return drive
    left = state.driven & ~drive.tour.mask
    for site in drive.tour.sites:
        if _is_better_later(state, drive, site, left) and (
            shorter := without_site(state, drive, site)
        ):
            drive, left = shorter, left | 1 << site
    for site, flights in flights_needed(tables, state.jobs).items():
        if not (drive.tour.mask | left) >> site & 1:
            spared = flights * (SPARED_FLIGHT_SHARE * tables.trip_cost + tables.flight_cost[site])
            if tables.tours.insertion(drive.tour.sites, site)[0] < spared:
                drive = with_site(state, drive, site) or drive
    return drive


def _is_better_later(state: State, drive: Drive, site: int, left: int) -> bool:
    tables = state.tables
    alone = tables.tours.along((site,))
    due = min(job.due for job in drive.jobs if job.site == site)
    latest = min(due - alone.arrivals[0][1], tables.closing - alone.minutes)
    back = state.first_car_start + drive.tour.minutes
    if latest < max(back, tables.timetable.moment_after(state.now) or 0):
        return False
    fewer = tuple(other for other in drive.tour.sites if other != site)
    ratio = EARLY_DROP_RATIO if latest < tables.cutoff else DROP_RATIO
    saved = drive.tour.cost - tables.tours.along(fewer).cost
    return saved > ratio * state.outlook.later_detour(state.now, left, site)


def without_site(state: State, drive: Drive, site: int) -> Drive | None:
    jobs = [job for job in drive.jobs if job.site != site]
    tour = state.tables.tours.along(tuple(other for other in drive.tour.sites if other != site))
    return one_drive(state.tables, jobs, state.first_car_start, [tour]) if jobs else None


def with_site(state: State, drive: Drive, site: int) -> Drive | None:
    tours = state.tables.tours
    jobs = drive.jobs + [job for job in state.jobs if job.site == site]
    tour = tours.along(tours.insertion(drive.tour.sites, site)[1])
    return one_drive(state.tables, jobs, state.first_car_start, [tour])
