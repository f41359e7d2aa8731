"""One decision: the car's options and then each flight's, weighed on the same sampled futures."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from planner.dispatch.lookahead import car_rule, drone_rule
from planner.dispatch.lookahead.base_rule import finished, play
from planner.dispatch.lookahead.drive import Drive
from planner.dispatch.lookahead.race import FIRST_ROUND_FUTURES, Result, race
from planner.dispatch.lookahead.state import Departure, State
from planner.dispatch.lookahead.tours import sites_in
from planner.domain.clock import TOLERANCE_MINUTES

Option = TypeVar("Option")

# The effort for one choice, in orders played. Counting, and not timing, keeps it repeatable.
ORDERS_PER_CHOICE = 6_000
CHOICES_WITH_FULL_EFFORT = 4
# Playing a day with so many orders, or among so many sites, takes twice as long for each order.
CROWDED_ORDERS = 25
CROWDED_SITES = 10
MOST_OPTIONS = 8
# Waiting keeps the choice to go a little later, which the quick rule never uses. So leaving early
# must gain this share of a car trip.
EARLY_START_MARGIN = 0.05


class Choices:
    """Commits, in `state`, the trips that start before `until`."""

    def __init__(self, state: State, until: float) -> None:
        self.state, self._until, self._minute = state, until, state.now
        self.departures: list[Departure] = []
        state.departures = self.departures
        # By site: what the car's stop there now costs more than leaving the site for later.
        self.extra_costs: dict[int, float] = {}
        self._least_delay = finished(state).delay
        orders = len(state.jobs) + state.outlook.orders_after(state.now)
        effort = orders * (1 + (orders / CROWDED_ORDERS) ** 2)
        self._plays = int(
            ORDERS_PER_CHOICE / effort / (1 + len(state.tables.names) / CROWDED_SITES)
        )
        self._plays_left = CHOICES_WITH_FULL_EFFORT * self._plays

    @property
    def _can_race(self) -> bool:
        return min(self._plays, self._plays_left) >= 2 * FIRST_ROUND_FUTURES

    def make(self) -> None:
        state = self.state
        if state.cars[0] < self._until:
            self._choose_drive(None)
        while state.jobs:
            flight_at = drone_rule.next_flight_minute(state)
            drive_at = car_rule.next_drive_minute(state)
            if min(flight_at, drive_at) >= self._until:
                break
            if drive_at < flight_at:
                state.now = drive_at
                self._choose_drive(state.drives[0])
            else:
                state.now = flight_at
                self._choose_flight()

    def _choose_drive(self, fallback: Drive | None) -> None:
        """The fallback is the next step of the known way to finish, and so always safe."""
        state = self.state
        is_due = car_rule.next_drive_minute(state) < self._until
        options = self._safe(list(self._drives(is_due)), _send_car) or [fallback]
        margin = EARLY_START_MARGIN * state.tables.trip_cost * (options[0] is None)
        result = self._race(options, _send_car, margin)
        if result:
            self._note_extra_costs(options, result)
        _send_car(state, options[result.winner if result else 0])

    def _drives(self, is_due: bool) -> Iterator[Drive | None]:
        """The quick rule's choice first. None is to wait."""
        state = self.state
        if not is_due:
            yield None
        if not state.drives:
            return
        usual = car_rule.usual_drive(state)
        others: list[Drive | None] = [usual, *state.drives[:2]]
        if is_due and self._can_race:
            others += [car_rule.without_site(state, usual, site) for site in usual.tour.sites]
            absent = sum({job.bit for job in state.jobs}) & ~usual.tour.mask
            others += [car_rule.with_site(state, usual, site) for site in sites_in(absent)]
        distinct = {drive.tour.sites: drive for drive in others if drive}
        yield from list(distinct.values())[:MOST_OPTIONS]

    def _choose_flight(self) -> None:
        state = self.state
        usual = drone_rule.usual_flight(state)
        sites = dict.fromkeys([usual, *(job.site for job in state.jobs if job.can_fly)])
        if state.tables.has_dear_flights:
            sites[None] = None
        flights = [
            site
            for site in list(sites)[:MOST_OPTIONS]
            if site in (usual, None) or state.hangar.first_start(site, state.now) == state.now
        ]
        options = self._safe(flights, drone_rule.fly_or_hold) or [drone_rule.planned_flight(state)]
        result = self._race(options, drone_rule.fly_or_hold)
        drone_rule.fly_or_hold(state, options[result.winner if result else 0])

    def _safe(self, options: list[Option], take: Callable[[State, Option], None]) -> list[Option]:
        """Those after which the known orders can still be as punctual as they can be now."""
        safe = []
        for option in options:
            if finished(_after(self.state, option, take)).delay <= (
                self._least_delay + TOLERANCE_MINUTES
            ):
                safe.append(option)
                if not self._can_race:
                    break
        return safe

    def _race(
        self, options: Sequence[Option], take: Callable[[State, Option], None], margin: float = 0.0
    ) -> Result | None:
        plays = min(self._plays, self._plays_left)
        starts = [_after(self.state, option, take) for option in options]
        outlook, penalty = self.state.outlook, self.state.tables.penalty

        def cost(option: int, future: int) -> float:
            self._plays_left -= 1
            end = play(starts[option].copy(), outlook.future(future, self._minute))
            return end.cost + penalty(end.lateness, end.overtime)

        return race(len(options), cost, plays, margin)

    def _note_extra_costs(self, options: Sequence[Drive | None], result: Result) -> None:
        masks = [drive.tour.mask if drive else 0 for drive in options]
        for site in {site for mask in masks for site in sites_in(mask)}:
            least = {False: math.inf, True: math.inf}
            for mask, extra in zip(masks, result.extra_costs, strict=True):
                stops = bool(mask >> site & 1)
                least[stops] = min(least[stops], extra)
            if least[False] < math.inf:
                self.extra_costs[site] = least[True] - least[False]


def _after(state: State, option: Option, take: Callable[[State, Option], None]) -> State:
    copy = state.copy()
    take(copy, option)
    return copy


def _send_car(state: State, drive: Drive | None) -> None:
    if drive:
        car_rule.send_car(state, drive)
