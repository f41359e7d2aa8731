"""Keeps a study of many runs quick, and says what it gave up for that."""

from dataclasses import dataclass, replace
from itertools import accumulate

from planner.dispatch.period import first_simulated_day, period_of
from planner.domain.case import Case
from planner.language import Message

# A little more than the paper's month, which has 418.
MOST_ORDERS = 600
FEWEST_DAYS = 2
SLOW_POLICIES = ("lookahead", "hindsight")
IN_PROCESS_SOLVERS = ("auto", "search")


@dataclass(frozen=True)
class Scope:
    case: Case
    notes: tuple[Message, ...] = ()


def scoped(case: Case, keep_policy: bool = False) -> Scope:
    """The case as it is when that is quick; else with a quicker policy or solver, or fewer days."""
    settings, notes = case.settings, []
    if settings.dispatch.policy in SLOW_POLICIES and not keep_policy:
        case = case.changed({"dispatch.policy": "rules"})
        notes.append(
            Message("To stay quick, this study decides by the paper's rules, not in your way.")
        )
    if settings.solver.name not in IN_PROCESS_SOLVERS:
        case = case.changed({"solver.name": "search"})
        notes.append(Message("To stay quick, this study uses the built-in search as its solver."))
    days = period_of(case).days
    orders_so_far = accumulate(len(day.requests) for day in days)
    count = max(FEWEST_DAYS, sum(orders <= MOST_ORDERS for orders in orders_so_far))
    if count < len(days):
        case = replace(case, first_day=first_simulated_day(case), last_day=days[count - 1].date)
        notes.append(
            Message(
                "To stay quick, this study uses the first {count} of the {total} days, so its "
                "monthly figures differ from those of all days.",
                count=count,
                total=len(days),
            )
        )
    return Scope(case, tuple(notes))
