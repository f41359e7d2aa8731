from collections import Counter
from dataclasses import replace
from datetime import datetime

import pytest

from planner.domain.case import Case
from planner.domain.errors import InputError
from planner.domain.orders import History, Order
from planner.inputs.network.adoption import Adoption
from planner.inputs.network.draft import Draft
from tests.cases import paper_network

SITES = ["Home 1", "Home 2", "Home 2"]
ORDERS = tuple(Order(str(n), datetime(2024, 5, 6, 10), site, 1) for n, site in enumerate(SITES))
CASE = Case(History(ORDERS, "may.csv"), paper_network())


def draft_with(new_names):
    """None removes the home."""
    names = {name: new_names.get(name, name) for name in paper_network().index}
    return Draft.of(paper_network()).relabelled({old: new for old, new in names.items() if new})


def counts(case):
    return Counter(order.site for order in case.history.orders)


def test_orders_follow_their_home_to_its_new_name():
    case = Adoption(CASE, draft_with({"Home 1": "Home 2", "Home 2": "Sol"})).new_case({})
    assert counts(case) == {"Home 2": 1, "Sol": 2}
    assert (case.history.source, case.history.skipped_rows) == ("may.csv", 0)


def test_an_uploaded_network_takes_the_orders_by_name():
    uploaded = replace(draft_with({"Home 2": "HOME2"}), former_names={})
    assert counts(Adoption(CASE, uploaded).new_case({})) == {"Home 1": 1, "HOME2": 2}


def test_a_removed_home_with_orders_needs_a_decision_even_if_another_takes_its_name():
    adoption = Adoption(CASE, draft_with({"Home 2": None, "Home 3": "Home 2", "Home 4": None}))
    assert adoption.orphans == ["Home 2"]
    with pytest.raises(InputError, match="it has orders: 2"):
        adoption.new_case({})


def test_its_orders_go_to_another_home_or_are_counted_as_left_out():
    adoption = Adoption(CASE, draft_with({"Home 2": None}))
    assert counts(adoption.new_case({"Home 2": "Home 5"})) == {"Home 1": 1, "Home 5": 2}
    left_out = adoption.new_case({"Home 2": None})
    assert (counts(left_out), left_out.history.skipped_rows) == ({"Home 1": 1}, 2)
