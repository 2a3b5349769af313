"""Staying within the tenant's limits, which its live traffic shares."""

import threading
from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime

from zconf._core.clock import Clock
from zconf._core.diagnostics import refusal
from zconf._core.events import Listener

LONGEST_WAIT = 300
_ANNOUNCE_FROM = 2
_FEW_CALLS_LEFT = 50
_FEW_SLOTS_LEFT = 5
_LONGEST_GAP = 1.0


def _number(headers: Mapping[str, str], name: str) -> float | None:
    try:
        value = float(headers[name])
    except (KeyError, ValueError):
        return None
    return value if value >= 0 else None


def _moment(headers: Mapping[str, str], name: str) -> datetime | None:
    try:
        moment = parsedate_to_datetime(headers[name])
    except (KeyError, ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def requested_wait(headers: Mapping[str, str], now: datetime) -> float | None:
    """How long a reply's headers ask for, if they say."""
    wait = _number(headers, "retry-after")
    if until := _moment(headers, "retry-after"):
        # By the server's own clock where it gives one, since this machine's may be wrong.
        wait = max((until - (_moment(headers, "date") or now)).total_seconds(), 0) or None
    if wait is None and _number(headers, "ratelimit-remaining") == 0:
        return _number(headers, "ratelimit-reset")
    return wait


class Throttle:
    """Caps the calls in flight, and goes one at a time when the headers show little left."""

    def __init__(self, concurrency: int, clock: Clock, listener: Listener) -> None:
        self.concurrency = self._allowed = concurrency
        self._clock = clock
        self._listener = listener
        self._changed = threading.Condition()
        self._running = 0
        self._resume_at = self._announced = 0.0
        self._is_slowed = False

    @contextmanager
    def slot(self) -> Iterator[None]:
        with self._changed:
            self._changed.wait_for(lambda: self._running < self._allowed)
            self._running += 1
        try:
            self._wait_for_quota()
            yield
        finally:
            with self._changed:
                self._running -= 1
                self._changed.notify_all()

    def narrow_to(self, concurrency: int) -> None:
        with self._changed:
            self.concurrency = min(self.concurrency, concurrency)
            self._allowed = min(self._allowed, self.concurrency)

    def pause(self, seconds: float) -> None:
        """Hold back every call, in every thread."""
        with self._changed:
            self._resume_at = max(self._resume_at, self._clock.monotonic() + seconds)

    def observe(self, headers: Mapping[str, str]) -> None:
        calls = _number(headers, "ratelimit-remaining")
        slots = _number(headers, "concurrency-limit-remaining")
        if calls is None and slots is None:
            return
        is_low = slots is not None and slots < _FEW_SLOTS_LEFT
        if calls is not None and calls < _FEW_CALLS_LEFT:
            is_low = True
            reset = _number(headers, "ratelimit-reset") or 0
            self.pause(min(reset / calls, _LONGEST_GAP) if calls else reset)
        with self._changed:
            self._allowed = 1 if is_low else self.concurrency
            is_news = is_low and not self._is_slowed
            self._is_slowed |= is_low
        if is_news:
            self._listener.notice("The tenant is close to its rate limit: slowing down.")

    def _wait_for_quota(self) -> None:
        with self._changed:
            wait = self._resume_at - self._clock.monotonic()
            is_news = self._resume_at > self._announced + _ANNOUNCE_FROM
            self._announced = self._resume_at
        if wait > LONGEST_WAIT:
            raise refusal(
                f"The tenant's rate limit is used up for another {wait:,.0f} seconds.",
                f"zconf waits {LONGEST_WAIT} seconds at most. Run again after that time.",
            )
        if wait >= _ANNOUNCE_FROM and is_news:
            self._listener.notice(f"Waiting {wait:.0f} seconds for the tenant's rate limit.")
        if wait > 0:
            self._clock.sleep(wait)


class Neighbours:
    """The clients of one run. They stop together, and those of one tenant have one throttle."""

    def __init__(self) -> None:
        self.stop = threading.Event()
        self._throttles: dict[Hashable, Throttle] = {}
        self._caps: dict[Hashable, int] = {}

    def expect(self, key: Hashable, concurrency: int) -> None:
        """Of one that has yet to connect, so that its cap holds from the first call."""
        self._caps[key] = min(self._caps.get(key, concurrency), concurrency)

    def throttle(self, key: Hashable, own: Throttle) -> Throttle:
        """The one for all who give this key, with the lowest of their caps."""
        shared = self._throttles.setdefault(key, own)
        shared.narrow_to(min(own.concurrency, self._caps.get(key, own.concurrency)))
        return shared
