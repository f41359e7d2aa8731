"""Prepares the slots of one kind of vehicle: how many, and what each could do."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request
from planner.routing.milp.mode import Mode
from planner.routing.milp.routes import Route, useful_routes

MOST_SITES_FOR_SEQUENCES = 6


@dataclass(frozen=True)
class Slots:
    mode: Mode
    most_trips: int
    delay_limit: float  # in minutes; infinite when times do not matter

    @cached_property
    def earliest(self) -> list[float]:
        """The earliest start of each slot that could be used within the delay limit."""
        mode = self.mode
        first = min(map(mode.ready_minute, mode.requests))
        last = max(map(self.latest_start, mode.requests)) + TOLERANCE_MINUTES
        starts = islice(mode.earliest_starts(first, set(mode.sites)), self.most_trips)
        return list(takewhile(lambda start: start <= last, starts))

    @property
    def numbers(self) -> range:
        return range(len(self.earliest))

    @cached_property
    def riders(self) -> list[list[Request]]:
        """For each slot, the requests that it could carry."""
        return [
            [
                request
                for request in self.mode.requests
                if max(start, self.mode.ready_minute(request))
                <= self.latest_start(request) + TOLERANCE_MINUTES
            ]
            for start in self.earliest
        ]

    def latest_start(self, request: Request) -> float:
        return self.mode.latest_start(request) + self.delay_limit

    def least_lateness(self, request: Request, slot: int) -> float:
        start = max(self.earliest[slot], self.mode.ready_minute(request))
        return max(0.0, start + self.mode.least_arrival_minutes(request.site) - request.due)

    @cached_property
    def longest_minutes(self) -> float:
        """No trip takes longer."""
        mode, operation = self.mode, self.mode.problem.operation
        if mode.vehicle == "drone":
            return max(map(mode.least_trip_minutes, mode.sites))
        places = (operation.network.pharmacy.name, *mode.sites)
        driving = sum(max(operation.network.road_minutes(a, b) for b in places) for a in places)
        day = operation.settings.day
        return day.loading_minutes + day.service_minutes * len(mode.sites) + driving

    @cached_property
    def longest_cycle_minutes(self) -> float:
        return self.longest_minutes + max(map(self.mode.recharge_minutes, self.mode.sites))

    @cached_property
    def last_start(self) -> float:
        """No trip of a best plan starts later, since waiting never helps."""
        mode, problem = self.mode, self.mode.problem
        waits = [*mode.free_minutes, *(request.release for request in mode.requests)]
        if mode.vehicle == "drone":
            waits += [*problem.fleet.batteries, *(last for _first, last in problem.no_fly)]
        unhurried = max(waits) + (len(self.earliest) - 1) * self.longest_cycle_minutes
        return min(unhurried, max(map(self.latest_start, mode.requests)))

    @cached_property
    def horizon(self) -> float:
        """By then every trip has ended and its battery is charged. Unused slots start by it."""
        return max([self.last_start, *self.earliest]) + self.longest_cycle_minutes

    @property
    def uses_arcs(self) -> bool:
        return self.mode.vehicle == "car" and len(self.mode.sites) > MOST_SITES_FOR_SEQUENCES

    @cached_property
    def routes(self) -> list[Route]:
        mode = self.mode
        harmless = dict.fromkeys(mode.sites, math.inf)
        useless = dict.fromkeys(mode.sites, -math.inf)
        for request in mode.requests:
            site, limit = request.site, request.due + self.delay_limit + TOLERANCE_MINUTES
            useless[site] = max(useless[site], limit - mode.ready_minute(request))
            harmless[site] = min(harmless[site], request.due - self.last_start)

        def harm(site: str, minutes: float) -> float | None:
            if self.delay_limit == math.inf:
                return 0.0
            return None if minutes > useless[site] else max(0.0, minutes - harmless[site])

        return useful_routes(mode.problem.operation, mode.vehicle, mode.sites, harm)
