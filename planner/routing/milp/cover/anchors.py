"""Prepares the candidate trips. A trip is named after its anchor, the last ready of its orders."""

import math
from collections import defaultdict
from dataclasses import dataclass

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request
from planner.routing.milp.mode import Mode
from planner.routing.milp.routes import Route, useful_routes


@dataclass(frozen=True)
class Anchor:
    mode: Mode
    request: Request
    routes: list[Route]
    # Each order that could ride along, the anchor too, and the routes that bring it on time.
    riders: dict[Request, list[int]]


def anchors_of(mode: Mode, keeps_times: bool) -> list[Anchor]:
    """Trips are judged as if they left the moment that their anchor is ready."""
    ready = mode.ready_minute if keeps_times else lambda _request: 0.0
    requests = sorted(mode.requests, key=lambda request: (ready(request), request.site))
    anchors = []
    for position, request in enumerate(requests):
        start = ready(request) - TOLERANCE_MINUTES if keeps_times else -math.inf
        company = [other for other in requests[:position] if _can_share(mode, request, other)]
        anchors.append(_anchor(mode, request, company, start))
    return [anchor for anchor in anchors if anchor.routes]


def _can_share(mode: Mode, anchor: Request, other: Request) -> bool:
    if anchor.units + other.units > mode.capacity_units or mode.carries_one_order:
        return False
    return mode.vehicle == "car" or anchor.site == other.site


def _anchor(mode: Mode, request: Request, company: list[Request], start: float) -> Anchor:
    allowed = defaultdict(list)  # by site, the minutes that each order leaves
    for rider in (request, *company):
        allowed[rider.site].append(rider.due - start)

    def orders_missed(site: str, minutes: float) -> float | None:
        if minutes > (request.due - start if site == request.site else max(allowed[site])):
            return None
        return sum(minutes > limit for limit in allowed[site])

    routes = [
        route
        for route in useful_routes(
            mode.problem.operation, mode.vehicle, list(allowed), orders_missed
        )
        if request.site in route.arrivals and start + route.minutes <= mode.closing_minute
    ]
    riders = {
        rider: [
            number
            for number, route in enumerate(routes)
            if rider.site in route.arrivals and route.arrivals[rider.site] <= rider.due - start
        ]
        for rider in (request, *company)
    }
    return Anchor(mode, request, routes, {rider: on for rider, on in riders.items() if on})
