"""Chooses a schedule on the learning days and reports it on the test days, which it never saw."""

import math
from dataclasses import dataclass, replace

from planner.dispatch.moments import paper_schedule, timetable_of
from planner.domain.case import Case, Progress, no_progress
from planner.domain.orders import Day
from planner.language import Message
from planner.studies.schedules.ranking import best_by_count, ranked, swept_period
from planner.studies.schedules.space import MOMENT_COUNTS, whole_minutes
from planner.studies.schedules.sweep import Score, Sweep

FEWEST_DAYS, MOST_DAYS = 3, 60
# In units of `Sweep.day_weight`: large pharmacies get fewer days.
MOST_WEIGHT = 60_000


@dataclass(frozen=True)
class Trial:
    learning: Score
    test: Score


@dataclass(frozen=True)
class ScheduleAdvice:
    trials: tuple[Trial, ...]  # the best on the learning days first
    in_use: Trial
    learning_days: int  # 0 when the choice had to be made on the test days
    test_days: int
    notices: tuple[Message, ...]

    @property
    def recommended(self) -> Trial:
        """The schedule in use, unless another did better on the learning days."""
        best = self.trials[0]
        return best if best.learning.rank[:2] < self.in_use.learning.rank[:2] else self.in_use

    @property
    def best_by_count(self) -> list[Trial]:
        by_score = {trial.learning: trial for trial in self.trials}
        return [by_score[score] for score in best_by_count(by_score)]


def advise_on_schedules(case: Case, progress: Progress = no_progress) -> ScheduleAdvice:
    period = swept_period(case)
    weight = Sweep(period.context, period.days).day_weight
    most_days = min(MOST_DAYS, max(FEWEST_DAYS, int(MOST_WEIGHT / weight)))
    test = Sweep(period.context, _spread(period.days, most_days))
    learning = replace(test, days=period.context.learning_days[-most_days:])
    learnt, steps = len(learning.days), len(learning.days) + len(test.days)
    ranking = ranked(
        case,
        learning if learnt else test,
        lambda done, total: progress(done * (learnt or steps), total * steps),
    )
    moments = whole_minutes(
        timetable_of(case.operation).moments
        or paper_schedule(max(MOMENT_COUNTS), period.context.timetable.cutoff)
    )
    chosen_on = [*ranking.scores, *(learning if learnt else test).scores([moments], no_progress)]
    tested, notices = chosen_on, list(ranking.notices)
    if learnt:
        schedules = [score.moments for score in chosen_on]
        tested = test.scores(schedules, lambda done, _total: progress(learnt + done, steps))
    else:
        notices.append(
            Message(
                "There are no earlier days to choose on, so the schedule is chosen and judged on "
                "the same days. Expect a smaller gain on new ones."
            )
        )
    if len(test.days) < len(period.days):
        notices.append(
            Message(
                "To keep this quick, the figures cover {used} of the {days} test days.",
                used=len(test.days),
                days=len(period.days),
            )
        )
    *trials, in_use = map(Trial, chosen_on, tested)
    return ScheduleAdvice(tuple(trials), in_use, learnt, len(test.days), tuple(notices))


def _spread(days: tuple[Day, ...], most: int) -> tuple[Day, ...]:
    step = max(1.0, len(days) / most)
    return tuple(days[math.floor(number * step)] for number in range(min(most, len(days))))
