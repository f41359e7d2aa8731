"""How long the search goes on, counted in steps so that a seed always gives the same plan."""

from dataclasses import dataclass
from math import inf

from planner.domain.problem import Problem

# Someone waits for a decision, so it stops at this even on a slow machine.
DECISION_PROCESSOR_SECONDS = 1.4


@dataclass(frozen=True)
class Effort:
    """Rounds double in length up to the longest, so that a short time limit still sees some end."""

    first_steps: int
    longest_steps: int
    patience_steps: int  # without a better plan
    most_steps: int
    processor_seconds: float = inf
    recombines: bool = False  # the trips met, which pays only where none waits for an order
    branches: bool = False  # for a higher bound

    def round_steps(self, number: int) -> int:
        return int(min(self.first_steps * 2**number, self.longest_steps))


def effort_for(problem: Problem) -> Effort:
    orders, fleet = len(problem.requests), problem.fleet
    start = min(fleet.cars + fleet.drones)
    has_later_orders = any(request.release > start for request in problem.requests)
    if has_later_orders or problem.operation.settings.dispatch.policy == "hindsight":
        return Effort(
            first_steps=min(10 * orders, 400),
            longest_steps=min(30 * orders, 4_000),
            patience_steps=min(8 * orders**2, 6_000),
            most_steps=max(8_000, min(12_000, 600_000 // orders)),
            recombines=not has_later_orders,
            branches=True,
        )
    steps = max(40, min(3 * orders, 150))
    return Effort(steps, 2 * steps, 2 * steps, 5 * steps, DECISION_PROCESSOR_SECONDS)
