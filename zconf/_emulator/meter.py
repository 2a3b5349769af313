"""The limit headers of Zuora's replies."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_CALLS_A_MINUTE = 50_000


class Meter:
    """Counts calls for the rate and concurrency headers. It reports limits and enforces none."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute = 0.0
        self._calls = 0
        self._running = 0

    @contextmanager
    def counting(self, path: str, now: float) -> Iterator[dict[str, str]]:
        minute, second = divmod(now, 60)
        with self._lock:
            self._calls = self._calls + 1 if minute == self._minute else 1
            self._minute = minute
            self._running += 1
            calls, running = self._calls, self._running
        headers = {
            "ratelimit-limit": f"{_CALLS_A_MINUTE}, {_CALLS_A_MINUTE};w=60",
            "ratelimit-remaining": str(max(_CALLS_A_MINUTE - calls, 0)),
            "ratelimit-reset": str(60 - int(second)),
        }
        if path.startswith("/v1/"):
            headers["Concurrency-Limit-Type"] = "default"
            headers["Concurrency-Limit-Limit"] = "40"
            headers["Concurrency-Limit-Remaining"] = str(max(40 - running, 0))
        try:
            yield headers
        finally:
            with self._lock:
                self._running -= 1
