"""Being asked to stop: by Ctrl-C, by a pipeline, or by a terminal that closes."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_HANG_UP = getattr(signal, "SIGHUP", None)  # Windows has none


def stop_signals() -> list[signal.Signals]:
    is_heeded = _HANG_UP and signal.getsignal(_HANG_UP) != signal.SIG_IGN  # not under nohup
    return [signal.SIGTERM, *([_HANG_UP] if _HANG_UP and is_heeded else [])]


@contextmanager
def stopping_gently(stop: threading.Event) -> Iterator[None]:
    """The first signal lets the call in flight finish; a second abandons it."""

    def on_signal(number: int, _frame: Any) -> None:
        if not stop.is_set():
            stop.set()
            with suppress(OSError):  # unbuffered, since the signal may have come mid-print
                os.write(2, b"\nStopping after the call in flight. Interrupt again to leave it.\n")
        elif number != _HANG_UP:  # one closed terminal can send that twice
            raise KeyboardInterrupt

    previous = {each: signal.signal(each, on_signal) for each in (signal.SIGINT, *stop_signals())}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
