import sys

import pytest

from benchmarks import published

SETTINGS = """
[day]
cutoff = "09:00"
loading_minutes = 0
service_minutes = 0
[car]
count = 2
capacity_units = 10
cost_per_minute = 1
[drone]
count = {drones}
capacity_units = 4
recharge_minutes = 0
cost_per_minute = 0.5
[dispatch]
policy = "hindsight"
"""


def write_instance(folder, drones, optimum):
    """By car alone: A and B together for 22, and C for 40. A drone takes B for 3."""
    files = {
        "optima.csv": f"instance,published_optimum\nsmall,{optimum}\n",
        "small/settings.toml": SETTINGS.format(drones=drones),
        "small/orders.csv": "received_at,site,units\n"
        + "".join(f"2018-01-02 09:00,{line}\n" for line in ("A,6", "B,4", "C,9")),
        "small/network/sites.csv": "site,role,lat,lon,drone_minutes,drone_km\n"
        "P,pharmacy,,,,\nA,customer,,,,\nB,customer,,,3,\nC,customer,,,,\n",
        "small/network/car_minutes.csv": "site,P,A,B,C\n"
        "P,0,8,9,20\nA,8,0,5,25\nB,9,5,0,25\nC,20,25,25,0\n",
    }
    (folder / "small" / "network").mkdir(parents=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize(
    ("drones", "optimum", "status", "cells"),
    [(1, 59, 0, "| 59.00 | equal |"), (0, 60, 1, "| 62.00 | 3.33% |")],
)
def test_both_solvers_are_held_to_the_published_value(
    tmp_path, monkeypatch, capsys, drones, optimum, status, cells
):
    write_instance(tmp_path, drones, optimum)
    monkeypatch.setattr(sys, "argv", ["published", str(tmp_path), "--seconds", "1"])
    assert published.main() == status
    assert capsys.readouterr().out.count(cells) == 2
