"""Should we buy the drone, and how should we run it?"""

from planner.language import N_
from planner.ui.compare.answer import chosen_answer, show_verdict
from planner.ui.compare.tabs import show_tabs
from planner.ui.frame import page

with page(N_("Should we buy the drone?")):
    answer = chosen_answer()
    show_verdict(answer)
    show_tabs(answer)
