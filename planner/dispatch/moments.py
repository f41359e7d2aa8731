"""The paper's Module 1: the cut-off, the decision moments and each shift's flights."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from itertools import pairwise

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.operation import Operation
from planner.language import Message
from planner.routing.tour import shortest_tour

# The paper's best schedules by number of moments, in minutes before the cut-off.
PAPER_SCHEDULES = {
    3: (364, 151, 0),
    4: (455, 333, 151, 0),
    5: (364, 182, 151, 91, 0),
    6: (364, 242, 182, 151, 91, 0),
}
# Few orders come in the first two hours, so the paper tries no moment before this minute.
FIRST_CANDIDATE_MINUTE = 118


@dataclass(frozen=True)
class Timetable:
    """In minutes after opening. The last moment is never before the cut-off."""

    cutoff: float
    moments: tuple[float, ...]  # empty when decisions are continuous

    @property
    def is_continuous(self) -> bool:
        return not self.moments

    def moment_after(self, minute: float) -> float | None:
        position = bisect_right(self.moments, minute)
        return self.moments[position] if position < len(self.moments) else None

    def shift_of(self, minute: float) -> int:
        """Shift 1 starts at the first moment; anything earlier is in shift 0."""
        return bisect_right(self.moments, minute)


def timetable_of(operation: Operation) -> Timetable:
    day, given = operation.settings.day, operation.settings.dispatch.moments
    moments = tuple(map(day.minute, given)) if isinstance(given, tuple) else ()
    cutoff: float
    if day.cutoff is not None:
        cutoff = day.minute(day.cutoff)
    else:
        cutoff = moments[-1] if moments else default_cutoff(operation)
    if given is None:
        return Timetable(cutoff, paper_schedule(6, cutoff))
    # Orders received by the cut-off go that day, so they need a decision after them.
    return Timetable(cutoff, (*moments, cutoff) if moments and moments[-1] < cutoff else moments)


def paper_schedule(count: int, cutoff: float) -> tuple[float, ...]:
    return tuple(cutoff - before for before in PAPER_SCHEDULES[count] if before <= cutoff)


def default_cutoff(operation: Operation) -> float:
    closing = operation.settings.day.closing_minute
    customers = [site.name for site in operation.network.customers]
    single_trips = [operation.trip_minutes("car", [site]) for site in customers]
    flight = conservative_flight_minutes(operation)
    longest = max(operation.trip_minutes("car", shortest_tour(operation.network)), flight)
    if longest > closing / 2:
        longest = max(*single_trips, flight)
    return max(0.0, closing - longest)


def conservative_flight_minutes(operation: Operation) -> float:
    """The longest flight, with loading and service; zero when nothing can fly."""
    return max((operation.trip_minutes("drone", [site]) for site in _flown(operation)), default=0.0)


def candidate_moments(
    operation: Operation, cutoff: float, earliest: float = FIRST_CANDIDATE_MINUTE
) -> tuple[float, ...]:
    """Minutes before the cut-off at which a conservative flight has just become possible."""
    flight, recharge = conservative_flight_minutes(operation), _longest_recharge_minutes(operation)
    if flight == 0:
        flight, recharge = 30, 30  # with no drone to wait for, every half hour is as good
    cycle = max(flight + recharge, 1)
    # With spares, flights follow one another; the cycle can be entered at any of them.
    spares = max(1, operation.settings.drone.batteries) - 1 if _flown(operation) else 1
    offsets = {(side * k * flight) % cycle for k in range(spares + 1) for side in (1, -1)}
    steps = range(math.floor(cutoff / cycle) + 1)
    minutes = {round(cutoff - offset - step * cycle, 6) for offset in offsets for step in steps}
    return tuple(sorted(m for m in minutes if earliest <= m < cutoff - TOLERANCE_MINUTES))


def conservative_starts(operation: Operation, first_moment: float) -> list[float]:
    """Starts of conservative flights flown back to back and home by closing."""
    flight, recharge = conservative_flight_minutes(operation), _longest_recharge_minutes(operation)
    if not _flown(operation):
        return []
    flight, drone = max(flight, 1), operation.settings.drone
    drones, batteries = [first_moment] * drone.count, [first_moment] * drone.batteries
    last_start = operation.settings.day.closing_minute - flight + TOLERANCE_MINUTES
    starts = []
    while (start := max(drones[0], batteries[0])) <= last_start:
        starts.append(start)
        drones = [*drones[1:], start + flight]
        batteries = [*batteries[1:], start + flight + recharge]
    return starts


def starts_per_shift(starts: list[float], moments: tuple[float, ...]) -> list[list[float]]:
    return [
        [start for start in starts if first <= start + TOLERANCE_MINUTES < last]
        for first, last in pairwise((*moments, math.inf))
    ]


def lead_time_warnings(operation: Operation) -> list[Message]:
    """The stretches between moments in which an order can come that cannot be on time."""
    day = operation.settings.day
    farthest = max(
        operation.direct_minutes("car", site.name) for site in operation.network.customers
    )
    if farthest > day.lead_time_minutes:
        return [Message("The lead time is shorter than the drive to the farthest home.")]
    timetable = timetable_of(operation)
    return [
        Message(
            "An order received just after {first} waits until {last} and may then be late. "
            "Add a moment between them, or lengthen the lead time.",
            first=day.clock(first),
            last=day.clock(last),
        )
        for first, last in pairwise((0, *timetable.moments))
        if first < timetable.cutoff and last - first + farthest > day.lead_time_minutes
    ]


def _flown(operation: Operation) -> list[str]:
    return [site.name for site in operation.network.customers if operation.has_flight(site.name)]


def _longest_recharge_minutes(operation: Operation) -> float:
    return max(map(operation.recharge_minutes, _flown(operation)), default=0.0)
