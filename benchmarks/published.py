"""Public instances through the ordinary command line, beside plain PyVRP with the same time."""

import argparse
import csv
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from benchmarks.measuring import print_table
from benchmarks.plain_pyvrp import plain_pyvrp_cost
from planner.dispatch.period import period_of
from planner.domain.case import Case
from planner.domain.errors import InputError
from planner.domain.settings import Settings
from planner.inputs.network import load_network
from planner.inputs.orders import load_orders
from planner.inputs.settings_file import load_settings

ROUNDING = 0.005 + 1e-9  # the optima are published to two decimals
MOST_GAP = 0.01
MOST_UNEQUAL = 1
HEADINGS = ["Instance", "Published", "Ours", "Gap", "Command, s", "Plain PyVRP", "Its gap"]


@dataclass(frozen=True)
class Score:
    optimum: float
    cost: float | None  # None without a plan that is on time

    @property
    def is_equal(self) -> bool:
        return self.cost is not None and abs(self.cost - self.optimum) <= ROUNDING

    @property
    def is_close(self) -> bool:
        return self.cost is not None and abs(self.cost / self.optimum - 1) <= MOST_GAP

    def cells(self) -> tuple[str, str]:
        if self.cost is None:
            return "no plan on time", ""
        gap = "equal" if self.is_equal else f"{self.cost / self.optimum - 1:.2%}"
        return f"{self.cost:.2f}", gap


def our_cost(folder: Path, seconds: float, seed: int) -> float | None:
    command = [sys.executable, "-m", "planner", "simulate", "--json"]
    command += ["--orders", str(folder / "orders.csv"), "--network", str(folder / "network")]
    command += ["--settings", str(folder / "settings.toml")]
    command += ["--set", f"solver.time_limit_seconds={seconds}", "--set", f"dispatch.seed={seed}"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise SystemExit(f"{folder.name}: {done.stderr}")
    totals = json.loads(done.stdout)["totals"]
    return None if totals["late_orders"] or totals["overtime_minutes"] else float(totals["cost"])


def case_of(folder: Path) -> Case:
    settings = load_settings(folder / "settings.toml", Settings())
    network = load_network(folder / "network", settings)
    return Case(load_orders(folder / "orders.csv", network, settings), network, settings)


def compare(folder: Path, optimum: float, seconds: float, seed: int) -> tuple[Score, float, Score]:
    """Ours, the seconds of the whole command, and plain PyVRP's."""
    case, started = case_of(folder), perf_counter()
    ours = Score(optimum, our_cost(folder, seconds, seed))
    taken, (day,) = perf_counter() - started, period_of(case).days
    return ours, taken, Score(optimum, plain_pyvrp_cost(case.operation, day, seconds, seed))


def summary(name: str, scores: list[Score]) -> str:
    equal, close = sum(s.is_equal for s in scores), sum(s.is_close for s in scores)
    return f"{name}: {equal} of {len(scores)} equal, {close} within {MOST_GAP:.0%}."


def main() -> int:
    """Returns 1 when ours is over 1% off anywhere, or differs on more than one instance."""
    parser = argparse.ArgumentParser("python -m benchmarks.published", description=__doc__)
    parser.add_argument("folder", type=Path, help="with optima.csv and a folder for each instance")
    parser.add_argument("--seconds", type=float, default=3.0, help="for each solver and instance")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    try:
        with (options.folder / "optima.csv").open(encoding="utf-8", newline="") as file:
            optima = {r["instance"]: float(r["published_optimum"]) for r in csv.DictReader(file)}
        results = {
            name: compare(options.folder / name, optimum, options.seconds, options.seed)
            for name, optimum in optima.items()
        }
    except (InputError, OSError) as error:
        parser.error(str(error))
    rows = (
        [name, f"{optima[name]:.2f}", *own.cells(), f"{seconds:.1f}", *plain.cells()]
        for name, (own, seconds, plain) in results.items()
    )
    print_table(HEADINGS, rows)
    ours, _seconds, plains = map(list, zip(*results.values(), strict=True))
    print("", summary("Ours", ours), summary("Plain PyVRP", plains), sep="\n")
    unequal = sum(not score.is_equal for score in ours)
    return int(unequal > MOST_UNEQUAL or not all(score.is_close for score in ours))


if __name__ == "__main__":
    sys.exit(main())
