"""A plan's map or, without coordinates, its sketch."""

import streamlit as st

from planner.domain.network import Network
from planner.domain.operation import Operation
from planner.domain.plan import Plan
from planner.language import _
from planner.reporting.day_map import day_map
from planner.ui.maps import show_map
from planner.ui.menu import NETWORK, link_to
from planner.ui.text import plain

MOST_NAMES_SHOWN = 5


def show_plan_map(operation: Operation, trips: Plan, key: str, height: int = 520) -> None:
    show_map(day_map(operation, trips), key, height)
    if not operation.network.has_coordinates:
        _show_missing_coordinates(operation.network)
    elif not operation.network.road_shapes:
        st.caption(_("Car lines show the order of the stops, not the roads."))


def _show_missing_coordinates(network: Network) -> None:
    names = [site.name for site in network.sites if site.position is None]
    listed = ", ".join(names[:MOST_NAMES_SHOWN] + ["…"] * (len(names) > MOST_NAMES_SHOWN))
    text = _(
        "This is a sketch, because these sites have no coordinates: {sites}. The plan does not "
        "need them, and everything else here holds."
    )
    st.caption(plain(text.format(sites=listed)))
    link_to(NETWORK, _("Add coordinates"))
