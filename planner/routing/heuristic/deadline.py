"""When the search must stop."""

from dataclasses import dataclass
from math import inf
from time import monotonic, thread_time


@dataclass(frozen=True)
class Deadline:
    """By the clock or by processor time, which a busy machine does not use up any sooner."""

    clock_second: float = inf
    processor_second: float = inf

    @classmethod
    def after(cls, seconds: float, processor_seconds: float = inf) -> "Deadline":
        return cls(monotonic() + seconds, thread_time() + processor_seconds)

    @property
    def seconds_left(self) -> float:
        return min(self.clock_second - monotonic(), self.processor_second - thread_time())

    @property
    def has_passed(self) -> bool:
        return self.seconds_left <= 0

    def share(self, share: float) -> "Deadline":
        """After that share of the time that is left."""
        seconds = self.clock_second - monotonic()
        return self.after(share * seconds, share * (self.processor_second - thread_time()))
