import pytest

from planner.routing.bounds import cost_lower_bound
from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.relaxation import Relaxation
from planner.routing.heuristic.tables import Tables
from planner.routing.heuristic.windows import least_delay_minutes
from planner.routing.search.solve import solve_by_search
from tests.cases import paper_problem, random_problem, request

ROUNDING = 1e-7


@pytest.mark.parametrize("seed", range(120))
def test_no_bound_passes_the_exact_search(seed):
    problem = random_problem(seed, site_count=4, largest_units=25 if seed % 4 == 0 else 12)
    best, tables = solve_by_search(problem, 600, max_steps=5_000), Tables(problem)
    relaxation = Relaxation(tables, best.delay_minutes)
    fractional = relaxation.fractional_bound(Deadline())
    whole = relaxation.whole_bound(float("inf"), Deadline())
    assert 0 < fractional <= whole + ROUNDING <= best.cost + 2 * ROUNDING
    assert least_delay_minutes(tables) <= best.delay_minutes + ROUNDING
    if best.proven_optimal:
        assert cost_lower_bound(problem) <= best.cost + ROUNDING


@pytest.mark.parametrize(
    "requests",
    [
        pytest.param([request("a", 1, 20), request("b", 2, 20), request("c", 3, 20)], id="tour"),
        pytest.param([request("a", 1, 200)], id="loads"),
        pytest.param([request("a", 1, 20, 0, 60), request("b", 1, 20, 200)], id="times apart"),
        pytest.param([request(str(n), 4, 2, 0, 40) for n in range(4)], id="busy drone"),
    ],
)
def test_the_bound_sees(requests):
    problem = paper_problem(requests)
    relaxation = Relaxation(Tables(problem), 0)
    relaxation.fractional_bound(Deadline())
    bound = relaxation.whole_bound(float("inf"), Deadline())
    assert bound == pytest.approx(solve_by_search(problem, 600).cost)


def test_allowing_delay_lowers_the_bound():
    problem = paper_problem([request("a", 1, 20, 0, 60), request("b", 1, 20, 200)])
    one_trip = problem.operation.cost("car", ["Home 1"])
    assert cost_lower_bound(problem) == pytest.approx(2 * one_trip)
    assert cost_lower_bound(problem, delay_minutes=500) == pytest.approx(one_trip)


def test_without_orders_or_time_the_bound_is_zero():
    assert cost_lower_bound(paper_problem([])) == 0
    assert cost_lower_bound(paper_problem([request("a", 1, 20)]), time_limit_seconds=0) == 0
