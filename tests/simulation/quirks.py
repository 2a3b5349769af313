"""Ways in which one tenant differs from another."""

from collections.abc import Callable
from typing import NamedTuple


class Quirk(NamedTuple):
    name: str
    chance: float
    behaviour: dict | None = None  # fields of the emulator's Behaviour
    rewrite: Callable | None = None  # (world, path, body): changes a write's body in place


IGNORES_KEYS = Quirk("settings_ignore_keys", 0.2, {"settings_idempotency": False})
# Most tenants here accept duplicates, so that only zconf can prevent one.
REFUSES_DUPLICATES = Quirk("refuses_duplicates", 0.15, {"accept_duplicates": False})

QUIRKS = [
    IGNORES_KEYS,
    REFUSES_DUPLICATES,
    Quirk("lagging_reads", 0.5, {"read_lag": 10}),
    Quirk("partial_batches", 0.5, {"atomic_batches": False}),
    Quirk("short_tokens", 0.5, {"token_lifetime": 20}),
]
