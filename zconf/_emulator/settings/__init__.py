"""The Settings API. Opening a tenant that has its seeds imports none of the settings."""

from functools import partial

from ..store import Store

_SEEDED = (
    "payment-terms",
    "reason-codes",
    "units-of-measure",
    "communication-profiles",
    "chart-of-accounts",
)


def _seed(name: str, store: Store) -> None:
    from .registry import COLLECTIONS

    COLLECTIONS[name].seed(store)


SEEDS = {name: partial(_seed, name) for name in _SEEDED}
