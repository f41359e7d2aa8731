"""The quick rule that plays out sampled futures.

The drone flies whenever it can, first to the sites that would cost the car most. The car leaves at
its last safe minute, with the stops that cost less now than they are expected to cost later.
"""

import math
from bisect import insort
from collections.abc import Sequence

from planner.dispatch.lookahead.car_rule import next_drive_minute, send_car, usual_drive
from planner.dispatch.lookahead.drone_rule import (
    fly_or_hold,
    next_flight_minute,
    planned_flight,
    usual_flight,
)
from planner.dispatch.lookahead.outlook import Arrival
from planner.dispatch.lookahead.state import State
from planner.dispatch.lookahead.tables import by_rank


def play(state: State, future: Sequence[Arrival], is_bold: bool = True) -> State:
    """Plays the state to the end of the day. Unless bold, it keeps to the known way to finish."""
    position, count = 0, len(future)
    while state.jobs or position < count:
        minute = future[position][0] if position < count else math.inf
        flight_at, drive_at = next_flight_minute(state), next_drive_minute(state)
        if minute <= flight_at and minute <= drive_at:
            state.now = state.decided_at = minute
            while position < count and future[position][0] == minute:
                insort(state.jobs, future[position][1], key=by_rank)
                position += 1
            state.replan()
        elif drive_at < flight_at:
            state.now = drive_at
            send_car(state, usual_drive(state) if is_bold else state.drives[0])
        else:
            state.now = flight_at
            fly_or_hold(state, usual_flight(state) if is_bold else planned_flight(state))
    return state


def finished(state: State) -> State:
    """The known way to finish if no more orders come, with its departures."""
    ending = state.copy()
    ending.departures = []
    return play(ending, (), is_bold=False)
