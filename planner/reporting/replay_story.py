"""What the demo says: the setting, which day to show, and a line for each thing that happens."""

from collections.abc import Iterator
from datetime import date
from statistics import median

from planner.dispatch.results import DayResult, Run
from planner.domain.measures import Measures
from planner.domain.operation import Operation, sites_of
from planner.language import _, ngettext, number
from planner.reporting.setting_text import value_text

MOST_HOMES_NAMED = 3


def setting_sentence(run: Run) -> str:
    homes, drone = len(run.case.network.customers), run.case.settings.drone
    return ngettext(
        "A pharmacy serves {homes} care home, with about {orders} orders a day, as a rule due "
        "within {hours} h. A drone can spare the car some trips, but carries only {payload} units "
        "and must recharge. The planner decides what flies, what is driven and what waits.",
        "A pharmacy serves {homes} care homes, with about {orders} orders a day, as a rule due "
        "within {hours} h. A drone can spare the car some trips, but carries only {payload} units "
        "and must recharge. The planner decides what flies, what is driven and what waits.",
        homes,
    ).format(
        homes=number(homes),
        orders=number(run.totals.orders / len(run.days)),
        hours=value_text(round(run.case.settings.day.lead_time_minutes / 60, 1)),
        payload=number(drone.capacity_units),
    )


def typical_day(run: Run, car_only: Run) -> date:
    """Of the busier days with a flight, the one whose saving is nearest to that of all days."""
    before = {day.date: day.measures for day in car_only.days}
    days = [day for day in run.days if day.date in before]
    usual_orders = median(day.measures.orders for day in days)
    overall = _cost_ratio(run.totals, car_only.totals)

    def oddness(day: DayResult) -> tuple[bool, bool, float]:
        sums = day.measures
        distance = abs(_cost_ratio(sums, before[day.date]) - overall)
        return not sums.drone_trips, sums.orders < usual_orders, distance

    return min(days, key=oddness).date


def story_of(operation: Operation, day: DayResult) -> list[tuple[float, str]]:
    """By minute. Of lines at the same minute, the weightiest comes last."""
    clock = operation.settings.day.clock
    lines = [*_orders(operation, day), *_grounding(operation, day), *_departures(day), *_late(day)]
    lines.sort(key=lambda line: line[0])
    return [(minute, f"{clock(minute)} · {text}") for minute, text in lines]


def _cost_ratio(plan: Measures, before: Measures) -> float:
    return plan.cost / before.cost if before.cost else 1.0


def _orders(operation: Operation, day: DayResult) -> Iterator[tuple[float, str]]:
    for request in (outcome.request for outcome in day.outcomes):
        text = ngettext(
            "{home} orders {units} unit, due by {due}.",
            "{home} orders {units} units, due by {due}.",
            request.units,
        )
        due = operation.settings.day.clock(request.due)
        yield request.release, text.format(home=request.site, units=number(request.units), due=due)


def _grounding(operation: Operation, day: DayResult) -> Iterator[tuple[float, str]]:
    for first, _until in day.no_fly if operation.settings.drone.count else ():
        yield max(0.0, first), _("A no-fly period begins: the drone stays home.")


def _departures(day: DayResult) -> Iterator[tuple[float, str]]:
    for trip in day.trips:
        homes = sites_of(trip)
        if trip.vehicle == "drone":
            text = _("The drone is loaded for {homes}.")
        elif len(homes) <= MOST_HOMES_NAMED:
            text = _("The car is loaded for {homes}.")
        else:
            text = _("The car is loaded for a round of {count} homes.")
        yield trip.start, text.format(homes=", ".join(homes), count=number(len(homes)))


def _late(day: DayResult) -> Iterator[tuple[float, str]]:
    for outcome in day.outcomes:
        if outcome.minutes_late:
            text = _("{home} gets an order {minutes} min late.").format(
                home=outcome.request.site, minutes=number(max(1, outcome.minutes_late))
            )
            yield outcome.delivered, text
