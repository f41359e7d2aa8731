from benchmarks.policies import main, with_interval


def test_the_interval_is_students():
    assert with_interval([10, 20, 30]) in ("20.0 ± 24.8", "20.0 ± 24.9")
    assert with_interval([4], "+") == "+4.0"


def test_it_prints_the_test_days_and_the_generated_months(capsys):
    main(["--months", "1", "--rows", "paper"])
    output = capsys.readouterr().out
    assert output.count("| Rules, six moments |") == 2
