"""The answer that leads a page: a run's cost and lateness against car only."""

from collections.abc import Callable

import streamlit as st

from planner.dispatch.results import Run
from planner.domain.case import Case
from planner.domain.measures import Measures
from planner.language import _, euros, number
from planner.reporting.headline import (
    basis_sentence,
    cost_sentence,
    lateness_sentence,
    proof_sentences,
)
from planner.studies.baselines import fixed_rounds
from planner.ui.computed import run_of
from planner.ui.text import bullets, plain


def run_and_car_only(case: Case) -> tuple[Run, Run]:
    return run_of(case), run_of(fixed_rounds(case), _("Planning the same days by car only…"))


def show_answer(run: Run, car_only: Run) -> None:
    plan, before = run.totals, car_only.totals
    sentences = (cost_sentence(plan, before), lateness_sentence(plan, before))
    st.subheader(plain(" ".join(sentences)), anchor=False)
    _show_figures(plan, before)
    # The page's own caption is the place for facts about the data; solving trouble is a warning.
    solving = {solution.notice for solution in run.solutions}
    facts = [str(notice) for notice in run.notices if notice not in solving]
    st.caption(plain(" ".join([*facts, basis_sentence(run, car_only)])))
    if trouble := [notice for notice in run.notices if notice in solving]:
        st.warning(bullets(trouble), icon=":material/warning:")
    if plan.overtime_minutes >= 1:
        text = _("Vehicles come back after closing, by {minutes} minutes in all.")
        st.warning(text.format(minutes=number(plan.overtime_minutes)), icon=":material/schedule:")
    if proof := proof_sentences(run.days):
        yardstick = _("These plans know each day's orders at opening, which no pharmacy does.")
        st.info(plain(" ".join([yardstick, *proof])), icon=":material/visibility:")


def _show_figures(plan: Measures, before: Measures) -> None:
    figures: dict[str, Callable[[Measures], str]] = {
        _("Running cost"): lambda sums: euros(sums.cost, 0 if before.cost >= 100 else 2),
        _("Late orders"): lambda sums: number(sums.late_orders),
        _("CO₂, kg"): lambda sums: number(sums.co2_kg, 0 if before.co2_kg >= 100 else 1),
        _("Car trips"): lambda sums: number(sums.car_trips),
        _("Flights"): lambda sums: number(sums.drone_trips),
        _("Staff hours"): lambda sums: number(sums.staff_minutes / 60, 1),
    }
    with st.container(horizontal=True, border=True):
        for label, of in figures.items():
            st.metric(
                label,
                of(plan),
                plain(_("Car only: {value}").format(value=of(before))),
                delta_color="off",
                delta_arrow="off",
                width=135,
            )
