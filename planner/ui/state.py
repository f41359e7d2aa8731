"""The case that one browser tab works on, kept across its pages."""

from collections.abc import Mapping
from typing import Any

import streamlit as st

from planner.domain.case import Case
from planner.inputs.samples import sample_case


def current_case() -> Case:
    """The sample, until the user loads or changes something."""
    if "case" not in st.session_state:
        set_case(sample_case())
    case: Case = st.session_state["case"]
    return case


def set_case(case: Case) -> None:
    st.session_state["case"] = case


def change_settings(changes: Mapping[str, Any]) -> None:
    """Takes keys such as "drone.batteries". Raises `InputError`, and then changes nothing."""
    set_case(current_case().changed(changes))
