"""Where a network comes from and goes to: a blank start, files, samples and invented regions."""

from functools import partial

import streamlit as st

from planner.demand.region import region_case
from planner.domain.errors import InputError
from planner.domain.limits import MAX_ORDERS_PER_DAY, MAX_SITES
from planner.inputs.case_files import case_files
from planner.inputs.network.edits import new_pharmacy
from planner.inputs.network.reading import read_draft
from planner.inputs.network.sources import NETWORK_SUFFIXES
from planner.inputs.network.writing import network_files, network_workbook, zipped
from planner.inputs.samples import SAMPLES, sample_case
from planner.language import _
from planner.ui.network.state import Workspace, adopt
from planner.ui.state import current_case, remember_origin
from planner.ui.text import plain, show_faults

MOST_REGION_DAYS = 310
# The last fifth is planned: enough days for a likely range, and a short wait at fifty homes.
USUAL_REGION_DAYS = 25


def show_sources(space: Workspace) -> None:
    # A key that changes with the network closes a fold once it has served.
    with st.container(horizontal=True):
        start = partial(space.change, new_pharmacy())
        st.button(_("Start a new pharmacy"), icon=":material/add_location_alt:", on_click=start)
        with st.popover(_("Upload"), icon=":material/upload:", key=f"upload:{space.revision}"):
            _upload(space)
        with st.popover(_("Download"), icon=":material/download:"):
            _downloads(space)
        with st.popover(_("Samples"), icon=":material/science:", key=f"samples:{space.revision}"):
            _samples()
            _region()


def _upload(space: Workspace) -> None:
    files = st.file_uploader(
        _("A workbook, a zip, or the tables of sites and road times"),
        list(NETWORK_SUFFIXES),
        accept_multiple_files=True,
        key=f"network_files:{space.revision}",
    )
    st.caption(_("The sites alone will do for a start. Download this network to see the layout."))
    # Files arrive one by one, so they are read only when the user says that all are there.
    if st.button(_("Read the files"), type="primary", disabled=not files):
        named = [(file.name, file.getvalue()) for file in files]
        try:
            space.change(read_draft(named, current_case().settings, space.draft))
        except InputError as error:
            show_faults(error.faults)
        else:
            st.rerun()


def _downloads(space: Workspace) -> None:
    draft, case = space.draft, current_case()
    st.download_button(_("Workbook"), lambda: network_workbook(draft), "network.xlsx")
    st.download_button(_("CSV files in a zip"), lambda: zipped(network_files(draft)), "network.zip")
    if case.history.synthetic and not space.has_changes:
        label = _("With the synthetic orders and the settings")
        st.download_button(label, lambda: zipped(case_files(case)), "synthetic-sample.zip")


def _samples() -> None:
    st.caption(_("A sample replaces the network, the orders and the settings that are loaded."))
    for key, label in SAMPLES.items():
        if st.button(plain(_(label)), width="stretch"):
            adopt(sample_case(key))
            st.rerun()


def _region() -> None:
    with st.form("region"):
        st.markdown(_("**An invented region**, with synthetic orders and a fleet to suit them"))
        left, right = st.columns(2)
        homes = left.number_input(_("Homes"), 1, MAX_SITES - 1, 20)
        orders = right.number_input(_("Orders a day"), 1, MAX_ORDERS_PER_DAY, 60)
        days = left.number_input(_("Days"), 1, MOST_REGION_DAYS, USUAL_REGION_DAYS)
        explanation = _("The same number gives the same region.")
        seed = right.number_input(_("Region number"), 1, 9999, 1, help=explanation)
        if st.form_submit_button(_("Generate the region")):
            with st.spinner(_("Drawing the orders…")):
                adopt(region_case(homes, orders, days, seed))
            remember_origin(current_case())
            st.rerun()
