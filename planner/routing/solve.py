"""Picks a solver for a problem, and returns only plans that pass the checker."""

from planner.domain.checker import require_valid
from planner.domain.problem import Problem, Solution
from planner.routing.greedy import greedy_plan


def solve(problem: Problem, in_process: bool = False) -> Solution:
    solution = problem.solution(greedy_plan(problem), "greedy")
    require_valid(problem, solution.plan)
    return solution
