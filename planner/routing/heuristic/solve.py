"""Alternates our annealing, which knows every rule, with PyVRP, which routes cars faster."""

from itertools import count
from operator import attrgetter
from random import Random

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.problem import TOLERANCE_EUROS, Problem, Solution
from planner.routing.greedy import greedy_plan
from planner.routing.heuristic.anneal import annealed
from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.effort import effort_for
from planner.routing.heuristic.engine import rerouted
from planner.routing.heuristic.pool import Pool
from planner.routing.heuristic.relaxation import Relaxation
from planner.routing.heuristic.ruin import Rebuilder
from planner.routing.heuristic.tables import Tables
from planner.routing.heuristic.windows import least_delay_minutes

SOLVER = "pyvrp"
BOUND_SHARE = 0.25  # of the time left, at most
ENGINE_SHARE = 0.5  # PyVRP's steps for each of ours
STEPS_PER_ORDER_FROM_NOTHING = 20  # a shorter round cannot catch up with the best draft

_score = attrgetter("score")


def solve_heuristic(problem: Problem, time_limit_seconds: float) -> Solution:
    """A valid plan, however short the time. It is proven only where it meets the bounds."""
    if not problem.requests:
        return problem.solution((), SOLVER, proven=True)
    search = Search(problem, time_limit_seconds)
    search.run()
    plan = search.best.plan()
    return problem.solution(plan, SOLVER, proven=search.is_proven, cost_bound=search.cost_bound)


class Search:
    def __init__(self, problem: Problem, seconds: float) -> None:
        self.effort = effort_for(problem)
        self.deadline = Deadline.after(seconds, self.effort.processor_seconds)
        self.tables, self.rng = Tables(problem), Random(problem.operation.settings.dispatch.seed)
        self.rebuilder = Rebuilder(self.tables, self.rng)
        self.pool = Pool(self.tables) if self.effort.recombines else None
        self.best = Draft.from_plan(self.tables, greedy_plan(problem))
        self.delay_bound, self.cost_bound = least_delay_minutes(self.tables), 0.0
        self.relaxation: Relaxation | None = None

    @property
    def has_least_delay(self) -> bool:
        return self.best.delay <= self.delay_bound + TOLERANCE_MINUTES

    @property
    def is_proven(self) -> bool:
        return self.has_least_delay and self.best.cost <= self.cost_bound + TOLERANCE_EUROS

    def run(self) -> None:
        self._improve()
        if self.is_proven:
            return
        self._relax(self.deadline)
        if self.effort.branches and self.relaxation and not self.is_proven:
            bound = self.relaxation.whole_bound(self.best.cost, self.deadline)
            self.cost_bound = max(self.cost_bound, bound)

    def _improve(self) -> None:
        steps_taken = steps_at_best = 0
        for number in count():
            steps, score = self.effort.round_steps(number), self.best.score
            self._round(number, steps)
            steps_taken += steps
            if self.best.score < score - TOLERANCE_EUROS:
                steps_at_best = steps_taken
            if number == 0 or self.has_least_delay:
                self._relax(self.deadline.share(BOUND_SHARE))
            is_settled = steps_taken - steps_at_best >= self.effort.patience_steps
            is_spent = steps_taken >= self.effort.most_steps or self.deadline.has_passed
            if self.is_proven or is_settled or is_spent:
                return

    def _round(self, number: int, steps: int) -> None:
        is_long = steps >= STEPS_PER_ORDER_FROM_NOTHING * len(self.tables.orders)
        start = self.best
        if number == 0 or (number % 2 == 0 and is_long):
            start = self.rebuilder.from_nothing(self.deadline) or start
        draft = annealed(start, self.rebuilder, steps, self.deadline, self.pool)
        seed, engine_steps = self.rng.getrandbits(31), int(ENGINE_SHARE * steps)
        routed = rerouted(draft, seed, engine_steps, self.deadline, self.pool)
        self.best = min(self.best, draft, routed, key=_score)
        if self.pool and self.best.delay == 0:
            self.best = min(self.best, self.pool.recombined(self.best, self.deadline), key=_score)

    def _relax(self, deadline: Deadline) -> None:
        """A bound for some delay holds for any less, but one for the lesser delay is higher."""
        is_current = self.relaxation and self.relaxation.delay_minutes <= self.best.delay
        if not is_current and not deadline.has_passed:
            self.relaxation = Relaxation(self.tables, self.best.delay)
            self.cost_bound = max(self.cost_bound, self.relaxation.fractional_bound(deadline))
