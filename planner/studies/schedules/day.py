"""One day under many schedules. Those that reach the same state share the work from there."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.dispatch.moments import Timetable
from planner.dispatch.policy import Context, Situation
from planner.dispatch.rounds import Rounds
from planner.dispatch.rules import Rules
from planner.dispatch.shift_terms import ShiftTerms, Terms
from planner.dispatch.stepping import left_after, next_decision_minute
from planner.domain.no_fly import Window
from planner.domain.operation import Operation
from planner.domain.orders import Day, Request
from planner.domain.plan import Fleet
from planner.domain.problem import Problem
from planner.studies.schedules.solved import Solved

Schedule = tuple[float, ...]  # minutes after opening; the last is the cut-off
Shift = tuple[float, float, float | None]  # the day's first moment, and the shift's own two
BEFORE_OPENING = -math.inf


class State(NamedTuple):
    """Just before the decision at a moment."""

    minute: float
    waiting: tuple[Request, ...]
    fleet: Fleet


class Step(NamedTuple):
    state: int  # that it leads to
    cost: float
    late_orders: int


@lru_cache(4)
def _known_terms(
    _operation: Operation, _cutoff: float, _no_fly: tuple[Window, ...]
) -> dict[Shift, Terms]:
    """Filled as they are needed, and shared by all days that agree in these."""
    return {}


class DaySweep:
    def __init__(self, context: Context, day: Day) -> None:
        self._context, self._day, self._operation = context, day, context.operation
        settings = context.operation.settings
        self._policy = Rounds(context) if settings.dispatch.policy == "rounds" else Rules(context)
        self._no_fly = settings.no_fly_windows(day.date)
        self._states = [State(BEFORE_OPENING, (), Fleet.at_opening(settings))]
        self._numbers: dict[State, int] = {}
        self._terms = _known_terms(context.operation, context.timetable.cutoff, self._no_fly)
        self._arrivals: dict[tuple[float, float], tuple[float, tuple[Request, ...]]] = {}
        self._problems: dict[tuple[float, tuple[Request, ...], Terms], Problem] = {}
        self._steps: dict[tuple[int, Terms], Step] = {}
        self._solved = Solved()

    def totals(self, schedules: Sequence[Schedule]) -> NDArray[np.float64]:
        """A row for each schedule: its cost and its late orders."""
        return np.array([self._total(schedule) for schedule in schedules])

    def _total(self, schedule: Schedule) -> tuple[float, int]:
        state, cost, late_orders, minute = 0, 0.0, 0, BEFORE_OPENING
        for next_moment in (*schedule, None):
            shift = (schedule[0], minute, next_moment)
            terms = self._terms.get(shift) or self._new_terms(shift)
            step = self._steps.get((state, terms)) or self._new_step(state, terms)
            state, cost, late_orders = step.state, cost + step.cost, late_orders + step.late_orders
            minute = next_moment or 0.0
        return cost, late_orders

    def _new_terms(self, shift: Shift) -> Terms:
        """They depend on no other moments than the day's first and the shift's own two."""
        moments = sorted({m for m in shift if m is not None and m != BEFORE_OPENING})
        situation = Situation(self._day.date, shift[1], (), self._states[0].fleet, self._no_fly)
        self._terms[shift] = ShiftTerms(self._context_with(*moments)).at(situation)
        return self._terms[shift]

    def _new_step(self, number: int, terms: Terms) -> Step:
        """The decision at the state's moment, and any that urgent orders call before the next."""
        state, cost, late_orders = self._states[number], 0.0, 0
        if state.minute != BEFORE_OPENING:
            state, cost, late_orders = self._decided(state, terms)
        while terms.next_moment is not None:
            state = self._advanced(state, terms.next_moment)
            if state.minute == terms.next_moment:
                break
            state, more_cost, more_late = self._decided(state, Terms(terms.next_moment, 0, False))
            cost, late_orders = cost + more_cost, late_orders + more_late
        reached = self._numbers.setdefault(state, len(self._states))
        if reached == len(self._states):
            self._states.append(state)
        self._steps[number, terms] = Step(reached, cost, late_orders)
        return self._steps[number, terms]

    def _advanced(self, state: State, next_moment: float) -> State:
        span = (state.minute, next_moment)
        minute, arrived = self._arrivals.get(span) or self._new_arrivals(*span)
        return State(minute, state.waiting + arrived, state.fleet.from_minute(minute))

    def _new_arrivals(self, last: float, next_moment: float) -> tuple[float, tuple[Request, ...]]:
        """The next decision's minute, and the orders that come by then."""
        unseen = [request for request in self._day.requests if request.release > last]
        minute = next_decision_minute(self._context_with(next_moment), last, None, unseen)
        minute = next_moment if minute is None else minute
        arrived = tuple(request for request in unseen if request.release <= minute)
        self._arrivals[last, next_moment] = minute, arrived
        return minute, arrived

    def _decided(self, state: State, terms: Terms) -> tuple[State, float, int]:
        # What goes does not depend on when the fleet is free.
        key = (state.minute, state.waiting, terms)
        if (problem := self._problems.get(key)) is None:
            situation = Situation(self._day.date, *state, self._no_fly)
            problem = self._problems[key] = self._policy.problem(situation, terms)
        plan, fleet, cost, late_orders = self._solved.result(problem, state.fleet)
        return State(state.minute, left_after(state.waiting, plan), fleet), cost, late_orders

    def _context_with(self, *moments: float) -> Context:
        timetable = Timetable(self._context.timetable.cutoff, moments)
        return replace(self._context, timetable=timetable)
