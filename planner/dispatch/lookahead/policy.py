"""The `lookahead` policy: its choices as trips, with a solver as the safety net."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from planner.demand.model import learnt_model
from planner.dispatch.lookahead import explain
from planner.dispatch.lookahead.base_rule import next_drive_minute, next_flight_minute
from planner.dispatch.lookahead.choices import Choices, finished
from planner.dispatch.lookahead.outlook import Outlook
from planner.dispatch.lookahead.state import Departure, State
from planner.dispatch.lookahead.tables import Tables
from planner.dispatch.policy import Context, Situation
from planner.dispatch.reasons import goes
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.decision import Decision
from planner.domain.plan import Delivery, Plan
from planner.domain.problem import Problem, Solution
from planner.language import Message
from planner.routing.schedule import Load, earliest_trip
from planner.routing.solve import solve

NAME = "lookahead"


class Lookahead:
    def __init__(self, context: Context) -> None:
        self._context, self._tables = context, Tables(context)
        self._model = learnt_model(
            context.learning_days, context.operation, context.timetable.cutoff
        )
        self._outlooks: dict[int, Outlook] = {}

    def decide(self, situation: Situation) -> Decision:
        if not situation.waiting:
            return Decision(situation.minute, ())
        problem = situation.problem(self._context.operation, situation.waiting)
        state = State.of(situation, self._tables, self._outlook(situation.date))
        if (until := self._commits_until(situation.minute)) is None:
            own = problem.solution(self._trips(problem, finished(state).departures or ()), NAME)
            solved = solve(problem, in_process=True)
            best = own if problem.is_better(own, solved) else solved
            return _sending_all(situation, problem, best, Message("no more orders come today"))
        choices = Choices(state, until)
        choices.make()
        trips, ending = self._trips(problem, choices.departures), finished(state)
        later = ending.departures or []
        if ending.delay > TOLERANCE_MINUTES:
            delay = problem.delay_minutes(self._trips(problem, [*choices.departures, *later]))
            solved = solve(problem, in_process=True)
            if solved.delay_minutes < delay - TOLERANCE_MINUTES:
                why = Message("time is short, and this plan has the least delay found")
                return _sending_all(situation, problem, solved, why)
        reasons = explain.reasons(situation.waiting, trips, state, later, choices.extra_costs)
        return Decision(situation.minute, trips, reasons, self._review_at(state))

    def _outlook(self, day: date) -> Outlook:
        if day.weekday() not in self._outlooks:
            self._outlooks[day.weekday()] = Outlook(self._context, self._tables, self._model, day)
        return self._outlooks[day.weekday()]

    def _commits_until(self, minute: float) -> float | None:
        """Trips that start before then are settled now. None when no more orders can come."""
        timetable = self._context.timetable
        if minute >= timetable.cutoff:
            return None
        if timetable.is_continuous:
            return minute + TOLERANCE_MINUTES
        return timetable.moment_after(minute)

    def _review_at(self, state: State) -> float | None:
        if not self._tables.is_continuous or not state.jobs:
            return None
        return min(next_flight_minute(state), next_drive_minute(state), self._tables.cutoff)

    def _trips(self, problem: Problem, departures: Iterable[Departure]) -> Plan:
        fleet, trips = problem.fleet, []
        for departure in departures:
            load = self._load(departure)
            trips.append(earliest_trip(problem, fleet.from_minute(departure.start), load))
            fleet = problem.operation.fleet_after(fleet, trips[-1:])
        return tuple(sorted(trips, key=lambda trip: trip.start))

    def _load(self, departure: Departure) -> Load:
        units: dict[int, Counter[str]] = {site: Counter() for site in departure.sites}
        for job in departure.jobs:
            units[job.site][job.order_id] += job.units
        visits = tuple(
            (self._tables.names[site], tuple(Delivery(*item) for item in orders.items()))
            for site, orders in units.items()
        )
        return Load(departure.vehicle, visits)


def _sending_all(
    situation: Situation, problem: Problem, solution: Solution, why: Message
) -> Decision:
    reasons = {
        request.order_id: goes(request, solution.plan, problem.operation, why)
        for request in situation.waiting
    }
    return Decision(situation.minute, solution.plan, reasons, solution=solution)
