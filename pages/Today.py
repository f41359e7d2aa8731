"""Run the real day: enter orders, follow the advice, confirm what leaves."""

from planner.language import N_
from planner.ui.frame import page
from planner.ui.today.layout import show_today

with page(N_("Today")):
    show_today()
