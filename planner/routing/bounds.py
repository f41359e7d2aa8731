"""A cost that no plan can beat, for the gap of a plan that is not proven."""

import math
from time import monotonic

from planner.domain.problem import Problem
from planner.routing.greedy import greedy_plan
from planner.routing.heuristic.relaxation import Relaxation
from planner.routing.heuristic.tables import Tables

MOST_ROUNDS = 25  # of adding cuts


def cost_lower_bound(
    problem: Problem, delay_minutes: float | None = None, time_limit_seconds: float = math.inf
) -> float:
    """No plan with at most that delay costs less. By default, none with the least delay does.

    Where cost comes first, no plan at all costs less.
    """
    deadline = monotonic() + time_limit_seconds
    if not problem.requests or time_limit_seconds <= 0:
        return 0.0
    if problem.cost_first:
        delay_minutes = math.inf
    elif delay_minutes is None:
        delay_minutes = problem.delay_minutes(greedy_plan(problem))
    relaxation, bound = Relaxation(Tables(problem), delay_minutes), 0.0
    for _round in range(MOST_ROUNDS):
        cost = relaxation.program.least_cost(deadline)
        if cost is None:
            break
        bound = cost
        if not relaxation.add_cuts():
            break
    return bound
