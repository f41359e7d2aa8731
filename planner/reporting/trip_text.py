"""Trips in words, the same on the map, the timeline and the tables."""

from collections import Counter

from planner.domain.plan import Plan, Trip
from planner.domain.settings import Settings
from planner.language import _
from planner.reporting.style import vehicle_name


def trip_names(trips: Plan) -> list[str]:
    """Car trips and flights are each counted from 1, in the plan's order."""
    templates = {"car": _("Car trip {number}"), "drone": _("Flight {number}")}
    counts: Counter[str] = Counter()
    names = []
    for trip in trips:
        counts[trip.vehicle] += 1
        names.append(templates[trip.vehicle].format(number=counts[trip.vehicle]))
    return names


def vehicle_of(trip: Trip, settings: Settings) -> str:
    count = settings.car.count if trip.vehicle == "car" else settings.drone.count
    return vehicle_name(trip.vehicle, trip.number, count)


def stop_lines(trip: Trip, settings: Settings) -> list[str]:
    return [f"{stop.site} {settings.day.clock(stop.arrival)}" for stop in trip.stops]
