"""Replies stored under their Idempotency-Key for a day, failures included."""

import os
import sys

from .errors import GatewayRefusal
from .replies import Reply
from .store import Store

_KEPT_SECONDS = 24 * 3600
_GATEWAY_TIMEOUT_SECONDS = 120


def claim(store: Store, key: str, url: str, request_id: str) -> Reply | None:
    """Mark the key as in progress, unless it has a reply to repeat."""
    store.sql.execute("DELETE FROM replies WHERE started <= ?", (store.now - _KEPT_SECONDS,))
    row = store.sql.execute(
        "SELECT url, started, pid FROM replies WHERE key = ?", (key,)
    ).fetchone()
    if row:
        first_url, started, pid = row
        if first_url != url:
            message = "This Idempotency-Key was used with another URL."
            raise GatewayRefusal(422, message, "UnprocessableContent")
        if reply := stored_reply(store, key):
            return reply
        if store.now - started < _GATEWAY_TIMEOUT_SECONDS and _may_be_running(pid):
            message = "A request with this Idempotency-Key is still in progress."
            raise GatewayRefusal(409, message, "Conflict")
    store.sql.execute(
        "REPLACE INTO replies VALUES (?, ?, ?, ?, ?, NULL, NULL)",
        (key, url, store.now, os.getpid(), request_id),
    )
    return None


def stored_reply(store: Store, key: str) -> Reply | None:
    row = store.sql.execute(
        "SELECT status, body, request_id FROM replies WHERE key = ? AND status IS NOT NULL", (key,)
    ).fetchone()
    return Reply(*row) if row else None


def keep(store: Store, key: str, url: str, reply: Reply) -> None:
    store.sql.execute(
        "REPLACE INTO replies VALUES (?, ?, ?, ?, ?, ?, ?)",
        (key, url, store.now, os.getpid(), reply.request_id, reply.status, reply.body),
    )


def release(store: Store, key: str, request_id: str) -> None:
    """Give up a claim whose work was never done."""
    store.sql.execute(
        "DELETE FROM replies WHERE key = ? AND request_id = ? AND status IS NULL", (key, request_id)
    )


def _may_be_running(pid: int) -> bool:
    if sys.platform == "win32":  # There, os.kill has no harmless signal.
        return True
    try:
        os.kill(pid, 0)
    except OSError as error:
        return not isinstance(error, ProcessLookupError)
    return True
