"""A day in progress, light enough to copy for every sampled future."""

import math
from dataclasses import dataclass, field
from heapq import heapreplace
from typing import NamedTuple

from planner.dispatch.lookahead.drive import Drive
from planner.dispatch.lookahead.driving import plan_drives
from planner.dispatch.lookahead.flying import Hangar, flight_load, sites_to_drive
from planner.dispatch.lookahead.outlook import Outlook
from planner.dispatch.lookahead.tables import Job, Tables, by_rank
from planner.dispatch.lookahead.tours import Sites
from planner.dispatch.policy import Situation
from planner.domain.plan import Vehicle


class Departure(NamedTuple):
    vehicle: Vehicle
    start: float
    sites: Sites
    jobs: list[Job]


@dataclass(slots=True)
class State:
    """Always holds a way to finish the known jobs: `drives`, and flights to the other sites."""

    tables: Tables
    outlook: Outlook
    now: float
    decided_at: float  # at fixed moments, a car that has to go leaves then, and not at the last
    jobs: list[Job]  # waiting, by rank
    cars: list[float]  # when each is free, as a heap
    hangar: Hangar
    cost: float = 0.0
    lateness: float = 0.0
    overtime: float = 0.0
    forced: int = 0  # sites with a job that cannot fly
    driven: int = 0  # those, and the ones that the drones cannot manage
    drives: list[Drive] = field(default_factory=list)
    grounded_until: float = 0.0  # by choice, unless something changes first
    late_by_order: dict[str, float] = field(default_factory=dict)
    departures: list[Departure] | None = None  # noted only where someone will read them

    @classmethod
    def of(cls, situation: Situation, tables: Tables, outlook: Outlook) -> "State":
        fleet, minute = situation.fleet, situation.minute
        jobs = sorted((job for item in situation.waiting for job in tables.jobs(item)), key=by_rank)
        drones, batteries = (sorted(free) or [math.inf] for free in (fleet.drones, fleet.batteries))
        hangar = Hangar(tables, situation.no_fly, drones, batteries)
        state = cls(tables, outlook, minute, minute, jobs, sorted(fleet.cars), hangar)
        state.replan()
        return state

    def copy(self) -> "State":
        return State(
            self.tables,
            self.outlook,
            self.now,
            self.decided_at,
            self.jobs[:],
            self.cars[:],
            self.hangar.copy(),
            self.cost,
            self.lateness,
            self.overtime,
            self.forced,
            self.driven,
            self.drives,
            self.grounded_until,
            self.late_by_order.copy(),
        )

    @property
    def delay(self) -> float:
        return self.lateness + self.overtime

    @property
    def first_car_start(self) -> float:
        if self.tables.is_continuous:
            return max(self.cars[0], self.now)
        return max(self.cars[0], self.decided_at, self.tables.last_moment_by(self.now))

    def replan(self) -> None:
        forced = 0
        for job in self.jobs:
            if not job.can_fly:
                forced |= job.bit
        self.forced, self.grounded_until = forced, 0.0
        self.driven = driven = sites_to_drive(self.hangar, self.jobs, forced, self.now)
        by_car = [job for job in self.jobs if job.bit & driven]
        self.drives = plan_drives(self.tables, by_car, self.cars, self.first_car_start)

    def fly(self, site: int) -> None:
        tables, now = self.tables, self.now
        load, self.jobs = flight_load(tables, self.jobs, site)
        self.cost += tables.flight_cost[site]
        if now > load[0].fly_by:
            for job in load:
                self._note_late(job, now + tables.flight_arrival[site])
            self._work_until(now + tables.flight_minutes[site], self.hangar.drones[0])
        self.hangar.launch(site, now)
        if self.departures is not None:
            self.departures.append(Departure("drone", now, (site,), load))

    def drive(self, drive: Drive, start: float) -> None:
        tour = drive.tour
        arrivals = dict(tour.arrivals)
        for job in drive.jobs:
            self.jobs.remove(job)
            if start + arrivals[job.site] > job.due:
                self._note_late(job, start + arrivals[job.site])
        self.cost += tour.cost
        if self.departures is not None:
            self.departures.append(Departure("car", start, tour.sites, drive.jobs))
        self._work_until(start + tour.minutes, heapreplace(self.cars, start + tour.minutes))

    def _note_late(self, job: Job, arrival: float) -> None:
        """An order in parts is only as late as its last part."""
        if (more := arrival - job.due - self.late_by_order.get(job.order_id, 0.0)) > 0:
            self.late_by_order[job.order_id] = arrival - job.due
            self.lateness += more

    def _work_until(self, end: float, last_end: float) -> None:
        self.overtime += max(0.0, end - max(last_end, self.tables.closing))
