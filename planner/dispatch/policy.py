"""What every policy is given, and the one method it offers."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from planner.dispatch.moments import Timetable
from planner.domain.decision import Decision
from planner.domain.no_fly import Window
from planner.domain.operation import Operation
from planner.domain.orders import Day, Request
from planner.domain.plan import Fleet
from planner.domain.problem import Problem


@dataclass(frozen=True)
class Context:
    """What a policy knows before any day starts."""

    operation: Operation
    timetable: Timetable
    learning_days: tuple[Day, ...]  # those with orders; there may be none


@dataclass(frozen=True)
class Situation:
    """What a policy knows at one decision: the past, and the day's no-fly periods."""

    date: date
    minute: float
    waiting: tuple[Request, ...]  # by release, with the units still to send
    fleet: Fleet  # nothing in it is free before `minute`
    no_fly: tuple[Window, ...] = ()

    def problem(
        self,
        operation: Operation,
        requests: Iterable[Request],
        max_flights: int | None = None,
        cost_first: bool = False,
    ) -> Problem:
        return Problem(operation, tuple(requests), self.fleet, self.no_fly, max_flights, cost_first)


class Policy(Protocol):
    def decide(self, situation: Situation) -> Decision:
        """The same situation always gives the same decision, with a reason for each order.

        At the last fixed moment everything goes. With continuous moments, a decision that
        leaves an order waiting says when to decide again.
        """
