"""Sampled futures, and what they say a stop at each site will cost the car later."""

from collections import Counter
from datetime import date
from functools import lru_cache
from random import Random
from statistics import fmean

from planner.demand.model import DemandModel
from planner.dispatch.lookahead.tables import Job, Tables
from planner.dispatch.policy import Context
from planner.dispatch.stepping import next_decision_minute
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request

Arrival = tuple[float, Job]  # with the minute of the first decision that sees it

SAMPLED_ORDERS_FOR_DETOURS = 2_000
SAMPLED_DAYS_FOR_DETOURS = range(8, 129)
DAYS_TO_COUNT_ORDERS = 8
MINUTES_PER_STRETCH = 30
CACHED_DETOURS = 20_000
# An order that needs more flights than this is likely to go by car, though it may be split.
MOST_LIKELY_FLIGHTS = 5


class Outlook:
    """The same futures serve all decisions on a weekday, so that they do not contradict."""

    def __init__(self, context: Context, tables: Tables, model: DemandModel, day: date) -> None:
        self._context, self._tables, self._model, self._day = context, tables, model, day
        self._days: dict[int, list[tuple[float, Arrival]]] = {}
        self.expected_orders = model.expected_orders(day)
        self._forced_sites = lru_cache(None)(self._count_forced_sites)
        self._detour = lru_cache(CACHED_DETOURS)(self._mean_detour)

    def future(self, number: int, minute: float) -> list[Arrival]:
        """The orders that come after the minute on one sampled day."""
        if number not in self._days:
            self._days[number] = self._draw(number)
        return [arrival for release, arrival in self._days[number] if release > minute]

    def orders_after(self, minute: float) -> float:
        """About how many are still to come."""
        return fmean(len(self.future(number, minute)) for number in range(DAYS_TO_COUNT_ORDERS))

    def later_detour(self, minute: float, driven: int, site: int) -> float:
        """What the site will add to the driven ones and those that orders to come will force."""
        return self._detour(minute // MINUTES_PER_STRETCH, driven, site)

    def _draw(self, number: int) -> list[tuple[float, Arrival]]:
        seed = self._context.operation.settings.dispatch.seed
        rng = Random(f"future {seed} {self._day.weekday()} {number}")
        arrivals = [
            (request.release, (self._first_seen(request), job))
            for request in self._model.draw_day(self._day, rng)
            for job in self._tables.jobs(request)
        ]
        return sorted(arrivals, key=lambda arrival: arrival[1][0])

    def _first_seen(self, request: Request) -> float:
        just_before = request.release - TOLERANCE_MINUTES
        return next_decision_minute(self._context, just_before, None, [request]) or request.release

    def _count_forced_sites(self, stretch: float) -> Counter[int]:
        minute = (stretch + 0.5) * MINUTES_PER_STRETCH
        until = minute + self._context.operation.settings.day.lead_time_minutes
        wanted = round(SAMPLED_ORDERS_FOR_DETOURS / max(self.expected_orders, 1))
        day_count = min(max(wanted, SAMPLED_DAYS_FOR_DETOURS[0]), SAMPLED_DAYS_FOR_DETOURS[-1])
        most_units = MOST_LIKELY_FLIGHTS * self._tables.payload
        return Counter(
            sum(
                {
                    job.bit
                    for seen, job in self.future(number, minute)
                    if seen < until and (job.units > most_units or not job.can_fly)
                }
            )
            for number in range(day_count)
        )

    def _mean_detour(self, stretch: float, driven: int, site: int) -> float:
        forced, detour = self._forced_sites(stretch), self._tables.tours.detour
        total = sum(count * detour(driven | sites, site) for sites, count in forced.items())
        return total / forced.total()
