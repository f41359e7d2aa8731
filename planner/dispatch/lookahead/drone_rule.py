"""When the quick rule flies, and to which site."""

import math

from planner.dispatch.lookahead.flying import flight_load, flights_needed
from planner.dispatch.lookahead.state import State

# The weight of a site's own round trip, beside the detour that it is expected to add to others.
OWN_TRIP_WEIGHT = 0.2
# A flight to a site that the car is to serve anyway is worth this share of another.
DRIVEN_SITE_SHARE = 0.2
# Past this share of a car load, flights also make room in the car.
CROWDED_SHARE = 0.7
# An order due before the last trip would call for a trip of its own, which multiplies its worth.
EARLY_DUE_FACTOR = 2.0
# A flight that costs more than this share of the car's expected detour waits to see if a car goes.
DEAR_SHARE = 0.4
HOLD_MINUTES = 30


def next_flight_minute(state: State) -> float:
    if not state.jobs:
        return math.inf
    hangar = state.hangar
    return max(state.now, hangar.drones[0], hangar.batteries[0], state.grounded_until)


def fly_or_hold(state: State, site: int | None) -> None:
    if site is None:
        state.grounded_until = state.now + HOLD_MINUTES if planned_flight(state) else math.inf
    elif (start := state.hangar.first_start(site, state.now)) > state.now:
        state.grounded_until = start
    else:
        state.fly(site)
        if state.driven >> site & 1:
            state.replan()


def planned_flight(state: State) -> int | None:
    """The next flight of the known way to finish."""
    driven = state.driven
    for job in state.jobs:
        if not job.bit & driven:
            return job.site
    return None


def usual_flight(state: State) -> int | None:
    """The site most worth flying to, of those that leave the drones able to finish."""
    first = planned_flight(state)
    can_hold = state.tables.has_dear_flights and _can_hold(state)
    if len(state.jobs) == 1 and first is not None and not can_hold:
        return first
    for site in ranked_flights(state):
        if can_hold and _is_dear(state, site):
            continue
        if site == first or _can_finish_after(state, site):
            return site
    return None if can_hold else first


def _can_hold(state: State) -> bool:
    return not state.hangar.overrun(state.jobs, state.driven, state.now + HOLD_MINUTES)[0]


def _is_dear(state: State, site: int) -> bool:
    detour = state.outlook.later_detour(state.now, state.driven & ~(1 << site), site)
    fill = min(1, flights_needed(state.tables, state.jobs)[site])
    return state.tables.flight_cost[site] > DEAR_SHARE * detour * fill


def ranked_flights(state: State) -> list[int]:
    """The sites to which a flight may save something, best first."""
    tables, scores, early = state.tables, [], _early_sites(state)
    is_crowded = sum([drive.units for drive in state.drives]) > CROWDED_SHARE * tables.car_units
    for site, flights in flights_needed(tables, state.jobs).items():
        bit = 1 << site
        if bit & state.forced:
            if bit & early or is_crowded:
                scores.append((-math.inf if bit & early else 0.0, site))
        elif worth := _worth(state, site, flights):
            scores.append((-worth * (EARLY_DUE_FACTOR if bit & early else 1), site))
    return [site for _score, site in sorted(scores)]


def _worth(state: State, site: int, flights: float) -> float:
    tables, bit = state.tables, 1 << site
    detour = state.outlook.later_detour(state.now, state.driven & ~bit, site)
    worth = detour + OWN_TRIP_WEIGHT * tables.round_trip_cost[site]
    # A half-empty flight can wait to be filled, and a long queue is hard to clear in time.
    worth *= flights if flights < 1 else flights**-0.5
    if not bit & state.driven:
        return worth
    return worth * DRIVEN_SITE_SHARE if detour > flights * tables.flight_cost[site] else 0.0


def _early_sites(state: State) -> int:
    """Those with a job that can fly, and that would make the car leave sooner than it must."""
    sites, tables = 0, state.tables
    for job in state.jobs:
        if not job.can_fly or job.due >= tables.cutoff + tables.car_arrival[job.site]:
            break
        sites |= job.bit
    return sites


def _can_finish_after(state: State, site: int) -> bool:
    load, left = flight_load(state.tables, state.jobs, site)
    if state.hangar.first_start(site, state.now) > state.now or state.now > load[0].fly_by:
        return False
    hangar = state.hangar.copy()
    hangar.launch(site, state.now)
    return not hangar.overrun(left, state.driven, state.now)[0]
