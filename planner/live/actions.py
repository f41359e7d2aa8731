"""Everything that the pharmacist can record. The database is a log of these, as JSON."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, NaiveDatetime, TypeAdapter

from planner.domain.orders import Order
from planner.domain.plan import Trip, Vehicle
from planner.live.setup import Setup

Equipment = Literal["car", "drone", "battery"]
Way = Vehicle | Literal["quickest"]


class _Action(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class OrderEntered(_Action):
    kind: Literal["order"] = "order"
    order: Order


class OrderCorrected(_Action):
    kind: Literal["correction"] = "correction"
    order: Order


class OrderClosed(_Action):
    """It needs no trip any more. A delivered one stays in the history; a cancelled one does not."""

    kind: Literal["closure"] = "closure"
    order_id: str
    delivered: bool


class Departure(_Action):
    """A confirmed trip, with what is needed to read its minutes under any later settings."""

    trip_id: int
    trip: Trip
    opening_minute_of_day: int
    recharge_minutes: float


class Departed(_Action):
    kind: Literal["departure"] = "departure"
    departure: Departure


class Overridden(_Action):
    """These orders go as soon as they can in this way; what could leave at once has left."""

    kind: Literal["override"] = "override"
    order_ids: tuple[str, ...]
    way: Way
    departures: tuple[Departure, ...]


class Returned(_Action):
    kind: Literal["return"] = "return"
    trip_id: int
    back_at: NaiveDatetime  # in the future for a vehicle that is overdue


class Grounded(_Action):
    kind: Literal["grounding"] = "grounding"
    until: NaiveDatetime | None  # None lets the drones fly again


class UseChanged(_Action):
    kind: Literal["use"] = "use"
    equipment: Equipment
    number: int
    in_use: bool


class Undone(_Action):
    kind: Literal["undo"] = "undo"
    step_id: int


Action = (
    Setup
    | OrderEntered
    | OrderCorrected
    | OrderClosed
    | Departed
    | Overridden
    | Returned
    | Grounded
    | UseChanged
    | Undone
)
ACTION_JSON: TypeAdapter[Action] = TypeAdapter(Annotated[Action, Field(discriminator="kind")])


@dataclass(frozen=True)
class Step:
    """One row of the log."""

    step_id: int
    key: str  # the same click always brings the same key, so it is recorded once
    at: datetime  # on the pharmacy's clock
    action: Action


def departures_of(action: Action) -> tuple[Departure, ...]:
    if isinstance(action, Departed):
        return (action.departure,)
    return action.departures if isinstance(action, Overridden) else ()


def orders_named(action: Action) -> set[str]:
    match action:
        case OrderEntered() | OrderCorrected():
            return {action.order.order_id}
        case OrderClosed():
            return {action.order_id}
        case Overridden():
            return set(action.order_ids)
        case Departed():
            return {delivery.order_id for delivery in action.departure.trip.deliveries}
    return set()
