from datetime import UTC, datetime
from random import Random

from zconf._core.clock import Clock


class Time:
    """Time that passes only when somebody sleeps. Calling it gives the emulator its clock."""

    def __init__(self, seed=0):
        self.start = self.now = 1_800_000_000.0  # 2027-01-15 08:00 UTC
        self.random = Random(seed)

    def __call__(self):
        return self.now

    @property
    def elapsed(self):
        return self.now - self.start

    def advance(self, seconds):
        self.now += seconds


class FakeClock(Clock):
    def __init__(self, time):
        super().__init__()
        self._time = time

    def monotonic(self):
        return self._time.elapsed

    def now(self):
        return datetime.fromtimestamp(self._time(), UTC)

    def sleep(self, seconds):
        self.raise_if_stopped()
        self._time.advance(seconds)

    def jitter(self):
        return self._time.random.random()
