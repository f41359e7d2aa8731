"""The reference month through the command line, by policy and solver."""

import argparse
import json
from pathlib import Path

from benchmarks.measuring import REFERENCE, measured_python, print_table

RUNS = {
    "Car only, rounds at 14:00 and 18:33": [
        *("drone.count=0", "dispatch.policy=rounds", "dispatch.moments=14:00,18:33"),
    ],
    "Rules, one battery": ["drone.batteries=1"],
    "Rules, default solver": [],
    **{f"Rules, `{name}`": [f"solver.name={name}"] for name in ("cbc", "glpk", "highs", "search")},
    "Hindsight": ["dispatch.policy=hindsight"],
}
HEADINGS = ["Run", "Cost, €", "Late orders", "Car trips", "Flights", "Seconds", "Peak MB"]


def row(name: str, folder: Path) -> list[str]:
    files = ["--orders", folder / "orders.csv", "--network", folder / "network"]
    changes = [word for change in RUNS[name] for word in ("--set", change)]
    run = measured_python("-m", "planner", "simulate", "--json", *files, *changes)
    totals = json.loads(run.output)["totals"]
    counts = (str(totals[key]) for key in ("late_orders", "car_trips", "drone_trips"))
    return [
        name,
        f"{totals['cost']:.2f}",
        *counts,
        f"{run.seconds:.1f}",
        f"{run.peak_megabytes:.0f}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.month", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=REFERENCE)
    folder = parser.parse_args().folder
    print_table(HEADINGS, (row(name, folder) for name in RUNS))


if __name__ == "__main__":
    main()
