"""Idempotency keys that a rerun or a rival pipeline arrives at too.

A key is a hash of the tenant, the request and an edition. Zuora replays whatever it first
answered under a key, failures included, so a request whose answer is spent needs a new edition.
The first few are counted. After those, the edition is a slot of wall-clock time, and is used
only at the start of its slot and right after a read: rivals in the same slot share the key,
and a rival one slot later has seen the write.
"""

import hashlib
import math

from zconf._kinds.objects import Request
from zconf._zuora.client import encode
from zconf._zuora.connection import Tenant

_COUNTED_EDITIONS = 3


class Keys:
    def __init__(self, tenant: Tenant) -> None:
        self._tenant = tenant
        self._slot_seconds = max(tenant.target.settle_seconds, 0.25)
        self._editions: dict[bytes, int | str] = {}

    def _digest(self, request: Request) -> bytes:
        parts = [self._tenant.identity.fingerprint, request.path, request.body]
        return hashlib.sha256(encode(parts)).digest()

    def current(self, request: Request) -> str:
        digest = self._digest(request)
        return f"zconf-{digest.hex()}-{self._editions.get(digest, 0)}"

    def is_timed(self, request: Request) -> bool:
        """A refusal under a timed key is new. Under a counted one, it may be a day old."""
        return isinstance(self._editions.get(self._digest(request)), str)

    def count_on(self, request: Request) -> bool:
        """Take the next counted edition, if one is left."""
        digest = self._digest(request)
        edition = self._editions.get(digest, 0)
        if isinstance(edition, str) or edition + 1 == _COUNTED_EDITIONS:
            return False
        self._editions[digest] = edition + 1
        return True

    def await_slot(self, at_least: float, reason: str) -> str:
        client = self._tenant.client
        now = client.clock.now().timestamp()
        slot = math.floor((now + at_least) / self._slot_seconds) + 1
        wait = slot * self._slot_seconds - now
        if wait >= 2:
            client.listener.notice(f"Waiting {wait:.0f} seconds {reason}.")
        client.clock.sleep(wait)
        return f"t{slot}"

    def time(self, request: Request, slot: str) -> None:
        self._editions[self._digest(request)] = slot
