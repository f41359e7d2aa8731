"""Looks for an order in which one kind of vehicle gets its loads away with no delay."""

from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from operator import le

from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.no_fly import first_clear_start
from planner.routing.milp.mode import Mode
from planner.routing.schedule import Load

MOST_STEPS = 20_000

Minutes = tuple[float, ...]  # from which vehicles or batteries are free, in order


class TooManyStepsError(Exception):
    """The search neither found an order nor ruled one out."""


@dataclass(frozen=True, order=True)
class Job:
    latest: float  # start
    ready: float
    minutes: float
    recharge: float
    key: int


def job_of(mode: Mode, key: int, load: Load) -> Job:
    operation, sites = mode.problem.operation, [site for site, _deliveries in load.visits]
    arrivals = dict(zip(sites, operation.arrival_minutes(mode.vehicle, sites), strict=True))
    minutes = operation.trip_minutes(mode.vehicle, sites)
    requests = [mode.problem.request_by_id[d.order_id] for _site, ds in load.visits for d in ds]
    latest = min(mode.closing_minute - minutes, *(r.due - arrivals[r.site] for r in requests))
    ready = max(request.release for request in requests)
    return Job(latest + TOLERANCE_MINUTES, ready, minutes, mode.recharge_minutes(sites[0]), key)


def jobs_of(mode: Mode, loads: Mapping[int, Load]) -> list[Job]:
    """The most pressing first."""
    return sorted(
        job_of(mode, k, load) for k, load in loads.items() if load.vehicle == mode.vehicle
    )


def punctual_order(mode: Mode, jobs: list[Job]) -> list[Job] | None:
    """None when there is no such order. Raises `TooManyStepsError`."""
    vehicles = tuple(sorted(mode.free_minutes))
    batteries = tuple(sorted(mode.problem.fleet.batteries)) if mode.vehicle == "drone" else vehicles
    return _Search(mode).order(tuple(jobs), vehicles, batteries)


def smallest_clash(mode: Mode, jobs: list[Job]) -> list[Job]:
    """Of jobs that have no punctual order, as few as still have none."""
    for job in sorted(jobs, key=lambda job: job.minutes):
        fewer = [other for other in jobs if other != job]
        with suppress(TooManyStepsError):
            jobs = fewer if punctual_order(mode, fewer) is None else jobs
    return jobs


class _Search:
    def __init__(self, mode: Mode) -> None:
        self._no_fly = mode.problem.no_fly if mode.vehicle == "drone" else ()
        self._dead_ends: dict[frozenset[int], list[Minutes]] = defaultdict(list)
        self._steps = 0

    def order(
        self, jobs: tuple[Job, ...], vehicles: Minutes, batteries: Minutes
    ) -> list[Job] | None:
        if not jobs:
            return []
        free = max(vehicles[0], batteries[0])
        starts = [first_clear_start(max(free, j.ready), j.minutes, self._no_fly) for j in jobs]
        if any(start > job.latest for start, job in zip(starts, jobs, strict=True)):
            return None
        state, dead_ends = vehicles + batteries, self._dead_ends[frozenset(j.key for j in jobs)]
        if any(all(map(le, dead_end, state)) for dead_end in dead_ends):
            return None
        self._steps += 1
        if self._steps > MOST_STEPS:
            raise TooManyStepsError
        tried: dict[tuple[float, float], float] = {}
        for position, (job, start) in enumerate(zip(jobs, starts, strict=True)):
            # A more pressing job of the same length that can start as soon may as well go first.
            if start >= tried.get((job.minutes, job.recharge), start + 1):
                continue
            tried[job.minutes, job.recharge], end = start, start + job.minutes
            rest = self.order(
                jobs[:position] + jobs[position + 1 :],
                tuple(sorted((*vehicles[1:], end))),
                tuple(sorted((*batteries[1:], end + job.recharge))),
            )
            if rest is not None:
                return [job, *rest]
        dead_ends.append(state)
        return None
