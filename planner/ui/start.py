"""The parts of the start page: where each kind of user goes next."""

import streamlit as st

from planner.domain.case import Case
from planner.language import N_, _
from planner.ui.menu import COMPARE, DEMO, NETWORK, ORDERS, TODAY, WHAT_IF, link_to
from planner.ui.text import plain

CARD_WIDTH_PIXELS = 264  # two fit a tablet, where a third would cut the links short
NEXT_STEPS = (
    (
        N_("I run the deliveries"),
        N_("Try other decision times, batteries or lead times, and see every route."),
        {WHAT_IF: N_("Try a what-if"), TODAY: N_("Plan today")},
    ),
    (
        N_("I decide on the drone"),
        N_("See whether it pays once buying, insuring and watching it are counted."),
        {COMPARE: N_("Compare the costs")},
    ),
    (
        N_("I present the idea"),
        N_("Replay a day on the map, car only beside car and drone, in three minutes."),
        {DEMO: N_("Play the demo")},
    ),
)


def show_next_steps(case: Case) -> None:
    cards = st.container(horizontal=True)
    for who, what, links in NEXT_STEPS:
        with cards.container(border=True, width=CARD_WIDTH_PIXELS, height="stretch"):
            st.markdown(f"**{plain(_(who))}**  \n{plain(_(what))}")
            with st.container(gap="xsmall"):
                for page, label in links.items():
                    link_to(page, _(label))
    if case.history.synthetic:
        st.write(_("You are looking at synthetic orders. For your own pharmacy's answer:"))
        with st.container(horizontal=True):
            link_to(NETWORK, _("Enter your homes and roads"))
            link_to(ORDERS, _("Upload your orders"))
