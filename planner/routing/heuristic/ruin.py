"""Takes related orders out of a draft and puts them back, after Christiaens and Vanden Berghe."""

from collections.abc import Callable
from random import Random

from planner.routing.heuristic.deadline import Deadline
from planner.routing.heuristic.draft import Draft
from planner.routing.heuristic.tables import Tables

MOST_ORDERS_TAKEN = 14
MOST_FLIGHTS_TAKEN = 4
LONGEST_STRING = 6  # of stops in a row


class Rebuilder:
    def __init__(self, tables: Tables, rng: Random) -> None:
        self.tables, self.rng = tables, rng
        legs = tables.leg_minutes
        self.nearest = [
            sorted(tables.sites, key=lambda other: legs[site][other] + legs[other][site])
            for site in range(len(legs))
        ]
        self.ruins = (self._nearby, self._strings, self._strings, self._whole_trip, self._scattered)

    def neighbour(self, draft: Draft) -> Draft:
        rng = self.rng
        count = rng.randint(1, min(MOST_ORDERS_TAKEN, len(self.tables.orders)))
        seed = rng.choice(self.tables.orders)
        orders = rng.choice(self.ruins)(draft, seed, count) or {seed}
        if draft.queue.flights and rng.random() < 0.6:
            orders |= self._flights(draft, rng.choice(sorted(orders)))
        return self._rebuilt(draft.without(orders), sorted(orders))

    def from_nothing(self, deadline: Deadline) -> Draft | None:
        """None when time runs out first."""
        draft = Draft.of(self.tables, [[] for _car in self.tables.problem.fleet.cars], [])
        orders = self._in_turn(list(self.tables.orders))
        for first in range(0, len(orders), MOST_ORDERS_TAKEN):
            if deadline.has_passed:
                return None
            draft = self._rebuilt(draft, orders[first : first + MOST_ORDERS_TAKEN])
        return draft

    def _rebuilt(self, draft: Draft, orders: list[int]) -> Draft:
        """With the orders added one by one, each where it adds least."""
        tables, rng = self.tables, self.rng
        # A price on flights keeps scarce ones for the orders that save the most driving.
        price = 0.0 if rng.random() < 0.5 else tables.euro_scale * rng.random() ** 3
        tops_up = rng.random() < 0.5
        flown: dict[int, set[int]] = {}
        for order in self._in_turn(orders):
            before, site = draft.queue, tables.site[order]
            draft = draft.with_order(order, price, tops_up, rng)
            if draft.queue is not before:
                flown.setdefault(site, set()).add(order)
            elif site in flown:
                # A car now stops there anyway, so these flights may be wasted.
                draft = draft.without(flown[site])
                for other in sorted(flown.pop(site)):
                    draft = draft.with_order(other, price, tops_up, rng)
        return draft

    def _in_turn(self, orders: list[int]) -> list[int]:
        tables, rng = self.tables, self.rng
        site_turn = {tables.site[order]: rng.random() for order in orders}
        keys: tuple[Callable[[int], float], ...] = (
            lambda order: 0,
            lambda order: site_turn[tables.site[order]],
            lambda order: -tables.units[order],
            lambda order: -tables.leg_minutes[0][tables.site[order]],
            lambda order: tables.due[order],
            lambda order: -tables.release[order],
        )
        rng.shuffle(orders)
        orders.sort(key=rng.choice(keys))
        if rng.random() < 0.7:
            orders.sort(key=tables.can_fly.__getitem__)
        return orders

    def _nearby(self, draft: Draft, seed: int, count: int) -> set[int]:
        tables, orders = self.tables, set[int]()
        any_time = self.rng.random() < 0.5
        for site in self.nearest[tables.site[seed]]:
            here = [o for o in tables.orders_at[site] if any_time or self._overlap(o, seed)]
            orders.update(self._some(here))
            if len(orders) >= count:
                break
        return orders

    def _strings(self, draft: Draft, seed: int, count: int) -> set[int]:
        """Stops in a row, from each of the trips that pass nearest."""
        rng, trips, orders = self.rng, draft.trips, set[int]()
        rng.shuffle(trips)
        for site in self.nearest[self.tables.site[seed]]:
            for trip in [trip for trip in trips if site in trip.sites]:
                length = rng.randint(1, min(LONGEST_STRING, len(trip.stops), count))
                first = max(0, trip.sites.index(site) - rng.randrange(length))
                stops = trip.stops[first : first + length]
                orders.update(self._some([order for _, items in stops for order, _ in items]))
                trips.remove(trip)
                if len(orders) >= count or not trips:
                    return orders
        return orders

    def _whole_trip(self, draft: Draft, seed: int, count: int) -> set[int]:
        trips = [trip for trip in draft.trips if len(trip.orders) <= 2 * MOST_ORDERS_TAKEN]
        if not trips:
            return self._nearby(draft, seed, count)
        orders = self.rng.choice(trips).orders
        return {*orders, *self._nearby(draft, self.rng.choice(orders), count // 2)}

    def _scattered(self, draft: Draft, seed: int, count: int) -> set[int]:
        return set(self.rng.sample(self.tables.orders, (count + 1) // 2))

    def _flights(self, draft: Draft, seed: int) -> set[int]:
        """Flights that may stand in the way of the seed's."""
        flights = [
            flight for flight in draft.queue.flights if self._overlap(flight.parcels[0][0], seed)
        ]
        chosen = self.rng.sample(
            flights, min(len(flights), self.rng.randint(1, MOST_FLIGHTS_TAKEN))
        )
        return {order for flight in chosen for order, _units in flight.parcels}

    def _overlap(self, first: int, second: int) -> bool:
        release, due = self.tables.release, self.tables.due
        return release[first] <= due[second] and release[second] <= due[first]

    def _some(self, orders: list[int]) -> list[int]:
        """All of them, unless they are too many to put back quickly."""
        most = 2 * MOST_ORDERS_TAKEN
        return orders if len(orders) <= most else self.rng.sample(orders, most)
