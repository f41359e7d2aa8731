"""Fixed rounds: everything waiting goes. With no drone, this is the paper's car-only baseline."""

from planner.dispatch.policy import Context, Situation
from planner.dispatch.reasons import goes
from planner.dispatch.shift_terms import ShiftTerms, Terms
from planner.domain.decision import Decision
from planner.domain.problem import Problem
from planner.language import Message
from planner.routing.solve import solve


class Rounds:
    def __init__(self, context: Context) -> None:
        self._operation, self._terms = context.operation, ShiftTerms(context)

    def decide(self, situation: Situation) -> Decision:
        terms = self._terms.at(situation)
        solution = solve(self.problem(situation, terms))
        why = Message("everything waiting goes on each round")
        if not terms.is_scheduled:
            why = Message("an urgent order calls for an extra round")
        reasons = {
            request.order_id: goes(request, solution.plan, self._operation, why)
            for request in situation.waiting
        }
        return Decision(situation.minute, solution.plan, reasons, None, solution, terms.flights)

    def problem(self, situation: Situation, terms: Terms) -> Problem:
        if not terms.is_scheduled:
            return situation.problem(self._operation, situation.waiting)
        # Without the shift's limit, the cheapest plan would keep the drone flying all night.
        return situation.problem(self._operation, situation.waiting, terms.flights, cost_first=True)
