"""The terms on which `rules` and `rounds` decide: the next moment and the flights to hand out."""

from functools import cached_property
from typing import NamedTuple

from planner.dispatch.moments import (
    conservative_flight_minutes,
    conservative_starts,
    starts_per_shift,
)
from planner.dispatch.policy import Context, Situation
from planner.domain.no_fly import first_clear_start


class Terms(NamedTuple):
    next_moment: float | None  # None at the last
    flights: int
    is_scheduled: bool = True  # False when an urgent order called the decision


class ShiftTerms:
    def __init__(self, context: Context) -> None:
        self._context = context

    def at(self, situation: Situation) -> Terms:
        timetable, minute = self._context.timetable, situation.minute
        if timetable.is_continuous and minute < timetable.cutoff:
            fleet = situation.fleet
            ready = min(fleet.drones.count(minute), fleet.batteries.count(minute))
            return Terms(minute + 1, self._clear_count([minute] * ready, situation))
        if timetable.is_continuous or minute > timetable.moments[-1]:
            starts = conservative_starts(self._context.operation, minute)
            return Terms(None, self._clear_count(starts, situation))
        if minute not in timetable.moments:
            return Terms(timetable.moment_after(minute), 0, is_scheduled=False)
        starts = self._starts[timetable.shift_of(minute) - 1]
        return Terms(timetable.moment_after(minute), self._clear_count(starts, situation))

    def _clear_count(self, starts: list[float], situation: Situation) -> int:
        minutes, windows = self._flight_minutes, situation.no_fly
        return sum(first_clear_start(start, minutes, windows) == start for start in starts)

    @cached_property
    def _starts(self) -> list[list[float]]:
        moments = self._context.timetable.moments
        return starts_per_shift(conservative_starts(self._context.operation, moments[0]), moments)

    @cached_property
    def _flight_minutes(self) -> float:
        return conservative_flight_minutes(self._context.operation)
