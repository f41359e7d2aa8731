"""Why an order goes or waits, in a pharmacist's words."""

from collections.abc import Iterable

from planner.domain.operation import Operation
from planner.domain.orders import Request
from planner.domain.plan import Trip
from planner.language import Message


def goes(request: Request, trips: Iterable[Trip], operation: Operation, why: Message) -> Message:
    """Such as "goes by car at 14:31: it cannot wait for 15:31"."""
    carrying = [
        trip
        for trip in trips
        if any(delivery.order_id == request.order_id for delivery in trip.deliveries)
    ]
    time = operation.settings.day.clock(min(trip.start for trip in carrying))
    if len(carrying) > 1:
        return Message(
            "goes in {count} loads from {time}: {why}", count=len(carrying), time=time, why=why
        )
    if carrying[0].vehicle == "drone":
        return Message("goes by drone at {time}: {why}", time=time, why=why)
    return Message("goes by car at {time}: {why}", time=time, why=why)


def can_wait(request: Request, departure: float, operation: Operation) -> Message:
    clock = operation.settings.day.clock
    return Message(
        "waits: can still arrive by {due} from the {departure} departure",
        due=clock(request.due),
        departure=clock(departure),
    )
