"""One decision: the car's options and then each flight's, weighed on the same sampled futures."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from planner.dispatch.lookahead import base_rule
from planner.dispatch.lookahead.driving import Drive
from planner.dispatch.lookahead.race import Result, race
from planner.dispatch.lookahead.state import Departure, State
from planner.dispatch.lookahead.tours import sites_in
from planner.domain.clock import TOLERANCE_MINUTES

Option = TypeVar("Option")

# The effort for one choice, in orders played. Counting, and not timing, keeps it repeatable.
ORDERS_PER_CHOICE = 4_000
CHOICES_WITH_FULL_EFFORT = 4
# Playing a day with this many orders takes twice as long for each of them.
CROWDED_ORDERS = 25
MOST_OPTIONS = 8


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
        self._plays = int(ORDERS_PER_CHOICE / (orders * (1 + (orders / CROWDED_ORDERS) ** 2)))
        self._plays_left = CHOICES_WITH_FULL_EFFORT * self._plays

    def make(self) -> None:
        state = self.state
        if state.cars[0] < self._until:
            self._choose_drive()
        while state.jobs:
            flight_at = base_rule.next_flight_minute(state)
            drive_at = base_rule.next_drive_minute(state)
            if min(flight_at, drive_at) >= self._until:
                break
            if drive_at < flight_at:
                state.now = drive_at
                self._choose_drive()
            else:
                state.now = flight_at
                self._choose_flight()

    def _choose_drive(self) -> None:
        state = self.state
        is_due = base_rule.next_drive_minute(state) < self._until
        options = self._safe(list(self._drives(is_due)), _send_car)
        if not options:
            options = [state.drives[0] if is_due else None]
        result = self._race(options, _send_car)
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
        planned = state.drives[0]
        usual = base_rule.trimmed(state, planned)
        others: list[Drive | None] = [usual, planned]
        if is_due and self._plays:
            others += [base_rule.without_site(state, usual, site) for site in usual.tour.sites]
            absent = sum({job.bit for job in state.jobs}) & ~usual.tour.mask
            others += [base_rule.with_site(state, usual, site) for site in sites_in(absent)]
        distinct = {drive.tour.sites: drive for drive in others if drive}
        yield from list(distinct.values())[:MOST_OPTIONS]

    def _choose_flight(self) -> None:
        state = self.state
        usual = base_rule.best_flight(state)
        sites = dict.fromkeys([usual, *(job.site for job in state.jobs if job.can_fly)])
        flights = [
            site
            for site in list(sites)[:MOST_OPTIONS]
            if site in (usual, None) or state.hangar.first_start(site, state.now) == state.now
        ]
        options = self._safe(flights, base_rule.fly_or_hold) or [base_rule.planned_flight(state)]
        result = self._race(options, base_rule.fly_or_hold)
        base_rule.fly_or_hold(state, options[result.winner if result else 0])

    def _safe(self, options: list[Option], take: Callable[[State, Option], None]) -> list[Option]:
        """Those after which the known orders can still be as punctual as they can be now."""
        safe = []
        for option in options:
            if finished(_after(self.state, option, take)).delay <= (
                self._least_delay + TOLERANCE_MINUTES
            ):
                safe.append(option)
                if not self._plays:
                    break
        return safe

    def _race(
        self, options: Sequence[Option], take: Callable[[State, Option], None]
    ) -> Result | None:
        starts = [_after(self.state, option, take) for option in options]
        outlook, penalty = self.state.outlook, self.state.tables.penalty

        def cost(option: int, future: int) -> float:
            self._plays_left -= 1
            end = base_rule.play(starts[option].copy(), outlook.future(future, self._minute))
            return end.cost + penalty(end.delay - self._least_delay)

        return race(len(options), cost, min(self._plays, self._plays_left))

    def _note_extra_costs(self, options: Sequence[Drive | None], result: Result) -> None:
        masks = [drive.tour.mask if drive else 0 for drive in options]
        for site in {site for mask in masks for site in sites_in(mask)}:
            least = {False: math.inf, True: math.inf}
            for mask, extra in zip(masks, result.extra_costs, strict=True):
                stops = bool(mask >> site & 1)
                least[stops] = min(least[stops], extra)
            if least[False] < math.inf:
                self.extra_costs[site] = least[True] - least[False]


def finished(state: State) -> State:
    """The known way to finish if no more orders come, with its departures."""
    ending = state.copy()
    ending.departures = []
    return base_rule.play(ending, (), is_bold=False)


def _after(state: State, option: Option, take: Callable[[State, Option], None]) -> State:
    copy = state.copy()
    take(copy, option)
    return copy


def _send_car(state: State, drive: Drive | None) -> None:
    if drive:
        base_rule.send_car(state, drive)
