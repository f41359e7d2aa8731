from dataclasses import replace

import pytest

from planner.domain.checker import InvalidPlanError, violations
from planner.routing import in_process
from planner.routing.milp import backends
from planner.routing.solve import solve
from tests.cases import paper_problem, request

REQUESTS = [request("far", 5, 1), request("near", 2, 1), request("big", 4, 20)]


def solved(changes=None, requests=REQUESTS, **more):
    return solve(paper_problem(requests, changes), **more)


def test_a_small_moment_runs_on_cbc_unless_it_must_stay_in_process():
    assert solved().solver == "cbc"
    assert solved(in_process=True).solver == "search"


@pytest.mark.parametrize("name", ["cbc", "glpk", "highs", "search", "pyvrp"])
def test_every_solver_gives_the_same_plan_with_the_shortest_flight_first(name):
    if name == "glpk" and not backends.is_available(name):
        pytest.skip("GLPK is not installed.")
    solution = solved({"solver.name": name})
    assert solution.solver == name
    assert [(trip.vehicle, trip.start, trip.stops[0].site) for trip in solution.plan] == [
        ("car", 0, "Home 4"),
        ("drone", 0, "Home 2"),
        ("drone", 25, "Home 5"),
    ]


def test_the_longer_flight_goes_first_when_it_would_be_late():
    plan = solved(requests=[request("far", 5, 1, lead_time=20), request("near", 1, 1)]).plan
    assert [trip.stops[0].site for trip in plan] == ["Home 5", "Home 1"]


def test_a_missing_solver_is_named_and_the_plan_is_still_optimal(monkeypatch):
    monkeypatch.setattr(backends, "is_available", lambda name: False)
    solution = solved({"solver.name": "glpk"})
    assert solution.proven_optimal
    assert "GLPK is not installed" in str(solution.notice)
    assert solved().notice is None


@pytest.mark.parametrize("name", ["auto", "cbc", "search", "pyvrp"])
def test_a_time_limit_gives_a_valid_plan_that_is_not_called_optimal(name):
    requests = [request(f"o{n}", n % 5 + 1, 1 + n * 7 % 30, 13 * n, 90) for n in range(40)]
    problem = paper_problem(requests, {"solver.name": name, "solver.time_limit_seconds": 0.001})
    solution = solve(problem)
    assert not violations(problem, solution.plan)
    assert not solution.proven_optimal
    assert "limit" in str(solution.notice)


def test_a_solvers_wrong_plan_is_never_returned(monkeypatch):
    right = solved(in_process=True)
    wrong = replace(right, plan=right.plan[1:])
    monkeypatch.setattr(in_process, "solve_by_search", lambda *arguments: wrong)
    with pytest.raises(InvalidPlanError, match="delivered once"):
        solved(in_process=True)


@pytest.fixture
def allowed(monkeypatch):
    """The steps that each search is given. No search ends in a proof, so all are tried."""
    search, steps = in_process.solve_by_search, []

    def watched(problem, seconds, max_steps, known=None):
        steps.append(max_steps)
        return problem.solution(search(problem, seconds, 1, known).plan, "search")

    monkeypatch.setattr(in_process, "solve_by_search", watched)
    monkeypatch.setattr(in_process, "solve_by_engine", lambda p, s: watched(p, s, None))
    return steps


@pytest.mark.parametrize(
    ("units", "policy", "steps"),
    [
        (24, "rules", in_process.FOR_A_DECISION),
        (25, "rules", in_process.FOR_A_CROWDED_PROBLEM),
        (25, "hindsight", in_process.FOR_A_DAY),
    ],
)
def test_a_decision_of_many_car_loads_gets_no_long_proof(allowed, units, policy, steps):
    changes = {"car.capacity_units": 3, "dispatch.policy": policy}
    solved(changes, [request("big", 4, units)], in_process=True)
    assert allowed[0] == steps.alone


@pytest.mark.parametrize(
    ("late", "steps"), [(8, in_process.FOR_A_DECISION), (9, in_process.FOR_A_CROWDED_PROBLEM)]
)
def test_a_decision_with_many_late_orders_gets_no_long_proof(allowed, late, steps):
    solved({}, [request(str(n), 4, 8, lead_time=1) for n in range(late)], in_process=True)
    assert allowed[-1] == steps.with_a_plan_to_beat
