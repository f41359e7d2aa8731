"""Each recorded step in one line, so that the pharmacist knows what an undo takes back."""

from planner.domain.orders import Order
from planner.language import _, short_date
from planner.live import actions
from planner.live.actions import Action
from planner.live.day import LiveDay, SentTrip
from planner.live.wording import phrases


def step_text(day: LiveDay, step: actions.Step) -> str:
    when = f"{step.at:%H:%M}"
    if step.at.date() != day.date:
        when = f"{short_date(step.at.date())} {when}"
    return f"{when} · {_action_text(day, step.action)}"


def order_text(order: Order) -> str:
    text = _("Order {order}: {home}, {units}")
    if order.urgent:
        text = _("Order {order}: {home}, {units}, urgent")
    return text.format(order=order.order_id, home=order.site, units=phrases.units_text(order.units))


def sent_text(day: LiveDay, sent: SentTrip) -> str:
    return _("Trip {trip} with {vehicle}, {start}–{back}").format(
        trip=sent.trip_id,
        vehicle=phrases.vehicle_text(sent.trip, day.operation.settings),
        start=day.clock(sent.trip.start),
        back=day.clock(sent.back),
    )


def _action_text(day: LiveDay, action: Action) -> str:
    match action:
        case actions.OrderEntered():
            return _("Entered. {order}.").format(order=order_text(action.order))
        case actions.OrderCorrected():
            return _("Corrected. {order}.").format(order=order_text(action.order))
        case actions.OrderClosed(delivered=True):
            return _("Order {order} was handed over without a trip.").format(order=action.order_id)
        case actions.OrderClosed():
            return _("Order {order} was cancelled.").format(order=action.order_id)
        case actions.Departed():
            return _departure_text(day, action.departure)
        case actions.Overridden(departures=()):
            text = _("You put {orders} first in line.")
            return text.format(orders=phrases.orders_text(action.order_ids))
        case actions.Overridden():
            return " ".join(_departure_text(day, departure) for departure in action.departures)
        case actions.Returned():
            text = _("Trip {trip} is back at {time}.")
            return text.format(trip=action.trip_id, time=f"{action.back_at:%H:%M}")
        case actions.Grounded(until=None):
            return _("Flights are allowed again.")
        case actions.Grounded():
            return _("Flights were stopped for the weather.")
        case actions.UseChanged():
            text = _("{item} is back in use.") if action.in_use else _("{item} is out of use.")
            return text.format(item=phrases.equipment_name(action.equipment, action.number))
    return _("The homes and settings were stored.")


def _departure_text(day: LiveDay, departure: actions.Departure) -> str:
    trip = departure.trip
    return _("Trip {trip}: {vehicle} left for {homes} with {orders}.").format(
        trip=departure.trip_id,
        vehicle=phrases.vehicle_text(trip, day.operation.settings),
        homes=phrases.homes_text(trip),
        orders=phrases.orders_text(phrases.order_ids_of(trip)),
    )
