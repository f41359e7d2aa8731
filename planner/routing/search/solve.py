"""Runs the search, and says exactly what it has proven."""

import contextlib
import math
import sys
from collections.abc import Iterator

from planner.domain.plan import Delivery, Plan
from planner.domain.problem import TOLERANCE_EUROS, Problem, Solution
from planner.routing.greedy import greedy_plan
from planner.routing.schedule import Load, earliest_trip, schedule
from planner.routing.search.best_first import NO_PLAN, BestFirst, Found
from planner.routing.search.drives import Drive, Drives
from planner.routing.search.effort import Effort, OutOfEffort
from planner.routing.search.instance import Instance
from planner.routing.search.roads import members

NAME = "search"


def solve_by_search(
    problem: Problem,
    time_limit_seconds: float,
    max_steps: int = sys.maxsize,
    known: Solution | None = None,
) -> Solution:
    """Always a valid plan: the optimum, or the best one found with a bound on the cost.

    A good `known` plan prunes much of the search, and is returned unless a better one is found.
    """
    if not problem.requests:
        return problem.solution((), NAME, proven=True)
    instance, effort = Instance(problem), Effort(max_steps, time_limit_seconds)
    strict, bound = 0, (0.0, 0.0)
    while True:
        drives = Drives(instance, strict, instance.car_capacity, effort)
        search = _searched(instance, drives, effort, known)
        if not drives.skipped_divisions:
            bound = search.bound
        passed = _sites_passed_through(instance, search.best) if search.best else 0
        if search.best is None or not passed or search.bound < search.best.key:
            break
        strict |= passed
    if drives.skipped_divisions and bound < search.best_key < NO_PLAN:
        # Not every division of the orders was tried, but a car without a limit needs none.
        unlimited = Drives(instance, 0, math.inf, effort)
        bound = max(bound, _searched(instance, unlimited, effort, known).bound)
    if search.best is not None:
        return _solution(instance, _plan(instance, search.best), bound)
    return _solution(instance, known.plan if known else greedy_plan(problem), bound)


def _searched(
    instance: Instance, drives: Drives, effort: Effort, known: Solution | None
) -> BestFirst:
    search = BestFirst(instance, drives, effort, known)
    with contextlib.suppress(OutOfEffort):
        search.run()
    return search


def _solution(instance: Instance, plan: Plan, bound: tuple[float, float]) -> Solution:
    problem = instance.problem
    least_cost, least_delay = bound if problem.cost_first else bound[::-1]
    solution = problem.solution(plan, NAME)
    delay = solution.delay_minutes - instance.unavoidable_delay_minutes
    # Split orders are flown by due time, which is exact only while none of them is late.
    is_exact = not problem.operation.settings.drone.split_orders or least_delay == 0
    has_least_delay = is_exact and delay <= least_delay + 1e-6
    proven = has_least_delay and solution.cost <= least_cost + TOLERANCE_EUROS
    cost_bound = least_cost if has_least_delay or problem.cost_first else 0.0
    return problem.solution(plan, NAME, proven=proven, cost_bound=cost_bound)


def _drives(found: Found) -> list[Drive]:
    drives, drive = [], found.home.last
    while drive is not None:
        drives.append(drive)
        drive = drive.previous
    return drives[::-1]


def _sites_passed_through(instance: Instance, found: Found) -> int:
    passed = 0
    for drive in _drives(found):
        passed |= sum(1 << site for site in drive.route) & ~instance.sites_of(drive.load)
    return passed


def _plan(instance: Instance, found: Found) -> Plan:
    loads = (Load("car", tuple(_visits(instance, drive))) for drive in _drives(found))
    return (*schedule(instance.problem, loads), *_flights(instance, found))


def _visits(instance: Instance, drive: Drive) -> Iterator[tuple[str, tuple[Delivery, ...]]]:
    for site in drive.route:
        if orders := drive.load & instance.orders_at[site]:
            cargo = tuple((order, drive.units[order]) for order in members(orders))
            yield instance.site_names[site], _deliveries(instance, cargo)


def _flights(instance: Instance, found: Found) -> Plan:
    sorties, sortie = [], found.hangar.last
    while sortie is not None:
        sorties.append(sortie)
        sortie = sortie.previous
    problem, fleet, flights = instance.problem, instance.problem.fleet, []
    for sortie in reversed(sorties):
        by_rank = sorted(range(len(fleet.drones)), key=fleet.drones.__getitem__)
        number = by_rank[sortie.drone_rank] + 1
        visit = (instance.site_names[sortie.site], _deliveries(instance, sortie.cargo))
        flights.append(earliest_trip(problem, fleet, Load("drone", (visit,), number)))
        fleet = problem.operation.fleet_after(fleet, flights[-1:])
    return tuple(flights)


def _deliveries(instance: Instance, cargo: tuple[tuple[int, int], ...]) -> tuple[Delivery, ...]:
    return tuple(Delivery(instance.requests[order].order_id, units) for order, units in cargo)
