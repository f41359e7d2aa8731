"""Why the look-ahead sends an order or keeps it waiting, in a pharmacist's words."""

from collections.abc import Sequence

from planner.dispatch.lookahead.base_rule import finished
from planner.dispatch.lookahead.choices import Choices
from planner.dispatch.lookahead.flying import flights_needed
from planner.dispatch.lookahead.state import Departure, State
from planner.dispatch.reasons import can_wait, goes
from planner.dispatch.stepping import left_after
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.operation import Operation
from planner.domain.orders import Request
from planner.domain.plan import Plan
from planner.language import Euros, Message

# The amounts are means over sampled days, so cents would claim too much.
EURO_DECIMALS = 1


def all_go(
    waiting: Sequence[Request], trips: Plan, operation: Operation, why: Message
) -> dict[str, Message]:
    """For the orders that the trips deliver in full."""
    left = {request.order_id for request in left_after(waiting, trips)}
    gone = (request for request in waiting if request.order_id not in left)
    return {request.order_id: goes(request, trips, operation, why) for request in gone}


def weighed(waiting: Sequence[Request], trips: Plan, choices: Choices) -> dict[str, Message]:
    state, extra_costs = choices.state, choices.extra_costs
    later = finished(state).departures or ()
    operation = state.tables.operation
    left = {request.order_id: request for request in left_after(waiting, trips)}
    last_departures = {job.order_id: item for item in later for job in item.jobs}
    result = {}
    for request in waiting:
        site = operation.network.index[request.site]
        if (rest := left.get(request.order_id)) is None:
            why = _why_it_goes(request, trips, extra_costs.get(site))
            result[request.order_id] = goes(request, trips, operation, why)
            continue
        departure = last_departures[request.order_id]
        extra = extra_costs.get(site, _estimated_extra_cost(state, site, departure))
        reason = _why_it_waits(request, departure, state, extra)
        if rest.units < request.units:
            reason = Message(
                "{sent} of {units} units go now; the rest {waits}",
                sent=request.units - rest.units,
                units=request.units,
                waits=reason,
            )
        result[request.order_id] = reason
    return result


def _why_it_goes(request: Request, trips: Plan, extra_cost: float | None) -> Message:
    driven = (item for trip in trips if trip.vehicle == "car" for item in trip.deliveries)
    if all(delivery.order_id != request.order_id for delivery in driven):
        return Message("of the orders that can fly, it makes the best use of this flight")
    if extra_cost is None:
        return Message("the car has to leave now, and this home is best served on that trip")
    if (saving := round(-extra_cost, EURO_DECIMALS)) > 0:
        return Message("waiting costs about {amount} more than sending now", amount=Euros(saving))
    return Message("waiting would save next to nothing")


def _why_it_waits(request: Request, departure: Departure, state: State, extra: float) -> Message:
    operation = state.tables.operation
    stop = departure.sites.index(operation.network.index[request.site])
    names = [state.tables.names[site] for site in departure.sites]
    if departure.start + operation.arrival_minutes(departure.vehicle, names)[stop] > (
        request.due + TOLERANCE_MINUTES
    ):
        return Message(
            "waits for the {departure} departure, late: no plan was found with less delay",
            departure=operation.settings.day.clock(departure.start),
        )
    waits = can_wait(request, departure.start, operation)
    if (amount := round(extra, EURO_DECIMALS)) <= 0:
        return waits
    return Message(
        "{waits}, and sending now costs about {amount} more than waiting",
        waits=waits,
        amount=Euros(amount),
    )


def _estimated_extra_cost(state: State, site: int, departure: Departure) -> float:
    """A car trip for this site alone, less what the site is expected to cost by its departure."""
    tables = state.tables
    if departure.vehicle == "drone":
        flights = flights_needed(tables, state.jobs)[site]
        return tables.round_trip_cost[site] - flights * tables.flight_cost[site]
    others = sum(1 << other for other in departure.sites if other != site)
    known = tables.tours.detour(others, site)
    hoped = state.outlook.later_detour(state.now, others, site)
    share = min(1, (departure.start - state.now) / tables.lead_time_minutes)
    return tables.round_trip_cost[site] - known + max(share, 0) * (known - hoped)
