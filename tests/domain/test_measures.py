import pytest

from planner.dispatch.simulator import simulate
from tests.app_cases import two_orders


def test_a_day_that_a_person_can_check():
    """At 12:00, a 14-minute flight and a 40-minute drive."""
    sums = simulate(two_orders({"day.staff_cost_per_hour": 12})).totals
    assert (sums.car_trips, sums.drone_trips, sums.late_orders) == (1, 1, 0)
    assert sums.staff_minutes == 5 + 5 + 40 + 2
    assert sums.cost == pytest.approx(40 * 0.1 + 14 * 0.0003286 + 52 * 12 / 60)
    assert sums.car_km == pytest.approx(40 / 60 * 39.1)
    assert sums.car_co2_kg == pytest.approx(sums.car_km * 0.12 * 2.64)
    assert sums.drone_co2_kg == pytest.approx(14 / 35 * 0.05772 * 0.2)
    assert sums.mean_lead_time_minutes == ((192 - 30) + (205 - 120)) / 2


def test_minutes_past_closing_are_counted():
    changes = {"day.closes": "12:40", "dispatch.moments": ["12:00"]}
    assert simulate(two_orders(changes)).totals.overtime_minutes == 47 - 40
