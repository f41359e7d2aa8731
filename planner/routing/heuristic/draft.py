"""A plan in the making, from which orders are taken and to which they are given back."""

from collections.abc import Iterable, Sequence, Set
from functools import cached_property
from itertools import chain
from random import Random

from planner.domain.operation import Visit
from planner.domain.plan import Delivery, Plan
from planner.routing.heuristic.car_places import CarPlace
from planner.routing.heuristic.cars import CarDay, CarStop, CarTrip
from planner.routing.heuristic.flights import Flight, Queue
from planner.routing.heuristic.tables import Parcel, Tables
from planner.routing.schedule import Load, schedule

PORTIONED_SHARE = 0.3


class Draft:
    def __init__(self, tables: Tables, cars: Sequence[CarDay], queue: Queue) -> None:
        self.tables, self.cars, self.queue = tables, cars, queue

    @classmethod
    def of(
        cls, tables: Tables, trips: Iterable[Iterable[CarTrip]], flights: Iterable[Flight]
    ) -> "Draft":
        """From each car's trips, and the flights in the order of their starts."""
        days = zip(tables.problem.fleet.cars, trips, strict=True)
        cars = [CarDay(tables, free, tuple(own)) for free, own in days]
        return cls(tables, cars, Queue(tables, tuple(flights)))

    @classmethod
    def from_plan(cls, tables: Tables, plan: Plan) -> "Draft":
        order_of = {item.order_id: order for order, item in enumerate(tables.problem.requests)}
        trips: list[list[CarTrip]] = [[] for _car in tables.problem.fleet.cars]
        flights = []
        for trip in sorted(plan, key=lambda trip: trip.start):
            loads = (
                tuple((order_of[item.order_id], item.units) for item in stop.deliveries)
                for stop in trip.stops
            )
            stops = tuple((tables.site[parcels[0][0]], parcels) for parcels in loads)
            if trip.vehicle == "car":
                trips[trip.number - 1].append(CarTrip(tables, stops))
            else:
                flights.append(Flight(tables, stops[0][1]))
        return cls.of(tables, trips, flights)

    def plan(self) -> Plan:
        drives = (
            Load("car", tuple(map(self._visit, trip.stops)), number)
            for number, car in enumerate(self.cars, 1)
            for trip in car.trips
        )
        flights = (
            Load("drone", (self._visit((flight.site, flight.parcels)),))
            for flight in self.queue.flights
        )
        return schedule(self.tables.problem, chain(drives, flights))

    @property
    def trips(self) -> list[CarTrip]:
        return [trip for car in self.cars for trip in car.trips]

    @cached_property
    def cost(self) -> float:
        return self.queue.cost + sum([car.cost for car in self.cars])

    @cached_property
    def delay(self) -> float:
        by_parcel = self.queue.delay + sum([car.delay for car in self.cars])
        if by_parcel > 0 and any(self.tables.can_divide):
            return by_parcel - self._lateness_counted_again()
        return by_parcel

    @cached_property
    def score(self) -> float:
        return self.cost + self.tables.delay_weight * self.delay

    def without(self, orders: Set[int]) -> "Draft":
        cars = [car.without(self.tables, orders) for car in self.cars]
        return Draft(self.tables, cars, self.queue.without(orders))

    def with_order(self, order: int, flight_price: float, tops_up: bool, rng: Random) -> "Draft":
        """With the order wherever it adds least. `tops_up` lets parts fill the cars' spare room."""
        draft = self
        for units in _portions(self.tables, order, rng):
            draft = draft._with_units(order, units, flight_price, tops_up, rng)
        return draft

    def _with_units(
        self, order: int, units: int, flight_price: float, tops_up: bool, rng: Random
    ) -> "Draft":
        tables, cars = self.tables, list(self.cars)
        while units:
            place = CarPlace(tables, cars, order, units, tops_up, rng)
            if tables.can_fly_units(order, units) and place.score > 0:
                queue = self.queue.with_order(order, units, place.score, flight_price, rng)
                if queue is not None:
                    return Draft(tables, cars, queue)
            number, cars[number], taken = place.taken()
            units -= taken
        return Draft(tables, cars, self.queue)

    def _lateness_counted_again(self) -> float:
        """An order in parts is only as late as its last part."""
        lateness: dict[int, list[float]] = {}
        for order, arrival in chain(self.queue.arrivals(), *(car.arrivals() for car in self.cars)):
            if late := self.tables.minutes_over(arrival, self.tables.due[order]):
                lateness.setdefault(order, []).append(late)
        return sum([sum(parts) - max(parts) for parts in lateness.values()])

    def _visit(self, stop: CarStop) -> Visit:
        site, parcels = stop
        requests = self.tables.problem.requests
        deliveries = (Delivery(requests[order].order_id, units) for order, units in _sums(parcels))
        return self.tables.names[site], tuple(deliveries)


def _portions(tables: Tables, order: int, rng: Random) -> tuple[int, ...]:
    """Now and then a large order is placed in two goes, which leaves room beside each part."""
    units = tables.units[order]
    is_large = tables.can_divide[order] and 2 * units > tables.car_capacity and units > 1
    if not is_large or rng.random() > PORTIONED_SHARE:
        return (units,)
    first = rng.choice((rng.randrange(1, units), min(tables.payload, units - 1)))
    return first, units - first


def _sums(parcels: Iterable[Parcel]) -> list[Parcel]:
    units_of: dict[int, int] = {}
    for order, units in parcels:
        units_of[order] = units_of.get(order, 0) + units
    return sorted(units_of.items())
