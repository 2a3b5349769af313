"""Time and waiting, in one place so that a simulation can replace them."""

import random
import threading
import time
from datetime import UTC, datetime


class Interrupted(Exception):
    """The user asked zconf to stop."""


class Clock:
    def __init__(self) -> None:
        self.stop = threading.Event()

    def monotonic(self) -> float:
        return time.monotonic()

    def now(self) -> datetime:
        return datetime.now(UTC)

    def sleep(self, seconds: float) -> None:
        if self.stop.wait(seconds):
            raise Interrupted

    def jitter(self) -> float:
        """A number from 0 to 1."""
        return random.random()

    def backoff(self, attempt: int) -> float:
        """Seconds to wait after failed attempt number `attempt`, counted from 0."""
        return min(0.5 * 2.0**attempt, 8.0) * (0.5 + self.jitter() / 2)

    def raise_if_stopped(self) -> None:
        if self.stop.is_set():
            raise Interrupted
