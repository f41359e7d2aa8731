"""Set up the pharmacy, its homes, the approved flights and the road times."""

import streamlit as st

from planner.language import N_, _
from planner.ui.frame import page
from planner.ui.network.map import show_site_map
from planner.ui.network.roads import show_roads
from planner.ui.network.sites import show_site_table
from planner.ui.network.sources import show_sources
from planner.ui.network.state import workspace
from planner.ui.network.status import show_status

with page(N_("Network")):
    space = workspace()
    # The status is drawn after the tables, which may drop a faulty cell that it would report.
    status = st.container()
    show_sources(space)
    st.header(_("Sites"), anchor=False)
    with st.container():
        show_site_map(space)
    show_site_table(space)
    st.header(_("Road times"), anchor=False)
    show_roads(space)
    foot = st.container()
    with status:
        show_status(space, foot)
