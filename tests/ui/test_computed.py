import pytest

from planner.ui.computed import time_left


@pytest.mark.parametrize(
    ("share_done", "seconds", "text"),
    [
        (0.5, 60, "About 1 min left."),
        (0.25, 60, "About 3 min left. To be quicker, simulate fewer days: see Orders."),
        (0.01, 2, ""),
        (0, 60, ""),
        (0.9, 60, ""),
        (1, 600, ""),
    ],
)
def test_a_long_wait_says_how_long_it_will_last(share_done, seconds, text):
    assert time_left(share_done, seconds) == text
