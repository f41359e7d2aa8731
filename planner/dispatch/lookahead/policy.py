"""The `lookahead` policy: weighed choices, with a solver as safety net and for the last plan."""

from dataclasses import replace

from planner.demand.model import learnt_model
from planner.dispatch.lookahead import explain
from planner.dispatch.lookahead.base_rule import finished
from planner.dispatch.lookahead.car_rule import next_drive_minute
from planner.dispatch.lookahead.choices import Choices
from planner.dispatch.lookahead.drone_rule import next_flight_minute
from planner.dispatch.lookahead.outlook import Outlook
from planner.dispatch.lookahead.state import State
from planner.dispatch.lookahead.tables import Tables
from planner.dispatch.lookahead.trips import trips_of
from planner.dispatch.policy import Context, Situation
from planner.dispatch.stepping import left_after
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.decision import Decision
from planner.domain.plan import Plan
from planner.domain.problem import Problem
from planner.language import Message
from planner.routing.solve import solve


class Lookahead:
    def __init__(self, context: Context) -> None:
        self._context, self._operation, self._tables = context, context.operation, Tables(context)
        self._model = learnt_model(context.learning_days, self._operation, self._tables.cutoff)
        self._outlooks: dict[int, Outlook] = {}

    def decide(self, situation: Situation) -> Decision:
        if not situation.waiting:
            return Decision(situation.minute, ())
        if (until := self._commits_until(situation.minute)) is None:
            return self._last_decision(situation)
        rescue = self._rescue(situation)
        why = Message("time is short, and no plan was found with less delay")
        reasons = explain.all_go(situation.waiting, rescue, self._operation, why)
        rest = self._after(situation, rescue)
        if not rest.waiting:
            return Decision(situation.minute, rescue, reasons)
        choices = Choices(self._state(rest), until)
        choices.make()
        trips = (*rescue, *trips_of(self._problem(rest), choices.departures))
        unsettled = [item for item in situation.waiting if item.order_id not in reasons]
        reasons |= explain.weighed(unsettled, trips, choices)
        by_start = tuple(sorted(trips, key=lambda trip: trip.start))
        return Decision(situation.minute, by_start, reasons, self._review_at(choices.state))

    def _commits_until(self, minute: float) -> float | None:
        """Trips that start before then are settled now. None when no more orders can come."""
        timetable = self._context.timetable
        if minute >= timetable.cutoff:
            return None
        if timetable.is_continuous:
            return minute + TOLERANCE_MINUTES
        return timetable.moment_after(minute)

    def _last_decision(self, situation: Situation) -> Decision:
        problem = self._problem(situation)
        best = solve(problem, in_process=True)
        if not best.proven_optimal:
            own = problem.solution(self._own_plan(situation), "lookahead")
            best = own if problem.is_better(own, best) else best
        why = Message("no more orders come today")
        reasons = explain.all_go(situation.waiting, best.plan, self._operation, why)
        return Decision(situation.minute, best.plan, reasons, solution=best)

    def _rescue(self, situation: Situation) -> Plan:
        """Where the solver finds less delay: as few of its first trips as secure that."""
        problem = self._problem(situation)
        if not (delay := problem.delay_minutes(self._own_plan(situation))):
            return ()
        solved = solve(problem, in_process=True)
        enough = solved.delay_minutes + TOLERANCE_MINUTES
        trips: Plan = ()
        while delay > enough:
            trips = solved.plan[: len(trips) + 1]
            delay = problem.delay_minutes(trips + self._own_plan(self._after(situation, trips)))
        return trips

    def _own_plan(self, situation: Situation) -> Plan:
        """How the waiting orders would go if no more came."""
        return trips_of(self._problem(situation), finished(self._state(situation)).departures or ())

    def _review_at(self, state: State) -> float | None:
        if not self._tables.is_continuous or not state.jobs:
            return None
        return min(next_flight_minute(state), next_drive_minute(state), self._tables.cutoff)

    def _after(self, situation: Situation, trips: Plan) -> Situation:
        fleet = self._operation.fleet_after(situation.fleet, trips)
        return replace(situation, waiting=left_after(situation.waiting, trips), fleet=fleet)

    def _problem(self, situation: Situation) -> Problem:
        return situation.problem(self._operation, situation.waiting)

    def _state(self, situation: Situation) -> State:
        day = situation.date
        if day.weekday() not in self._outlooks:
            self._outlooks[day.weekday()] = Outlook(self._context, self._tables, self._model, day)
        return State.of(situation, self._tables, self._outlooks[day.weekday()])
