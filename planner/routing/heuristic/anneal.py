"""Simulated annealing over ruined and rebuilt drafts."""

from planner.domain.clock import TOLERANCE_MINUTES
from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.pool import Pool
from planner.routing.heuristic.ruin import Rebuilder

# Temperatures, as shares of the mean cost of a stop.
FIRST_HEAT = 0.5
LAST_HEAT = 0.01
# While every draft found is late, more delay is accepted too, by about so many minutes at first.
FIRST_DELAY_HEAT_MINUTES = 6.0


def annealed(
    start: Draft, rebuilder: Rebuilder, steps: int, deadline: Deadline, pool: Pool | None
) -> Draft:
    """The best draft met in one cooling of so many steps, or by the deadline."""
    best = current = start
    stops = sum(len(trip.stops) for trip in start.trips)
    stop_cost = start.cost / (stops or len(start.queue.flights))
    for step in range(steps):
        if deadline.has_passed:
            break
        draft, progress = rebuilder.neighbour(current), step / steps
        luck = rebuilder.rng.expovariate(1.0)
        allowance = luck * stop_cost * FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** progress
        if best.delay > 0 and draft.delay > current.delay + TOLERANCE_MINUTES:
            minutes = FIRST_DELAY_HEAT_MINUTES * max(0.0, 1 - 2 * progress)
            allowance += luck * minutes * start.tables.delay_weight
        if pool is not None:
            pool.add(draft)
        if draft.score <= current.score + allowance:
            current = draft
            if draft.score < best.score:
                best = draft
    return best
