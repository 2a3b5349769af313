"""Idempotency keys that a rerun or a rival pipeline arrives at too.

A key is a hash of the tenant, the request and an edition. Zuora replays whatever it first
answered under a key, failures included, so a request whose answer is spent needs a new edition.
The first few are counted. After those, the edition is a slot of wall-clock time, and is used
only at the start of its slot and right after a read: rivals in the same slot share the key,
and a rival one slot later has seen the write.
"""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from zconf._engine.applying.steps import Key
from zconf._kinds.contract.changes import Request
from zconf._zuora.client import encode

_COUNTED_EDITIONS = 3
_EDITIONS = 6


class Edition(NamedTuple):
    number: int = 0
    slot: int | None = None

    def __str__(self) -> str:
        return str(self.number) if self.slot is None else f"t{self.slot}"

    @property
    def key(self) -> Key:
        if self.slot is None:
            return Key.COUNTED
        return Key.TIMED if self.number + 1 < _EDITIONS else Key.LAST

    @property
    def can_count_on(self) -> bool:
        return self.slot is None and self.number + 1 < _COUNTED_EDITIONS

    def next(self, slot: int | None) -> "Edition":
        return Edition(self.number + 1, slot)


def stem(fingerprint: Sequence[str], request: Request) -> str:
    """A key without its edition. Every release must arrive at the same one."""
    return f"zconf-{hashlib.sha256(encode([fingerprint, request.path, request.body])).hexdigest()}"
