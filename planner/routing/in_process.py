"""Exact while that is quick, and by the routing engine beyond."""

from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import TOLERANCE_EUROS, Problem, Solution
from planner.routing.search.solve import solve_by_search

# The search remembers a bound for each set of sites, so its memory doubles with each site.
MOST_SITES_FOR_SEARCH = 12
MOST_ORDERS_UNCROWDED = 45
MOST_CUSTOMERS_UNCROWDED = 12
# More car loads can be put in too many orders: a decision is then proven at once or not at all.
MOST_LOADS_UNCROWDED = 8
# The same holds where more orders are late.
MOST_LATE_ORDERS_UNCROWDED = 8


class Steps(NamedTuple):
    """Steps, about 50,000 a second, keep a result from depending on the machine."""

    alone: int
    with_a_plan_to_beat: int


FOR_A_DAY = Steps(60_000, 600_000)
FOR_A_DECISION = Steps(3_000, 120_000)
FOR_A_CROWDED_PROBLEM = Steps(2_000, 10_000)
WITHOUT_LONG_PROOFS = Steps(1_000, 0)


def solve_in_process(problem: Problem, deadline: float, steps: Steps | None = None) -> Solution:
    """The deadline is on the monotonic clock."""
    if len({request.site for request in problem.requests}) > MOST_SITES_FOR_SEARCH:
        return solve_by_engine(problem, deadline - monotonic())
    steps = steps or _steps_for(problem)
    best = solve_by_search(problem, (deadline - monotonic()) / 3, steps.alone)
    if best.proven_optimal:
        return best
    best = best_of(problem, best, solve_by_engine(problem, 0.8 * (deadline - monotonic())))
    if steps is FOR_A_DECISION and problem.late_order_count(best.plan) > MOST_LATE_ORDERS_UNCROWDED:
        steps = FOR_A_CROWDED_PROBLEM
    if not best.proven_optimal and steps.with_a_plan_to_beat:
        again = solve_by_search(problem, deadline - monotonic(), steps.with_a_plan_to_beat, best)
        best = best_of(problem, again, best)
    return best


def solve_by_engine(problem: Problem, seconds: float) -> Solution:
    # Most runs never need PyVRP, and should not wait for its import.
    from planner.routing.heuristic.solve import solve_heuristic

    return solve_heuristic(problem, seconds)


def best_of(problem: Problem, first: Solution, second: Solution) -> Solution:
    """The better plan, with all that either solver has proven about it."""
    best, other = (second, first) if problem.is_better(second, first) else (first, second)
    if best.proven_optimal or other.proven_optimal:
        return replace(best, proven_optimal=True, cost_bound=best.cost)
    # The other bound covers plans with no more delay than the other plan, as this one has.
    bound = min(best.cost, max(best.cost_bound, other.cost_bound))
    proven = best.delay_minutes <= TOLERANCE_MINUTES and best.cost <= bound + TOLERANCE_EUROS
    return replace(best, proven_optimal=proven, cost_bound=best.cost if proven else bound)


def _steps_for(problem: Problem) -> Steps:
    if (
        len(problem.requests) > MOST_ORDERS_UNCROWDED
        or len(problem.operation.network.customers) > MOST_CUSTOMERS_UNCROWDED
    ):
        return FOR_A_CROWDED_PROBLEM
    settings = problem.operation.settings
    if settings.dispatch.policy == "hindsight":
        return FOR_A_DAY
    loads = sum(request.units for request in problem.requests) / settings.car.capacity_units
    return FOR_A_CROWDED_PROBLEM if loads > MOST_LOADS_UNCROWDED else FOR_A_DECISION
