"""A cost that no plan can beat, for the gap of a plan that is not proven."""

import math

from planner.domain.problem import Problem
from planner.routing.greedy import greedy_plan
from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.relaxation import Relaxation
from planner.routing.heuristic.tables import Tables


def cost_lower_bound(
    problem: Problem, delay_minutes: float | None = None, time_limit_seconds: float = math.inf
) -> float:
    """No plan with at most that delay costs less. By default, none with the least delay does.

    Where cost comes first, no plan at all costs less.
    """
    if not problem.requests:
        return 0.0
    deadline = Deadline.after(time_limit_seconds)
    if delay_minutes is None:
        delay_minutes = problem.delay_minutes(greedy_plan(problem))
    return Relaxation(Tables(problem), delay_minutes).fractional_bound(deadline)
