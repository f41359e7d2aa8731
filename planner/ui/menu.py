"""The pages, grouped by task, and the line that says which data they work on."""

from contextlib import suppress
from dataclasses import dataclass

import streamlit as st
from streamlit.errors import StreamlitPageNotFoundError

from planner.domain.case import Case
from planner.domain.errors import InputError
from planner.language import N_, _, ngettext, number
from planner.live.saved import has_unstored_data
from planner.ui.state import current_case, sample_stands_in
from planner.ui.text import plain


@dataclass(frozen=True)
class Page:
    path: str
    label: str
    icon: str


START = Page("app.py", N_("Start"), ":material/home:")
TODAY = Page("pages/Today.py", N_("Today"), ":material/today:")
WHAT_IF = Page("pages/What_if.py", N_("What if"), ":material/tune:")
SCHEDULES = Page("pages/Schedules.py", N_("Schedules"), ":material/schedule:")
COMPARE = Page("pages/Compare.py", N_("Compare"), ":material/balance:")
DEMO = Page("pages/Demo.py", N_("Demo"), ":material/play_circle:")
ORDERS = Page("pages/Orders.py", N_("Orders"), ":material/receipt_long:")
NETWORK = Page("pages/Network.py", N_("Network"), ":material/map:")

MENU = {
    N_("Deliver"): (TODAY,),
    N_("Plan"): (WHAT_IF, SCHEDULES),
    N_("Decide and present"): (COMPARE, DEMO),
    N_("Your data"): (ORDERS, NETWORK),
}


def show_menu() -> None:
    link_to(START)
    for group, pages in MENU.items():
        st.caption(_(group))
        for page in pages:
            link_to(page)


def link_to(page: Page, label: str | None = None) -> None:
    # A page that is run on its own, without app.py, has no others to link to.
    with suppress(StreamlitPageNotFoundError):
        st.page_link(page.path, label=label or _(page.label), icon=page.icon)


def show_loaded_data() -> None:
    st.caption("  \n".join(map(plain, _loaded_data_lines(current_case()))))
    if sample_stands_in():
        st.warning(_("Your stored set-up cannot be opened, so this is the sample. Today says why."))
    with suppress(InputError):  # Today says what is wrong with the store
        if has_unstored_data(current_case()):
            st.warning(_("Not stored yet: reloading this tab forgets your homes and orders."))
            link_to(TODAY, _("Store them on Today"))


def _loaded_data_lines(case: Case) -> tuple[str, str]:
    history, homes = case.history, len(case.network.customers)
    orders, days = len(history.orders), len(history.dates)
    counts = (
        ngettext("{count} order", "{count} orders", orders).format(count=number(orders)),
        ngettext("{count} day", "{count} days", days).format(count=number(days)),
        ngettext("{count} home", "{count} homes", homes).format(count=number(homes)),
    )
    source = _("Synthetic orders") if history.synthetic else history.source or _("Your orders")
    return source, " · ".join(count.replace(" ", "\u00a0") for count in counts)
