"""Improves a draft with PyVRP's iterated local search."""

from itertools import count

import pyvrp
from pyvrp import search

from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.engine_model import (
    TICKS_PER_DEAR_TRIP,
    TICKS_PER_MINUTE,
    EngineModel,
)
from planner.routing.heuristic.pool import Pool

# PyVRP's own pace suits runs of minutes. Ours last a second, so it must settle sooner.
PENALTIES = pyvrp.PenaltyParams(solutions_between_updates=20, min_penalty=1e-6, max_penalty=1e9)
STEPS_PER_HISTORY = 10
NEIGHBOURS = search.NeighbourhoodParams(num_neighbours=20)
FIRST_PENALTY = 2  # dear trips, for a whole car load or the longest leg too much


def rerouted(draft: Draft, seed: int, steps: int, deadline: Deadline, pool: Pool | None) -> Draft:
    """The best routes that PyVRP finds from the draft, timed again by the real rules."""
    if deadline.has_passed:
        return draft
    model, taken = EngineModel(draft), count()
    if model.data.num_clients < 2:
        return draft
    engine = pyvrp.IteratedLocalSearch(
        model.data,
        pyvrp.PenaltyManager(_first_penalties(draft), PENALTIES),
        _local_search(model.data, seed),
        model.start,
        pyvrp.IteratedLocalSearchParams(
            history_length=1 + steps // STEPS_PER_HISTORY, callbacks=_Collector(model, pool)
        ),
    )
    result = engine.run(
        lambda _cost: next(taken) >= steps or deadline.has_passed, collect_stats=False
    )
    return model.draft_of(result.best)


class _Collector(pyvrp.IteratedLocalSearchCallbacks):
    def __init__(self, model: EngineModel, pool: Pool | None) -> None:
        self.model, self.pool = model, pool
        self.seen: set[int] = set()

    def on_iteration(
        self,
        current: pyvrp.Solution,
        candidate: pyvrp.Solution,
        best: pyvrp.Solution,
        cost_evaluator: pyvrp.CostEvaluator,
    ) -> None:
        # Two plans of exactly the same cost are nearly always the same plan.
        if self.pool is not None and candidate.distance() not in self.seen:
            self.seen.add(candidate.distance())
            self.pool.add(self.model.draft_of(candidate))


def _local_search(data: pyvrp.ProblemData, seed: int) -> search.LocalSearch:
    rng = pyvrp.RandomNumberGenerator(seed=seed)
    neighbours = search.compute_neighbours(data, NEIGHBOURS)
    # The default manager is one object, which searches in other threads would share.
    local_search = search.LocalSearch(data, rng, neighbours, search.PerturbationManager())
    for operator in search.OPERATORS:
        if operator.supports(data):
            local_search.add_operator(operator(data))
    return local_search


def _first_penalties(draft: Draft) -> tuple[list[float], float, float]:
    tables, penalty = draft.tables, FIRST_PENALTY * TICKS_PER_DEAR_TRIP
    longest_leg_ticks = max(1.0, *tables.leg_minutes[0]) * TICKS_PER_MINUTE
    return [penalty / tables.car_capacity], penalty / longest_leg_ticks, 1.0
