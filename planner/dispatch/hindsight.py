"""The whole day planned at opening, with every order known: the yardstick for the others."""

from dataclasses import dataclass

from planner.dispatch.policy import Context, Situation
from planner.dispatch.reasons import goes
from planner.domain.decision import Decision
from planner.language import Message
from planner.routing.solve import solve


@dataclass(frozen=True)
class Hindsight:
    context: Context

    def decide(self, situation: Situation) -> Decision:
        operation = self.context.operation
        solution = solve(situation.problem(operation, situation.waiting), in_process=True)
        why = Message("planned with the whole day's orders known")
        reasons = {
            request.order_id: goes(request, solution.plan, operation, why)
            for request in situation.waiting
        }
        return Decision(situation.minute, solution.plan, reasons, solution=solution)
