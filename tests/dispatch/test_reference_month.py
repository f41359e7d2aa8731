import pytest

from planner.dispatch.simulator import simulate
from tests.cases import reference_case, reference_optima

CAR_ONLY = {"drone.count": 0, "dispatch.policy": "rounds", "dispatch.moments": ["14:00", "18:33"]}


def month(changes, solver="search"):
    return simulate(reference_case().changed({"solver.name": solver, **changes}))


@pytest.mark.parametrize(
    ("changes", "cost", "car_trips", "flights", "late_orders"),
    [
        (CAR_ONLY, 375.80, 72, 0, 15),
        ({}, 220.19, 67, 197, 7),
        ({"drone.batteries": 1}, 308.71, 90, 120, 13),
    ],
)
def test_the_landmarks(changes, cost, car_trips, flights, late_orders):
    totals = month(changes).totals
    assert totals.cost == pytest.approx(cost, abs=0.005)
    assert (totals.car_trips, totals.drone_trips) == (car_trips, flights)
    assert totals.late_orders == late_orders


def test_the_default_month_runs_on_cbc_and_agrees_with_the_search():
    run = month({}, solver="auto")
    assert "cbc" in {solution.solver for solution in run.solutions}
    assert all(solution.proven_optimal for solution in run.solutions)
    assert run.totals.cost == pytest.approx(month({}).totals.cost, rel=0.01)


def test_hindsight_proves_every_known_optimum():
    run = month({"dispatch.policy": "hindsight"}, solver="auto")
    costs = {day.date.isoformat(): day.measures.cost for day in run.days}
    assert costs == pytest.approx(reference_optima(), abs=1e-5)
    assert all(day.proven_optimal for day in run.days)
    assert (run.totals.late_orders, run.totals.overtime_minutes) == (0, 0)


def test_every_late_order_has_a_cause_and_every_order_a_reason():
    outcomes = [outcome for day in month({}).days for outcome in day.outcomes]
    assert all(bool(outcome.late_cause) == (outcome.minutes_late > 0) for outcome in outcomes)
    assert all(str(outcome.reasons[-1][1]).startswith("goes") for outcome in outcomes)
