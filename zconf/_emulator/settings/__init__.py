"""The Settings API. Opening a tenant that has its seeds imports none of the settings."""

from functools import partial

from ..store import Store

_SEEDED = (
    "payment-terms",
    "reason-codes",
    "units-of-measure",
    "communication-profiles",
    "chart-of-accounts",
    "revenue-event-types",
    "revenue-recognition-rules",
    "tax-date-options",
    "invoice-templates",
    "credit-memo-templates",
    "debit-memo-templates",
    "summary-statement-templates",
)


def _seed(name: str, store: Store) -> None:
    from .registry import COLLECTIONS

    COLLECTIONS[name].seed(store)


SEEDS = {name: partial(_seed, name) for name in _SEEDED}
