import pytest

from planner.demand.region import region_case
from planner.dispatch.period import period_of
from planner.inputs.network import network_warnings


def test_a_seed_gives_one_region():
    assert region_case(8, 20, 3, 1) == region_case(8, 20, 3, 1) != region_case(8, 20, 3, 2)


def test_fifty_homes_get_their_orders_and_five_of_each_vehicle():
    case = region_case(50, 150, 20, 1)
    assert (len(case.network.customers), len(case.history.dates)) == (50, 20)
    assert len(case.history.orders) / 20 == pytest.approx(150, rel=0.05)
    assert (case.settings.car.count, case.settings.drone.count) == (5, 5)


@pytest.mark.parametrize(("homes", "orders"), [(1, 1), (10, 30), (50, 150), (199, 1000)])
def test_a_region_is_labelled_invented_and_can_be_planned(homes, orders):
    case = region_case(homes, orders, 1, 3)
    assert case.history.synthetic
    assert case.network.coordinates_invented and case.network.road_times_estimated
    assert network_warnings(case.network, case.settings) == []
    assert period_of(case).days


@pytest.mark.parametrize("sizes", [(0, 5, 5), (200, 5, 5), (5, 0, 5), (5, 5, 0)])
def test_impossible_sizes_are_refused(sizes):
    with pytest.raises(ValueError, match="A region has"):
        region_case(*sizes, seed=0)
