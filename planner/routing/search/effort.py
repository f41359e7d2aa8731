"""How long a search may go on."""

import time

STEPS_BETWEEN_CLOCK_READINGS = 500


class OutOfEffort(Exception):
    """The search has used up its steps or its time."""


class Effort:
    """Steps make the result repeatable; the clock is the user's time limit."""

    def __init__(self, max_steps: int, time_limit_seconds: float) -> None:
        self.steps, self._max_steps = 0, max_steps
        self._deadline = time.monotonic() + time_limit_seconds
        self._next_reading = STEPS_BETWEEN_CLOCK_READINGS

    def spend(self, steps: int = 1) -> None:
        self.steps += steps
        if self.steps >= self._next_reading:
            self._next_reading = self.steps + STEPS_BETWEEN_CLOCK_READINGS
            if self.steps > self._max_steps or time.monotonic() > self._deadline:
                raise OutOfEffort
