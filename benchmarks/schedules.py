"""Every schedule through the command line, against a month on CBC for each."""

import argparse
import json
import random
import statistics
import time
from pathlib import Path

from benchmarks.measuring import REFERENCE, measured_python, print_table
from planner import Case, Settings, load_network, load_orders, simulate


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.schedules", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=REFERENCE)
    parser.add_argument("--sample", type=int, default=20, help="schedules to run on CBC")
    options = parser.parse_args()
    orders, roads = options.folder / "orders.csv", options.folder / "network"
    files = ("--orders", orders, "--network", roads)
    sweep = measured_python("-m", "planner", "schedules", "--json", *files)
    schedules = json.loads(sweep.output)["schedules"]

    network = load_network(roads, Settings())
    case = Case(load_orders(orders, network), network).changed({"solver.name": "cbc"})
    simulate(case)  # so that no timed run pays for importing Pyomo
    seconds, differences = [], []
    for schedule in random.Random(0).sample(schedules, options.sample):
        started = time.perf_counter()
        cost = simulate(case.changed({"dispatch.moments": schedule["moments"]})).totals.cost
        seconds.append(time.perf_counter() - started)
        differences.append(abs(cost / schedule["cost"] - 1))

    # The median, so that a few slow months do not flatter the sweep.
    all_on_cbc = statistics.median(seconds) * len(schedules)
    print_table(
        ["Method", "Schedules", "Seconds", "Peak MB"],
        [
            ["Sweep", f"{len(schedules):,}", f"{sweep.seconds:.1f}", f"{sweep.peak_megabytes:.0f}"],
            ["CBC, a random sample", str(len(seconds)), f"{sum(seconds):.1f}", ""],
            [
                "CBC, scaled from the sample's median",
                f"{len(schedules):,}",
                f"{all_on_cbc:,.0f}",
                "",
            ],
        ],
    )
    best = schedules[0]
    print(
        f"\nThe sweep is {all_on_cbc / sweep.seconds:,.0f} times faster, and its costs differ from "
        f"CBC's by at most {max(differences):.2%}. Best: {', '.join(best['moments'])}, "
        f"€{best['cost']:.2f}, {best['late_orders']} late."
    )


if __name__ == "__main__":
    main()
