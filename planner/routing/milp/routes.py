"""The site sequences that are worth choosing from."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import le

from planner.domain.operation import Operation
from planner.domain.plan import Vehicle

# How much it harms a site to be reached so many minutes after loading starts. It never falls
# as the minutes rise, and is None where the stop would be of no use.
Harm = Callable[[str, float], float | None]


@dataclass(frozen=True)
class Route:
    arrivals: dict[str, float]  # minutes from the start of loading, in the order of the stops
    minutes: float
    cost: float


@dataclass(frozen=True)
class _Path:
    arrivals: dict[str, float]
    harms: dict[str, float]
    minutes: float  # until the last arrival


def useful_routes(
    operation: Operation, vehicle: Vehicle, sites: Sequence[str], harm: Harm
) -> list[Route]:
    """Leaves out a sequence when another of the same sites is no longer and harms none more."""
    paths = list(_first_stops(operation, vehicle, sites, harm))
    routes: list[Route] = []
    while paths:
        routes += _closed(operation, vehicle, paths)
        paths = _one_stop_longer(operation, paths, sites, harm) if vehicle == "car" else []
    return routes


def _first_stops(
    operation: Operation, vehicle: Vehicle, sites: Sequence[str], harm: Harm
) -> Iterable[_Path]:
    for site in sites:
        minutes = operation.direct_minutes(vehicle, site)
        if (done := harm(site, minutes)) is not None:
            yield _Path({site: minutes}, {site: done}, minutes)


def _one_stop_longer(
    operation: Operation, paths: list[_Path], sites: Sequence[str], harm: Harm
) -> list[_Path]:
    service, rivals = operation.settings.day.service_minutes, defaultdict(list)
    for path in paths:
        last = next(reversed(path.arrivals))
        for site in (site for site in sites if site not in path.arrivals):
            minutes = path.minutes + service + operation.network.road_minutes(last, site)
            if (done := harm(site, minutes)) is not None:
                longer = _Path(path.arrivals | {site: minutes}, path.harms | {site: done}, minutes)
                rivals[frozenset(path.arrivals), site].append((minutes, longer))
    return [path for group in rivals.values() for _minutes, path in _undominated(group)]


def _closed(operation: Operation, vehicle: Vehicle, paths: list[_Path]) -> list[Route]:
    rivals = defaultdict(list)
    for path in paths:
        minutes = operation.trip_minutes(vehicle, list(path.arrivals))
        rivals[frozenset(path.arrivals)].append((minutes, path))
    return [
        Route(path.arrivals, minutes, operation.cost(vehicle, list(path.arrivals)))
        for group in rivals.values()
        for minutes, path in _undominated(group)
    ]


def _undominated(rivals: list[tuple[float, _Path]]) -> list[tuple[float, _Path]]:
    sites = list(rivals[0][1].harms)
    scored = [
        ([minutes, *(path.harms[site] for site in sites)], minutes, path)
        for minutes, path in rivals
    ]
    kept: list[tuple[list[float], float, _Path]] = []
    for item in sorted(scored, key=lambda item: item[0]):
        if not any(all(map(le, better[0], item[0])) for better in kept):
            kept.append(item)
    return [(minutes, path) for _score, minutes, path in kept]
