"""How long the search goes on, counted in steps so that a seed always gives the same plan."""

from dataclasses import dataclass
from math import inf

from planner.domain.problem import Problem


@dataclass(frozen=True)
class Effort:
    """Rounds double in length up to the longest, so that a short time limit still sees some end."""

    first_steps: int
    longest_steps: int
    patience_steps: int  # without a better plan
    most_steps: int
    most_seconds: float = inf
    recombines: bool = False

    def round_steps(self, number: int) -> int:
        return int(min(self.first_steps * 2**number, self.longest_steps))


# Someone waits for a decision, so it stops at this even on a slow machine.
DECISION_SECONDS = 1.6


def effort_for(problem: Problem) -> Effort:
    orders = len(problem.requests)
    if is_whole_day(problem):
        return Effort(
            first_steps=min(10 * orders, 400),
            longest_steps=min(30 * orders, 4_000),
            patience_steps=min(8 * orders**2, 6_000),
            most_steps=max(8_000, min(12_000, 600_000 // orders)),
            recombines=max(request.release for request in problem.requests)
            <= min(problem.fleet.cars),
        )
    steps = max(40, min(3 * orders, 150))
    return Effort(steps, 2 * steps, 2 * steps, 5 * steps, DECISION_SECONDS)


def is_whole_day(problem: Problem) -> bool:
    start = min(problem.fleet.cars + problem.fleet.drones)
    is_hindsight = problem.operation.settings.dispatch.policy == "hindsight"
    return is_hindsight or any(request.release > start for request in problem.requests)
