"""What to leave behind when a car trip has taken on more than the car holds."""

from collections.abc import Callable, Iterator

from planner.routing.search.instance import Stock

# The orders left behind, wholly or in part, and the units of those that are left in part.
Remainder = tuple[int, tuple[tuple[int, int], ...]]


def remainders(
    whole: list[int],
    divisible: list[int],
    excess: int,
    stock: Stock,
    is_hopeless: Callable[[int], bool],
    every_division: bool,
) -> Iterator[Remainder]:
    """The ways to shed `excess` units that leave behind nothing which could have stayed.

    `whole` is sorted from the largest order down. Unless `every_division`, at most one order is
    left in part.
    """
    sizes = [stock.units[order] for order in whole]
    in_parts = sum(stock.units[order] - 1 for order in divisible)
    units_from = [sum(sizes[position:]) + in_parts for position in range(len(whole))]

    def shed(position: int, dropped: int, excess: int) -> Iterator[Remainder]:
        if is_hopeless(dropped):
            return
        if excess <= 0:
            yield dropped, ()
            return
        aboard = [order for order in divisible if not dropped >> order & 1]
        if every_division:
            yield from ((dropped, parts) for parts in _divisions(aboard, excess, stock))
        else:
            partable = (order for order in aboard if stock.units[order] > excess)
            yield from ((dropped, ((order, excess),)) for order in partable)
        for index in range(position, len(whole)):
            if units_from[index] < excess:
                return
            yield from shed(index + 1, dropped | 1 << whole[index], excess - sizes[index])

    return shed(0, 0, excess)


def _divisions(
    orders: list[int], excess: int, stock: Stock
) -> Iterator[tuple[tuple[int, int], ...]]:
    """Every way to leave exactly `excess` units, with at least one unit of each order aboard."""
    if not orders:
        if excess == 0:
            yield ()
        return
    first, others = orders[0], orders[1:]
    from_others = sum(stock.units[order] - 1 for order in others)
    for units in range(max(0, excess - from_others), min(excess, stock.units[first] - 1) + 1):
        for parts in _divisions(others, excess - units, stock):
            yield ((first, units), *parts) if units else parts
