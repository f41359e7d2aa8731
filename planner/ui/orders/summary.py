"""The orders in use: where they come from, what they look like, and which days are simulated."""

from dataclasses import replace
from functools import partial

import streamlit as st

from planner.domain.case import Case
from planner.inputs.orders.writing import orders_csv, template_csv
from planner.inputs.samples import SAMPLES, sample_case
from planner.language import _, ngettext, number, percent, short_date
from planner.reporting import order_charts
from planner.ui.menu import COMPARE, NETWORK, WHAT_IF, link_to
from planner.ui.network.state import adopt, workspace
from planner.ui.orders.days import day_inputs, simulated_span
from planner.ui.orders.upload import discard_upload
from planner.ui.state import set_case
from planner.ui.text import plain, show_chart


def show_pending_network() -> None:
    """Orders are matched to the homes in use, not to those still being set up."""
    with st.container():
        if workspace().has_changes:
            st.info(_("Your changes to the network are not in use yet."), icon=":material/info:")
            link_to(NETWORK, _("Finish the network first"))


def show_sources(case: Case) -> None:
    download = partial(st.download_button, mime="text/csv", icon=":material/download:")
    with st.container(horizontal=True):
        download(_("Template"), template_csv(case.network), "orders-template.csv")
        name = "synthetic-orders.csv" if case.history.synthetic else "orders.csv"
        download(_("Orders in use"), partial(orders_csv, case.history), name)
        with st.popover(_("Use a sample"), icon=":material/science:"):
            st.caption(
                _("A sample replaces the network, the orders and the settings that are loaded.")
            )
            for key, label in SAMPLES.items():
                st.button(plain(_(label)), width="stretch", on_click=_use_sample, args=(key,))


def show_summary(case: Case) -> None:
    if not case.history.orders:
        st.info(_("There are no orders yet. Upload a file, or use a sample."))
        return
    _show_figures(case)
    _show_days(case)
    st.subheader(_("By home"), anchor=False)
    show_chart(order_charts.home_chart(case))
    hours, sizes = st.columns(2)
    with hours:
        st.subheader(_("By hour received"), anchor=False)
        show_chart(order_charts.hour_chart(case))
    with sizes:
        st.subheader(_("By size"), anchor=False)
        show_chart(order_charts.size_chart(case))


def _use_sample(key: str) -> None:
    discard_upload()
    adopt(sample_case(key))


def _show_figures(case: Case) -> None:
    history, orders = case.history, case.history.orders
    st.header(
        _("Synthetic orders in use") if history.synthetic else _("Orders in use"), anchor=False
    )
    span = {"first": short_date(history.dates[0]), "last": short_date(history.dates[-1])}
    text = _("From {file}: {first} to {last}.")
    if history.synthetic:
        text = _("Generated, not a real pharmacy's: {first} to {last}.")
    st.caption(plain(text.format(file=history.source, **span)))
    if rows := history.skipped_rows:
        text = ngettext(
            "{count} faulty row was left out.", "{count} faulty rows were left out.", rows
        )
        st.warning(text.format(count=number(rows)), icon=":material/warning:")
    figures = {
        _("Orders"): number(len(orders)),
        _("Days"): number(len(history.dates)),
        _("Orders a day"): number(len(orders) / len(history.dates), 1),
        _("Can fly"): percent(sum(map(order_charts.can_fly(case), orders)) / len(orders)),
    }
    for place, (label, value) in zip(st.columns(len(figures)), figures.items(), strict=True):
        place.metric(label, value, border=True)
    with st.container(horizontal=True):
        link_to(WHAT_IF, _("Plan these orders"))
        link_to(COMPARE, _("Compare the costs"))


def _show_days(case: Case) -> None:
    st.subheader(_("Days to simulate"), anchor=False)
    st.caption(_("These days are simulated. Earlier ones are used to learn what orders to expect."))
    *places, buttons = st.columns([1, 1, 2], vertical_alignment="bottom")
    day_inputs(places)
    with buttons, st.container(horizontal=True):
        for label, first in ((_("All days"), case.history.dates[0]), (_("The last fifth"), None)):
            chosen = replace(case, first_day=first, last_day=None)
            st.button(label, on_click=set_case, args=(chosen,), disabled=chosen == case)
    show_chart(order_charts.day_chart(case, *simulated_span(case)))
