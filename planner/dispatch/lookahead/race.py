"""Picks among options by playing each on the same futures, with most plays for close calls."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import sub

FIRST_ROUND_FUTURES = 16
GROWTH_PER_ROUND = 1.5
# In standard errors: how far behind an option drops out, and how far ahead it beats the first one.
DROP_OUT = 2.0
OVERRULE = 0.7
TIE_EUROS = 1e-9


@dataclass(frozen=True)
class Result:
    winner: int
    extra_costs: tuple[float, ...]  # for each option, against the winner


def race(
    option_count: int, cost: Callable[[int, int], float], plays: int, margin: float = 0.0
) -> Result | None:
    """`cost` takes an option and a future. None with too few plays.

    Option 0 wins unless another is clearly cheaper, and by more than the margin.
    """
    if option_count < 2 or plays < option_count * FIRST_ROUND_FUTURES:
        return None
    costs: list[list[float]] = [[] for _option in range(option_count)]
    running, futures = list(range(option_count)), range(FIRST_ROUND_FUTURES)
    while len(running) > 1 and futures:
        for option in running:
            costs[option].extend(cost(option, future) for future in futures)
        plays -= len(running) * len(futures)
        leader = min(running, key=lambda option: round(sum(costs[option]), 9))
        running = [n for n in running if n == leader or _is_close(costs[n], costs[leader])]
        more = min(math.ceil(futures.stop * (GROWTH_PER_ROUND - 1)), plays // len(running))
        futures = range(futures.stop, futures.stop + more)
    behind, error = _difference(costs[0], costs[leader])
    leader = leader if behind > OVERRULE * error + margin else 0
    return Result(leader, tuple(_difference(own, costs[leader])[0] for own in costs))


def _is_close(costs: Sequence[float], leader_costs: Sequence[float]) -> bool:
    behind, error = _difference(costs, leader_costs)
    return behind < DROP_OUT * error - TIE_EUROS


def _difference(costs: Sequence[float], others: Sequence[float]) -> tuple[float, float]:
    """The mean and its standard error, over the futures that both have played."""
    differences = list(map(sub, costs, others))
    count, mean = len(differences), sum(differences) / len(differences)
    variance = sum((difference - mean) ** 2 for difference in differences) / (count - 1)
    return mean, math.sqrt(variance / count)
