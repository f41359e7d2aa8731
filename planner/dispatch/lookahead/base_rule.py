"""The quick rule that plays out sampled futures.

The drone flies whenever it can, first to the sites that would cost the car most. The car leaves at
its last safe minute, with the stops that cost less now than they are expected to cost later.
"""

import math
from bisect import insort
from collections.abc import Sequence

from planner.dispatch.lookahead.driving import Drive, one_drive
from planner.dispatch.lookahead.flying import flight_load, flights_needed
from planner.dispatch.lookahead.outlook import Arrival
from planner.dispatch.lookahead.state import State
from planner.dispatch.lookahead.tables import by_rank

KEEP = 1.0
ADD = 0.1
COUNT_POWER = 1.0
FILL_POWER = 1.0
PACE_POWER = 1.0
STEAL = 0.01


def play(state: State, future: Sequence[Arrival], is_bold: bool = True) -> State:
    """Plays the state to the end of the day. Unless bold, it keeps to the known way to finish."""
    position, count = 0, len(future)
    while state.jobs or position < count:
        minute = future[position][0] if position < count else math.inf
        flight_at, drive_at = next_flight_minute(state), next_drive_minute(state)
        if minute <= flight_at and minute <= drive_at:
            state.now = state.decided_at = minute
            while position < count and future[position][0] == minute:
                insort(state.jobs, future[position][1], key=by_rank)
                position += 1
            state.replan()
        elif drive_at < flight_at:
            state.now = drive_at
            drive = trimmed(state, state.drives[0]) if is_bold else state.drives[0]
            send_car(state, drive)
        else:
            state.now = flight_at
            fly_or_hold(state, best_flight(state) if is_bold else planned_flight(state))
    return state


def next_flight_minute(state: State) -> float:
    if not state.jobs:
        return math.inf
    hangar = state.hangar
    return max(state.now, hangar.drones[0], hangar.batteries[0], state.grounded_until)


def next_drive_minute(state: State) -> float:
    return max(state.now, state.cars[0], state.drives[0].latest) if state.drives else math.inf


def send_car(state: State, drive: Drive) -> None:
    state.drive(drive, state.first_car_start)
    if drive is state.drives[0] and len(state.drives) > 1:
        state.drives = state.drives[1:]
    else:
        state.replan()


def fly_or_hold(state: State, site: int | None) -> None:
    if site is None:
        state.grounded_until = math.inf
    elif (start := state.hangar.first_start(site, state.now)) > state.now:
        state.grounded_until = start
    else:
        state.fly(site)
        if state.driven >> site & 1:
            state.replan()


def planned_flight(state: State) -> int | None:
    """The next flight of the known way to finish."""
    return next((job.site for job in state.jobs if not job.bit & state.driven), None)


def best_flight(state: State) -> int | None:
    """The site most worth flying to, of those that leave the drones able to finish."""
    first = planned_flight(state)
    if len(state.jobs) == 1 and first is not None:
        return first
    for site in ranked_flights(state):
        if site == first or can_finish_after(state, site):
            return site
    return first


def ranked_flights(state: State) -> list[int]:
    """The sites to which a flight may save something, best first."""
    tables, scores, pulling = state.tables, [], _pulling_sites(state)
    for site, flights in flights_needed(tables, state.jobs).items():
        bit = 1 << site
        if bit & pulling:
            scores.append((-math.inf, site))
        elif not bit & state.forced:
            detour = state.outlook.later_detour(state.now, state.driven & ~bit, site)
            worth = (detour + 0.05) / max(flights, 1) ** COUNT_POWER * min(flights, 1) ** FILL_POWER
            if bit & state.driven:
                if detour < flights * tables.flight_cost[site]:
                    continue
                worth *= STEAL
            scores.append((-worth / tables.flight_pace[site] ** PACE_POWER, site))
    return [site for _score, site in sorted(scores)]


def _pulling_sites(state: State) -> int:
    """The forced sites with a job that can fly, and that makes the car leave sooner."""
    sites = 0
    for job in state.jobs if state.forced else ():
        if not job.can_fly or job.due >= state.tables.closing:
            break
        sites |= job.bit
    return sites & state.forced


def can_finish_after(state: State, site: int) -> bool:
    load, left = flight_load(state.tables, state.jobs, site)
    if state.hangar.first_start(site, state.now) > state.now or state.now > load[0].fly_by:
        return False
    hangar = state.hangar.copy()
    hangar.launch(site, state.now)
    return not hangar.overrun(left, state.driven, state.now)[0]


def trimmed(state: State, drive: Drive) -> Drive:
    """Without the stops that are better left for later, and with those that are cheap now."""
    tables, outlook = state.tables, state.outlook
    if state.now >= tables.cutoff:
        return drive
    left = state.driven & ~drive.tour.mask
    for site in drive.tour.sites:
        fewer = tuple(other for other in drive.tour.sites if other != site)
        saved = drive.tour.cost - tables.tours.along(fewer).cost
        if fewer and saved > KEEP * outlook.later_detour(state.now, left, site):
            if _can_wait(state, drive, site) and (shorter := without_site(state, drive, site)):
                drive, left = shorter, left | 1 << site
    for site, flights in flights_needed(tables, state.jobs).items():
        if not (drive.tour.mask | left) >> site & 1:
            added = tables.tours.insertion(drive.tour.sites, site)[0]
            if added < flights * (ADD * tables.trip_cost + tables.flight_cost[site]):
                drive = with_site(state, drive, site) or drive
    return drive


def _can_wait(state: State, drive: Drive, site: int) -> bool:
    tables, start = state.tables, state.first_car_start
    alone = tables.tours.along((site,))
    due = min(job.due for job in drive.jobs if job.site == site)
    latest = min(due - alone.arrivals[0][1], tables.closing - alone.minutes)
    return latest >= max(start + drive.tour.minutes, tables.timetable.moment_after(state.now) or 0)


def without_site(state: State, drive: Drive, site: int) -> Drive | None:
    jobs = [job for job in drive.jobs if job.site != site]
    tour = state.tables.tours.along(tuple(other for other in drive.tour.sites if other != site))
    return one_drive(state.tables, jobs, state.first_car_start, [tour]) if jobs else None


def with_site(state: State, drive: Drive, site: int) -> Drive | None:
    tours = state.tables.tours
    jobs = drive.jobs + [job for job in state.jobs if job.site == site]
    tour = tours.along(tours.insertion(drive.tour.sites, site)[1])
    return one_drive(state.tables, jobs, state.first_car_start, [tour])
