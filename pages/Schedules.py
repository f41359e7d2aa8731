"""At which times of the day should the pharmacy decide?"""

from planner.language import N_
from planner.ui.answer import require_orders
from planner.ui.frame import page
from planner.ui.schedules import asked_advice, show_charts, show_ranking, show_recommendation
from planner.ui.state import current_case

with page(N_("When should we decide?")):
    case = current_case()
    require_orders(case)
    if answer := asked_advice(case):
        advice, in_use = answer
        show_recommendation(advice, in_use, case)
        show_charts(advice, in_use, case.settings)
        show_ranking(advice, case.settings)
