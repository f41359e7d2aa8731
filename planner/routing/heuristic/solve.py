"""Alternates our annealing, which knows every rule, with PyVRP, which routes cars faster."""

from itertools import count
from random import Random
from time import monotonic

from planner.domain.problem import TOLERANCE_EUROS, Problem, Solution
from planner.language import Message
from planner.routing.bounds import cost_lower_bound
from planner.routing.greedy import greedy_plan
from planner.routing.heuristic.anneal import annealed
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.effort import Effort, effort_for
from planner.routing.heuristic.engine import rerouted
from planner.routing.heuristic.pool import Pool
from planner.routing.heuristic.ruin import Rebuilder
from planner.routing.heuristic.tables import Tables

SOLVER = "pyvrp"
BOUND_SHARE = 0.2  # of the time limit, at most
ENGINE_SHARE = 0.5  # PyVRP's steps for each of ours


def solve_heuristic(problem: Problem, time_limit_seconds: float) -> Solution:
    """A valid plan, however short the time. It is proven only where it meets the bound."""
    if not problem.requests:
        return problem.solution((), SOLVER, proven=True)
    started, effort = monotonic(), effort_for(problem)
    search = Search(problem, effort, min(time_limit_seconds, effort.most_seconds))
    search.run()
    notice = None
    if monotonic() - started >= time_limit_seconds and not search.is_proven:
        notice = Message("The time limit was reached, so a plan may not be the best possible.")
    plan = search.best.plan()
    return problem.solution(
        plan, SOLVER, proven=search.is_proven, cost_bound=search.bound, notice=notice
    )


class Search:
    def __init__(self, problem: Problem, effort: Effort, seconds: float) -> None:
        self.deadline, self.bound_seconds = monotonic() + seconds, BOUND_SHARE * seconds
        self.problem, self.effort, self.tables = problem, effort, Tables(problem)
        self.rng = Random(problem.operation.settings.dispatch.seed)
        self.rebuilder = Rebuilder(self.tables, self.rng)
        self.best = Draft.from_plan(self.tables, greedy_plan(problem))
        self.pool = Pool(self.tables) if effort.recombines else None
        self.bound, self.bound_delay = 0.0, -1.0

    @property
    def is_proven(self) -> bool:
        return self.best.delay == 0 and self.best.cost <= self.bound + TOLERANCE_EUROS

    def run(self) -> None:
        steps_taken = steps_at_best = 0
        for number in count():
            steps = self.effort.round_steps(number)
            steps_taken += steps
            if self._improved(self._round(number, steps)):
                steps_at_best = steps_taken
            if number == 0 or self.best.delay == 0:
                self._update_bound()
            is_settled = steps_taken - steps_at_best >= self.effort.patience_steps
            is_spent = steps_taken >= self.effort.most_steps or monotonic() >= self.deadline
            if self.is_proven or is_settled or is_spent:
                return

    def _round(self, number: int, steps: int) -> Draft:
        start = self.best
        if number == 0 or (number % 2 == 0 and steps >= 20 * len(self.tables.orders)):
            start = self.rebuilder.from_nothing(self.deadline) or start
        draft = annealed(start, self.rebuilder, steps, self.deadline, self.pool)
        seed = self.rng.getrandbits(31)
        routed = rerouted(draft, seed, int(ENGINE_SHARE * steps), self.deadline, self.pool)
        draft = min(draft, routed, self.best, key=lambda draft: draft.score)
        if self.pool is None or draft.delay > 0:
            return draft
        return min(draft, self.pool.recombined(draft, self.deadline), key=lambda d: d.score)

    def _improved(self, draft: Draft) -> bool:
        saving = self.best.score - draft.score
        if saving > 0:
            self.best = draft
        return saving > TOLERANCE_EUROS

    def _update_bound(self) -> None:
        """A bound for some delay holds for any less, but one for the lesser delay is higher."""
        if self.bound_delay != self.best.delay:
            self.bound_delay = self.best.delay
            seconds = min(self.bound_seconds, self.deadline - monotonic())
            self.bound = max(self.bound, cost_lower_bound(self.problem, self.best.delay, seconds))
