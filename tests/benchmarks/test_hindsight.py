import shutil

import pytest

from benchmarks.hindsight import main
from tests.cases import REFERENCE

SMALL_DAYS = ["--days", "2018-05-23", "2018-06-26", "--solvers", "highs"]


def test_every_method_proves_small_days(capsys):
    assert main(SMALL_DAYS) == 0
    table = capsys.readouterr().out
    for method in ("Exact search", "Strong model on highs", "Paper's model on highs"):
        assert f"| {method} | 2 | 2 | 2 | 0 | 0 |" in table


def test_capped_days_are_counted(capsys):
    assert main([*SMALL_DAYS, "--parts", "paper", "--cap", "0"]) == 0
    assert "| Paper's model on highs | 2 | 0 | 0 | 2 | 2 |" in capsys.readouterr().out


def test_fails_when_a_proven_cost_is_not_the_listed_one(tmp_path):
    folder = shutil.copytree(REFERENCE, tmp_path / "reference")
    (folder / "optimum.csv").write_text("date,orders,cost\n2018-05-23,3,1.0\n")
    assert main([str(folder), "--parts", "search"]) == 1


@pytest.mark.parametrize("arguments", [["--days", "2001-01-01"], ["no such folder"]])
def test_bad_arguments_get_a_message(arguments, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    assert "error:" in capsys.readouterr().err
