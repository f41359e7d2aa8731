"""Change how the pharmacy works, and see the days planned again."""

import streamlit as st

from planner.language import N_
from planner.ui.answer import run_and_car_only, show_answer
from planner.ui.frame import page
from planner.ui.state import current_case
from planner.ui.what_if.inputs import show_inputs
from planner.ui.what_if.results import last_change, show_all_days, show_one_day
from planner.ui.what_if.steps import show_steps

with page(N_("What if")):
    show_inputs()
    run, car_only = run_and_car_only(current_case())
    show_answer(run, car_only, last_change(run))
    show_all_days(run, car_only)
    # Drawn last, because the steps can take a minute and the day should not wait for them.
    steps = st.container()
    show_one_day(run)
    with steps:
        show_steps(run.case)
