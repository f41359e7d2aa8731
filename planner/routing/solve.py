"""Picks a solver for a problem, and returns only plans that pass the checker."""

from dataclasses import replace
from time import monotonic

from planner.domain.checker import require_valid
from planner.domain.operation import Operation
from planner.domain.plan import Plan
from planner.domain.problem import Problem, Solution
from planner.language import Message
from planner.routing.in_process import (
    WITHOUT_LONG_PROOFS,
    best_of,
    solve_by_engine,
    solve_in_process,
)
from planner.routing.ties import with_ties_broken

PYOMO_SOLVERS = {"cbc": "CBC", "glpk": "GLPK", "highs": "HiGHS"}
# Within these sizes CBC answers in a few hundredths of a second.
MOST_CUSTOMERS_FOR_PYOMO = 8
MOST_ORDERS_FOR_PYOMO = 16
MOST_SECONDS_FOR_PYOMO = 1.0
# Solvers stop short of the limit, to leave time for the next step.
SHARE_LEFT_UNUSED = 0.25


def solve(problem: Problem, in_process: bool = False) -> Solution:
    """With `in_process`, the solver "auto" never starts another program."""
    settings = problem.operation.settings.solver
    if not problem.requests:
        return problem.solution((), settings.name, proven=True)
    deadline = monotonic() + settings.time_limit_seconds
    solution: Solution
    if settings.name in PYOMO_SOLVERS:
        solution = _by_chosen_solver(problem, settings.name, deadline)
    elif settings.name == "pyvrp":
        solution = solve_by_engine(problem, settings.time_limit_seconds)
    elif settings.name == "auto" and not in_process and _suits_pyomo(problem):
        solution = _by_default_solver(problem, deadline)
    else:
        solution = solve_in_process(problem, deadline)
    solution = with_ties_broken(problem, solution)
    require_valid(problem, solution.plan)
    had_time = monotonic() < deadline - SHARE_LEFT_UNUSED * settings.time_limit_seconds
    if solution.proven_optimal or solution.notice or had_time:
        return solution
    return replace(solution, notice=_time_limit_notice())


def solve_quickly(problem: Problem) -> Plan:
    """For sweeps, where a few hopelessly crowded moments would take most of the time to prove."""
    deadline = monotonic() + problem.operation.settings.solver.time_limit_seconds
    plan = with_ties_broken(problem, solve_in_process(problem, deadline, WITHOUT_LONG_PROOFS)).plan
    require_valid(problem, plan)
    return plan


def has_few_customers(operation: Operation) -> bool:
    """Else the solver "auto" never uses Pyomo."""
    return len(operation.network.customers) <= MOST_CUSTOMERS_FOR_PYOMO


def _suits_pyomo(problem: Problem) -> bool:
    return has_few_customers(problem.operation) and len(problem.requests) <= MOST_ORDERS_FOR_PYOMO


def _by_default_solver(problem: Problem, deadline: float) -> Solution:
    # Pyomo takes a second to import, which runs that never use it should not pay.
    from planner.routing.milp.backends import is_available
    from planner.routing.milp.solve import solve_milp

    name = next(filter(is_available, ("cbc", "highs")), None)
    seconds = min(MOST_SECONDS_FOR_PYOMO, (deadline - monotonic()) / 2)
    return _finished(problem, solve_milp(problem, name, seconds) if name else None, deadline)


def _by_chosen_solver(problem: Problem, name: str, deadline: float) -> Solution:
    from planner.routing.milp.backends import is_available
    from planner.routing.milp.solve import solve_milp

    if not is_available(name):
        notice = Message(
            "The solver {name} is not installed here, so the built-in one planned instead. "
            'Install it, or choose the solver "auto".',
            name=PYOMO_SOLVERS[name],
        )
        return replace(solve_in_process(problem, deadline), notice=notice)
    solution = solve_milp(problem, name, problem.operation.settings.solver.time_limit_seconds)
    if solution is not None:
        return (
            solution if solution.proven_optimal else replace(solution, notice=_time_limit_notice())
        )
    notice = Message(
        "The solver {name} found no plan within its limits, so the built-in one planned instead. "
        'Raise the time limit, or choose the solver "auto".',
        name=PYOMO_SOLVERS[name],
    )
    return replace(solve_in_process(problem, deadline), notice=notice)


def _finished(problem: Problem, first: Solution | None, deadline: float) -> Solution:
    if first is not None and first.proven_optimal:
        return first
    second = solve_in_process(problem, deadline)
    return second if first is None else best_of(problem, first, second)


def _time_limit_notice() -> Message:
    return Message(
        "The solver stopped at its time limit. The plan is valid, but a better one may exist: "
        "raise the limit to look further."
    )
