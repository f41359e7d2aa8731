import pytest

from planner.domain.geography import flight_minutes, position_from, straight_km


def test_known_distances():
    assert straight_km((40, -8), (41, -8)) == pytest.approx(111.19, abs=0.01)
    assert straight_km((60, 179.5), (60, -179.5)) == pytest.approx(55.6, abs=0.01)


@pytest.mark.parametrize("bearing", [0, 70, 200])
def test_a_position_lies_at_the_distance_asked(bearing):
    assert straight_km((40, -8), position_from((40, -8), bearing, 9)) == pytest.approx(9, abs=0.02)


def test_flight_times_are_rounded_up():
    assert (flight_minutes(4, 40), flight_minutes(4.01, 40)) == (6, 6.1)
