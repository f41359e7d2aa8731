"""Builds the cover model, and reads its solution."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, takewhile
from typing import Any

import pyomo.environ as pyo

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.plan import Delivery
from planner.domain.problem import Problem
from planner.routing.milp.cover.anchors import Anchor, anchors_of
from planner.routing.milp.families import Rows, add_families
from planner.routing.milp.mode import Mode
from planner.routing.schedule import Load

MOST_SITES = 7


@dataclass(frozen=True)
class Cover:
    """Plans with no delay or, when cost comes first, all plans."""

    problem: Problem
    modes: tuple[Mode, ...]

    @property
    def applies(self) -> bool:
        """An order in parts could be the anchor of several trips."""
        is_whole = not any(mode.can_divide(r) for mode in self.modes for r in mode.requests)
        return is_whole and len(self.modes[0].sites) <= MOST_SITES

    @cached_property
    def anchors(self) -> list[Anchor]:
        return [a for mode in self.modes for a in anchors_of(mode, not self.problem.cost_first)]

    def numbers_of(self, vehicle: str) -> list[int]:
        return [j for j, anchor in enumerate(self.anchors) if anchor.mode.vehicle == vehicle]


def build_cover(data: Cover) -> pyo.ConcreteModel:
    model, anchors = pyo.ConcreteModel("cover"), list(enumerate(data.anchors))
    choices = {(j, r): route.cost for j, a in anchors for r, route in enumerate(a.routes)}
    rides = [(j, rider.order_id) for j, anchor in anchors for rider in anchor.riders]
    model.follows = pyo.Var(list(choices), domain=pyo.Binary)
    model.carries = pyo.Var(rides, domain=pyo.Binary)
    model.cost = pyo.Expression(expr=sum(cost * model.follows[c] for c, cost in choices.items()))
    model.clashes = pyo.ConstraintList()
    families = [
        every_order_is_delivered,
        trip_follows_one_route,
        orders_arrive_on_time,
        stops_deliver_something,
        load_fits,
        flights_are_limited,
        busy_spells_are_limited,
    ]
    add_families(model, data, families)
    return model


def _is_made(model: pyo.ConcreteModel, data: Cover, j: int) -> Any:
    return model.carries[j, data.anchors[j].request.order_id]


def every_order_is_delivered(model: pyo.ConcreteModel, data: Cover) -> Rows:
    rides = defaultdict(list)
    for j, order_id in model.carries:
        rides[order_id].append(model.carries[j, order_id])
    for request in data.problem.requests:
        yield sum(rides[request.order_id]) == 1


def trip_follows_one_route(model: pyo.ConcreteModel, data: Cover) -> Rows:
    for j, anchor in enumerate(data.anchors):
        chosen = sum(model.follows[j, r] for r in range(len(anchor.routes)))
        yield chosen == _is_made(model, data, j)


def orders_arrive_on_time(model: pyo.ConcreteModel, data: Cover) -> Rows:
    for j, anchor in enumerate(data.anchors):
        for rider, routes in anchor.riders.items():
            if rider != anchor.request:
                yield model.carries[j, rider.order_id] <= sum(model.follows[j, r] for r in routes)


def stops_deliver_something(model: pyo.ConcreteModel, data: Cover) -> Rows:
    for j, anchor in enumerate(data.anchors):
        for site in dict.fromkeys(rider.site for rider in anchor.riders):
            if site != anchor.request.site:
                there = (rider for rider in anchor.riders if rider.site == site)
                delivered = sum(model.carries[j, rider.order_id] for rider in there)
                yield _visits(model, anchor, j, site) <= delivered


def _visits(model: pyo.ConcreteModel, anchor: Anchor, j: int, site: str) -> Any:
    return sum(model.follows[j, r] for r, way in enumerate(anchor.routes) if site in way.arrivals)


def load_fits(model: pyo.ConcreteModel, data: Cover) -> Rows:
    for j, anchor in enumerate(data.anchors):
        capacity = anchor.mode.capacity_units
        if sum(rider.units for rider in anchor.riders) > capacity:
            load = sum(rider.units * model.carries[j, rider.order_id] for rider in anchor.riders)
            yield load <= capacity * _is_made(model, data, j)


def flights_are_limited(model: pyo.ConcreteModel, data: Cover) -> Rows:
    if data.problem.max_flights is not None:
        flights = sum(_is_made(model, data, j) for j in data.numbers_of("drone"))
        yield flights <= data.problem.max_flights


def busy_spells_are_limited(model: pyo.ConcreteModel, data: Cover) -> Rows:
    """Of the trips that must start within a spell, only so many fit into it."""
    for mode in () if data.problem.cost_first else data.modes:
        limits = _spell_limits(data, mode)
        for group, most in limits.items():
            if not any(group < other and most >= limits[other] for other in limits):
                yield sum(_is_made(model, data, j) for j in sorted(group)) <= most


def _spell_limits(data: Cover, mode: Mode) -> dict[frozenset[int], int]:
    requests = {j: data.anchors[j].request for j in data.numbers_of(mode.vehicle)}
    ready = {j: mode.ready_minute(request) for j, request in requests.items()}
    latest = {j: mode.latest_start(request) + TOLERANCE_MINUTES for j, request in requests.items()}
    limits = {}
    for shortest in {mode.least_trip_minutes(site) for site in mode.sites}:
        sites = {site for site in mode.sites if mode.least_trip_minutes(site) >= shortest}
        for first in set(ready.values()):
            later = [j for j in requests if ready[j] >= first and requests[j].site in sites]
            starts = list(islice(mode.earliest_starts(first, sites), len(later)))
            for last in {latest[j] for j in later}:
                group = frozenset(j for j in later if latest[j] <= last)
                most = len(list(takewhile(last.__ge__, starts)))
                if most < min(len(group), limits.get(group, len(group))):
                    limits[group] = most
    return limits


def forbid_together(model: pyo.ConcreteModel, loads: dict[int, Load], clash: Iterable[int]) -> None:
    """For loads that cannot all leave on time, by their anchors."""
    rides = [
        model.carries[j, delivery.order_id]
        for j in clash
        for _site, deliveries in loads[j].visits
        for delivery in deliveries
    ]
    model.clashes.add(sum(rides) <= len(rides) - 1)


def read_cover(model: pyo.ConcreteModel, data: Cover) -> dict[int, Load]:
    """The loads by their anchors."""
    return {
        j: _load(model, data.anchors[j], j, data.anchors[j].routes[r].arrivals)
        for j, r in model.follows
        if model.follows[j, r].value
    }


def _load(model: pyo.ConcreteModel, anchor: Anchor, j: int, sites: Iterable[str]) -> Load:
    aboard = [rider for rider in anchor.riders if model.carries[j, rider.order_id].value]
    visits = (
        (site, tuple(Delivery(r.order_id, r.units) for r in aboard if r.site == site))
        for site in sites
    )
    return Load(anchor.mode.vehicle, tuple(visits))
