"""The operation as plain numbers, because a decision plays hundreds of days."""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter
from statistics import fmean

from planner.dispatch.lookahead.tours import Tours
from planner.dispatch.policy import Context
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request

# In sampled futures, a minute of delay weighs as much as so many car trips,
TRIPS_PER_MINUTE_OF_DELAY = 0.1
# and a day with a late order so many more.
TRIPS_FOR_LATENESS = 5.0
LEAST_TRIP_COST = 0.01
# A flight that costs less than this share of a car trip is never worth a detour or a wait to avoid.
NEGLIGIBLE_SHARE = 0.02
# To the farthest site's round trip. A car that stays out longer is missed when urgent orders come.
LONGEST_TRIP_RATIO = 1.8


@dataclass(slots=True, eq=False)
class Job:
    """An order, or one car load of it. Never changed, so that many plays can share it."""

    order_id: str
    site: int
    bit: int
    units: int
    due: float
    can_fly: bool
    fly_by: float  # the last start of a flight that is on time and home by closing
    rank: tuple[float, float]  # the order of flying that keeps most deadlines

    def part(self, units: int) -> "Job":
        return Job(
            self.order_id, self.site, self.bit, units, self.due, True, self.fly_by, self.rank
        )


by_rank = attrgetter("rank")


class Tables:
    """Lists are by place in the network."""

    def __init__(self, context: Context) -> None:
        self.operation = operation = context.operation
        self.timetable, self.tours = context.timetable, Tours(operation)
        self.is_continuous = context.timetable.is_continuous
        self.cutoff, self.closing = context.timetable.cutoff, operation.settings.day.closing_minute
        drone = operation.settings.drone
        self.car_units, self.payload = operation.settings.car.capacity_units, drone.capacity_units
        self.combines, self.splits = drone.combine_orders, drone.split_orders
        self.names = names = [site.name for site in operation.network.sites]
        self.flight_minutes = [operation.trip_minutes("drone", [name]) for name in names]
        self.flight_arrival = [operation.direct_minutes("drone", name) for name in names]
        self.flight_cost = [operation.cost("drone", [name]) for name in names]
        self.recharge_minutes = [operation.recharge_minutes(name) for name in names]
        # The minutes of the whole fleet's time that a flight takes up.
        self.flight_pace = [
            max(flight / max(drone.count, 1), (flight + recharge) / max(drone.batteries, 1), 1)
            for flight, recharge in zip(self.flight_minutes, self.recharge_minutes, strict=True)
        ]
        self.car_arrival = [operation.direct_minutes("car", name) for name in names]
        self.lead_time_minutes = operation.settings.day.lead_time_minutes
        farthest = max(operation.trip_minutes("car", [name]) for name in names)
        self.longest_joined_minutes = max(LONGEST_TRIP_RATIO * farthest, self.closing - self.cutoff)
        self.round_trip_cost = [operation.cost("car", [name]) for name in names]
        self.trip_cost = max(
            fmean(self.round_trip_cost[1:]), *self.flight_cost[1:], LEAST_TRIP_COST
        )
        self.has_dear_flights = max(self.flight_cost[1:]) > NEGLIGIBLE_SHARE * self.trip_cost

    def last_moment_by(self, minute: float) -> float:
        shift = self.timetable.shift_of(minute)
        return self.timetable.moments[shift - 1] if shift else 0.0

    def jobs(self, request: Request) -> Iterator[Job]:
        site = self.operation.network.index[request.site]
        fly_by = min(
            request.due - self.flight_arrival[site], self.closing - self.flight_minutes[site]
        )
        # The longest flight goes last, since no flight has to wait for its recharge.
        rank = (fly_by + self.flight_minutes[site], self.flight_minutes[site])
        whole_units = request.units + request.sent_units
        can_fly = self.operation.can_fly(request) and (whole_units <= self.car_units or self.splits)
        for sent in range(0, request.units, self.car_units):
            units = min(self.car_units, request.units - sent)
            yield Job(
                request.order_id,
                site,
                1 << site,
                units,
                request.due,
                can_fly,
                fly_by + TOLERANCE_MINUTES,
                rank,
            )

    def penalty(self, late_minutes: float, overtime_minutes: float) -> float:
        """Delay in euros."""
        trips = TRIPS_PER_MINUTE_OF_DELAY * (late_minutes + overtime_minutes)
        return self.trip_cost * (trips + TRIPS_FOR_LATENESS * (late_minutes > TOLERANCE_MINUTES))
