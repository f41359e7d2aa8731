"""The case that one browser tab works on, kept across its pages."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from planner.domain.case import Case
from planner.domain.errors import InputError
from planner.inputs.samples import sample_case
from planner.live.saved import saved_case


def current_case() -> Case:
    """The pharmacy's stored set-up, or else the sample, until the user changes something."""
    if "case" not in st.session_state:
        set_case(stored_case() or sample_case())
    case: Case = st.session_state["case"]
    return case


def set_case(case: Case) -> None:
    st.session_state["case"] = case


def remember_origin(case: Case) -> None:
    """An invented region comes with a fleet to suit it, which undoing all changes must keep."""
    st.session_state["origin"] = case


def origin_of(case: Case) -> Case | None:
    """The region or the stored set-up that has this network."""
    known = (st.session_state.get("origin"), stored_case())
    return next((each for each in known if each and each.network == case.network), None)


def change_settings(changes: Mapping[str, Any]) -> None:
    """Takes keys such as "drone.batteries". Raises `InputError`, and then changes nothing."""
    set_case(current_case().changed(changes))


def sample_stands_in() -> bool:
    """Whether this tab shows the sample because the stored set-up cannot be opened."""
    return "store_failed" in st.session_state and current_case().history is sample_case().history


def stored_case() -> Case | None:
    """The pharmacy's own set-up. None too when it cannot be opened: the Today page says why."""
    st.session_state.pop("store_failed", None)
    try:
        return saved_case()
    except InputError:
        st.session_state["store_failed"] = True
        return None
