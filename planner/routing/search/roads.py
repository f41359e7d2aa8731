"""A network's legs as the search needs them. Sites are numbers, and sets of them bit masks."""

from collections.abc import Iterator
from functools import lru_cache

from planner.domain.network import Matrix

Table = list[list[float]]


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Legs:
    """Minutes or euros per leg, with loading counted on leaving the pharmacy (site 0)."""

    def __init__(self, direct: Table) -> None:
        self.direct = direct
        self.least = _closure(direct)
        self._paths: list[dict[int, float]] = [{0: row[0]} for row in self.least]

    def path(self, origin: int, sites: int) -> float:
        """No way from `origin` through the sites and home takes less, on one trip or several."""
        known = self._paths[origin]
        if sites not in known:
            row = self.least[origin]
            known[sites] = min(row[s] + self.path(s, sites ^ 1 << s) for s in members(sites))
        return known[sites]

    def is_shortcut(self, origin: int, site: int) -> bool:
        here, there = self.direct[origin], self.direct[site]
        return any(
            here[site] + there[goal] < here[goal] - 1e-9
            for goal in range(len(here))
            if goal not in (origin, site)
        )


class Roads:
    def __init__(self, minutes: Legs, euros: Legs) -> None:
        self.minutes, self.euros = minutes, euros
        places = range(len(minutes.direct))
        self.longest_leg_minutes = max(map(max, minutes.least))
        # By origin: the sites where a stop makes the way to some other place shorter.
        self.shortcuts = [
            sum(
                1 << site
                for site in places[1:]
                if site != origin
                and (minutes.is_shortcut(origin, site) or euros.is_shortcut(origin, site))
            )
            for origin in places
        ]


@lru_cache(maxsize=32)
def roads_of(
    car_minutes: Matrix,
    loading_minutes: float,
    service_minutes: float,
    euros_per_minute: float,
    staff_euros_per_minute: float,
) -> Roads:
    """A leg runs from the end of one service to the end of the next."""
    places = range(len(car_minutes))
    driving = [[car_minutes[a][b] * (a != b) for b in places] for a in places]
    minutes = [
        [
            driving[a][b] + (loading_minutes * (a == 0) + service_minutes * (b != 0)) * (a != b)
            for b in places
        ]
        for a in places
    ]
    euros = [
        [euros_per_minute * driving[a][b] + staff_euros_per_minute * minutes[a][b] for b in places]
        for a in places
    ]
    return Roads(Legs(minutes), Legs(euros))


def _closure(table: Table) -> Table:
    least = [list(row) for row in table]
    for via, onward in enumerate(least):
        for row in least:
            row[:] = [min(own, row[via] + rest) for own, rest in zip(row, onward, strict=True)]
    return least
