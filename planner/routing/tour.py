"""The shortest car tour of all customers."""

from functools import lru_cache
from itertools import pairwise

from planner.domain.network import Matrix, Network

MOST_SITES_FOR_EXACT_TOUR = 12
ITERATIONS_FOR_LARGE_TOUR = 1_000


def shortest_tour(network: Network) -> list[str]:
    """The customers in driving order: exact for a small network, else PyVRP's best."""
    return [network.sites[site].name for site in _tour(network.car_minutes)]


@lru_cache(maxsize=32)
def _tour(minutes: Matrix) -> tuple[int, ...]:
    is_small = len(minutes) - 1 <= MOST_SITES_FOR_EXACT_TOUR
    return _held_karp(minutes) if is_small else _by_pyvrp(minutes)


def _held_karp(minutes: Matrix) -> tuple[int, ...]:
    customers = range(1, len(minutes))
    paths: dict[tuple[int, int], tuple[float, tuple[int, ...]]] = {(0, 0): (0.0, ())}
    for _length in customers:
        longer: dict[tuple[int, int], tuple[float, tuple[int, ...]]] = {}
        for (visited, last), (driven, path) in paths.items():
            for site in customers:
                if not visited >> site & 1:
                    key, total = (visited | 1 << site, site), driven + minutes[last][site]
                    if key not in longer or total < longer[key][0]:
                        longer[key] = (total, (*path, site))
        paths = longer
    return min((path for _driven, path in paths.values()), key=lambda path: _driven(minutes, path))


def _driven(minutes: Matrix, tour: tuple[int, ...]) -> float:
    return sum(minutes[a][b] for a, b in pairwise((0, *tour, 0)))


def _by_pyvrp(minutes: Matrix) -> tuple[int, ...]:
    import pyvrp
    from pyvrp.stop import MaxIterations

    model = pyvrp.Model()
    places = [model.add_location(0, 0) for _row in minutes]
    model.add_depot(places[0])
    model.add_vehicle_type()
    for place in places[1:]:
        model.add_client(place)
    for origin, row in zip(places, minutes, strict=True):
        for destination, leg in zip(places, row, strict=True):
            if origin is not destination:
                model.add_edge(origin, destination, distance=round(1000 * leg))
    best = model.solve(MaxIterations(ITERATIONS_FOR_LARGE_TOUR), seed=0, display=False).best
    return tuple(activity.idx + 1 for activity in best.routes()[0] if activity.is_client())
