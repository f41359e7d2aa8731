"""Scores schedules on some days, a day to each core."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from joblib import Parallel, cpu_count, delayed
from numpy.typing import NDArray

from planner.dispatch.policy import Context
from planner.domain.case import Progress
from planner.domain.orders import Day
from planner.studies.schedules.day import DaySweep, Schedule

PAPER_CUSTOMERS = 5
# Less work than this takes less time than starting the workers.
LEAST_WORK_FOR_WORKERS = 300_000


@dataclass(frozen=True)
class Score:
    moments: Schedule
    cost: float
    late_orders: int

    @property
    def rank(self) -> tuple[int, float, int, Schedule]:
        """Fewest late orders first, then cheapest, then fewest moments."""
        return self.late_orders, self.cost, len(self.moments), self.moments


@dataclass(frozen=True)
class Sweep:
    context: Context
    days: tuple[Day, ...]

    @property
    def day_weight(self) -> float:
        """Roughly the work of one schedule on one day. The paper's days weigh about 200."""
        customers = max(PAPER_CUSTOMERS, len(self.context.operation.network.customers))
        return fmean(len(day.requests) ** 2 for day in self.days) * customers / PAPER_CUSTOMERS

    def scores(self, schedules: Sequence[Schedule], progress: Progress) -> list[Score]:
        """In the order given."""
        is_worth_it = len(schedules) * len(self.days) * self.day_weight > LEAST_WORK_FOR_WORKERS
        parallel = Parallel(cpu_count() if is_worth_it else 1, return_as="generator", batch_size=1)
        busiest_first = sorted(self.days, key=lambda day: -len(day.requests))
        totals = np.zeros((len(schedules), 2))
        jobs = (delayed(_day_totals)(self.context, day, schedules) for day in busiest_first)
        for done, day_totals in enumerate(parallel(jobs), 1):
            totals += day_totals
            progress(done, len(self.days))
        # Rounded, so that the order of adding does not rank equal costs.
        return [
            Score(schedule, round(cost, 9), int(late_orders))
            for schedule, (cost, late_orders) in zip(schedules, totals.tolist(), strict=True)
        ]


def _day_totals(context: Context, day: Day, schedules: Sequence[Schedule]) -> NDArray[np.float64]:
    return DaySweep(context, day).totals(schedules)
