"""Every plan of a tiny problem in which orders travel whole. It shares nothing with solvers."""

import math
from itertools import permutations, product


def best_by_brute_force(problem):
    """The least delay and cost, in the order in which the problem minimises them."""
    requests = problem.requests
    keys = []
    for flown in subsets(requests):
        driven = tuple(request for request in requests if request not in flown)
        by_drone = _best(problem, _fly, flown, problem.fleet.drones, problem.fleet.batteries, 0)
        by_car = (
            _best(problem, _drive, driven, problem.fleet.cars)
            if by_drone[0] < math.inf
            else by_drone
        )
        keys.append((by_car[0] + by_drone[0], by_car[1] + by_drone[1]))
    return min(keys, key=lambda key: _rank(problem, key))


def subsets(items):
    return [
        tuple(item for position, item in enumerate(items) if mask >> position & 1)
        for mask in range(2 ** len(items))
    ]


def _rank(problem, key):
    delay, cost = round(key[0], 6), round(key[1], 8)
    return (cost, delay) if problem.cost_first else (delay, cost)


def _best(problem, first_trips, rest, *state):
    if not rest:
        return 0.0, 0.0
    keys = [(math.inf, math.inf)]
    for load in subsets(rest)[1:]:
        left = tuple(request for request in rest if request not in load)
        for delay, cost, *after in first_trips(problem, load, *state):
            more_delay, more_cost = _best(problem, first_trips, left, *after)
            keys.append((delay + more_delay, cost + more_cost))
    return min(keys, key=lambda key: _rank(problem, key))


def _replaced(times, position, minute):
    return (*times[:position], minute, *times[position + 1 :])


def _drive(problem, load, cars):
    network, settings = problem.operation.network, problem.operation.settings
    day = settings.day
    if sum(request.units for request in load) > settings.car.capacity_units:
        return
    for car, free in enumerate(cars):
        for route in permutations({request.site for request in load}):
            start = max(free, *(request.release for request in load))
            minute, place, driving, delay = start + day.loading_minutes, "Pharmacy", 0, 0
            for site in route:
                driving += network.road_minutes(place, site)
                minute += network.road_minutes(place, site)
                delay += sum(max(0, minute - item.due) for item in load if item.site == site)
                minute, place = minute + day.service_minutes, site
            way_home = network.road_minutes(place, "Pharmacy")
            end = minute + way_home
            cost = (driving + way_home) * settings.car.cost_per_minute
            cost += (end - start) * day.staff_cost_per_hour / 60
            delay += max(0, end - max(free, day.closing_minute))
            yield delay, cost, _replaced(cars, car, end)


def _fly(problem, load, drones, batteries, flights):
    day, drone = problem.operation.settings.day, problem.operation.settings.drone
    one_way = problem.operation.network.site(load[0].site).drone_minutes
    if (
        one_way is None
        or 2 * one_way > drone.endurance_minutes
        or flights == problem.max_flights
        or len({request.site for request in load}) > 1
        or sum(request.units for request in load) > drone.capacity_units
        or (len(load) > 1 and not drone.combine_orders)
    ):
        return
    minutes = day.loading_minutes + 2 * one_way + day.service_minutes
    cost = 2 * one_way * drone.cost_per_minute + day.loading_minutes * day.staff_cost_per_hour / 60
    share = 2 * one_way / drone.endurance_minutes if drone.partial_recharge else 1
    for free, charged in product(set(drones), set(batteries)):
        start = max(free, charged, *(request.release for request in load))
        for first, last in problem.no_fly:
            start = last if start < last and start + minutes > first else start
        end = start + minutes
        delay = sum(max(0, start + day.loading_minutes + one_way - item.due) for item in load)
        delay += max(0, end - max(free, day.closing_minute))
        ready = _replaced(batteries, batteries.index(charged), end + share * drone.recharge_minutes)
        yield delay, cost, _replaced(drones, drones.index(free), end), ready, flights + 1
