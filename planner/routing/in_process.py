"""Exact while that is quick, and by the routing engine beyond."""

from dataclasses import replace
from time import monotonic

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import TOLERANCE_EUROS, Problem, Solution
from planner.routing.search.solve import solve_by_search

# The search remembers a bound for each set of sites, so its memory doubles with each site.
MOST_SITES_FOR_SEARCH = 12
# Budgets count steps, about 50,000 a second, so that a result does not depend on the machine.
STEPS_FOR_A_DAY = 1_000_000
STEPS_FOR_A_DECISION = 40_000
STEPS_FOR_A_CROWDED_PROBLEM = 20_000
MOST_ORDERS_UNCROWDED = 40
MOST_CUSTOMERS_UNCROWDED = 12


def solve_in_process(problem: Problem, deadline: float) -> Solution:
    """The deadline is on the monotonic clock."""
    searched = None
    if len({request.site for request in problem.requests}) <= MOST_SITES_FOR_SEARCH:
        searched = solve_by_search(problem, (deadline - monotonic()) / 2, _steps_for(problem))
        if searched.proven_optimal:
            return searched
    from planner.routing.heuristic.solve import solve_heuristic

    routed = solve_heuristic(problem, deadline - monotonic())
    return routed if searched is None else best_of(problem, searched, routed)


def best_of(problem: Problem, first: Solution, second: Solution) -> Solution:
    """The better plan, with all that either solver has proven about it."""
    best, other = (second, first) if problem.is_better(second, first) else (first, second)
    if best.proven_optimal or other.proven_optimal:
        return replace(best, proven_optimal=True, cost_bound=best.cost)
    # The other bound covers plans with no more delay than the other plan, as this one has.
    bound = min(best.cost, max(best.cost_bound, other.cost_bound))
    proven = best.delay_minutes <= TOLERANCE_MINUTES and best.cost <= bound + TOLERANCE_EUROS
    return replace(best, proven_optimal=proven, cost_bound=best.cost if proven else bound)


def _steps_for(problem: Problem) -> int:
    if (
        len(problem.requests) > MOST_ORDERS_UNCROWDED
        or len(problem.operation.network.customers) > MOST_CUSTOMERS_UNCROWDED
    ):
        return STEPS_FOR_A_CROWDED_PROBLEM
    is_day = problem.operation.settings.dispatch.policy == "hindsight"
    return STEPS_FOR_A_DAY if is_day else STEPS_FOR_A_DECISION
