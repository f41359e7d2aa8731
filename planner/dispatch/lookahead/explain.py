"""Why the look-ahead sends an order or keeps it waiting, in a pharmacist's words."""

from collections.abc import Mapping, Sequence

from planner.dispatch.lookahead.state import Departure, State
from planner.dispatch.reasons import can_wait, goes
from planner.dispatch.stepping import left_after
from planner.domain.clock import TOLERANCE_MINUTES
from planner.domain.orders import Request
from planner.domain.plan import Plan
from planner.language import Euros, Message

# The amounts are means over sampled days, so cents would claim too much.
EURO_DECIMALS = 1


def reasons(
    waiting: Sequence[Request],
    trips: Plan,
    state: State,
    later: Sequence[Departure],
    extra_costs: Mapping[int, float],
) -> dict[str, Message]:
    """`state` is what remains after the trips, and `later` is how that would go as things stand."""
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
        extra = extra_costs.get(site, _estimated_extra_cost(state, site))
        reason = _why_it_waits(request, last_departures[request.order_id], state, extra)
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
    return Message("waiting would save nothing")


def _why_it_waits(request: Request, departure: Departure, state: State, extra: float) -> Message:
    operation = state.tables.operation
    stop = departure.sites.index(operation.network.index[request.site])
    names = [state.tables.names[site] for site in departure.sites]
    if departure.start + operation.arrival_minutes(departure.vehicle, names)[stop] > (
        request.due + TOLERANCE_MINUTES
    ):
        return Message(
            "waits for the {departure} departure and will be late: no plan was found with less "
            "delay",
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


def _estimated_extra_cost(state: State, site: int) -> float:
    """A car trip for this site alone, less what the site is expected to add to a later trip."""
    tables, bit = state.tables, 1 << site
    later = state.outlook.later_detour(state.now, state.driven & ~bit, site)
    if not state.driven & bit:
        later = tables.flight_cost[site] * sum(job.site == site for job in state.jobs)
    return tables.tours.along((site,)).cost - later
