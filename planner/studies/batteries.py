"""One to four batteries for each drone, and what a spare is worth (the paper's Table 8)."""

from collections.abc import Iterator
from itertools import pairwise

from planner.dispatch.results import Run
from planner.domain.case import Progress, no_progress
from planner.language import Euros, Message, Number
from planner.studies.baselines import with_same_cutoff
from planner.studies.columns import RUN_COLUMNS, run_cells
from planner.studies.comparison import chance_warnings
from planner.studies.ownership import ownership_of
from planner.studies.question import Question
from planner.studies.runner import run_cases
from planner.studies.study import Column, Study, Table

TITLE = Message("Batteries")
BATTERIES_PER_DRONE = (1, 2, 3, 4)
MOST_BATTERIES = 100

COLUMNS = (
    Column("batteries", Message("Batteries"), "count"),
    *RUN_COLUMNS,
    Column("worth", Message("Each added battery saves, a month"), "euros"),
    Column("total", Message("Cost a month, with owning"), "euros"),
)
METHOD = Message(
    "Batteries wear by the charge, so a spare costs little more than buying one earlier. The "
    "decision moments stay as they are."
)


def battery_study(question: Question, progress: Progress = no_progress) -> Study:
    scope = question.scope()
    drone = scope.case.settings.drone
    usual = {min(MOST_BATTERIES, drone.count * each) for each in BATTERIES_PER_DRONE}
    counts = sorted({*usual, drone.batteries})
    cases = [with_same_cutoff(scope.case, {"drone.batteries": count}) for count in counts]
    runs = dict(zip(counts, run_cases(cases, progress), strict=True))
    cells = {count: run_cells(run) for count, run in runs.items()}
    worth = {b: (cells[a][0] - cells[b][0]) / (b - a) for a, b in pairwise(counts)}
    rows = tuple(
        (count, *cells[count], worth.get(count), cells[count][0] + ownership_of(run).monthly_cost)
        for count, run in runs.items()
    )
    table = Table(COLUMNS, rows)
    finding = _finding(table, list(runs.values()), counts.index(drone.batteries))
    return Study(TITLE, tuple(finding), table, (METHOD, *scope.notes))


def _finding(table: Table, runs: list[Run], now: int) -> Iterator[Message]:
    counts, totals, late = (table.numbers(key) for key in ("batteries", "total", "late"))
    best = min(range(len(runs)), key=lambda row: (round(totals[row], 2), row != now))
    if best == now:
        yield Message(
            "Keep the number of batteries at {count}: with their price counted, no other number "
            "tried is cheaper.",
            count=Number(counts[now]),
        )
    else:
        yield Message(
            "With their price counted, changing the number of batteries from {now} to {count} "
            "saves {saving} a month, with {late} late orders a month (now {late_now}).",
            now=Number(counts[now]),
            count=Number(counts[best]),
            saving=Euros(totals[now] - totals[best]),
            late_now=Number(late[now], 1),
            late=Number(late[best], 1),
        )
        extra = ownership_of(runs[best]).monthly_cost - ownership_of(runs[now]).monthly_cost
        yield from chance_warnings(runs[now], runs[best], extra)
    # Where the drones outnumber the batteries, the first one added is not yet a spare.
    drones = runs[now].case.settings.drone.count
    spare = next(row for row, count in enumerate(counts) if count > drones)
    if (worth := table.numbers("worth")[spare]) > 0:
        yield Message("The first spare is worth up to {worth} a month.", worth=Euros(worth))
    else:
        yield Message("The first spare saves nothing on these days.")
