"""Invoices, debit memos and payment schedules, and the accounts and catalog that they name."""

from collections.abc import Callable
from functools import partial

from ..store import Store
from . import accounts, catalog, debit_memos, invoices, payment_schedules, reads

ROUTES = (
    *accounts.ROUTES,
    *catalog.ROUTES,
    *invoices.ROUTES,
    *debit_memos.ROUTES,
    *payment_schedules.ROUTES,
    *reads.ROUTES,
)
SEEDS: dict[str, Callable[[Store], None]] = {
    "accounts": accounts.seed,
    "product-rate-plan-charges": partial(catalog.seed, (1, 2, 3)),
    "charges-of-other-models": partial(catalog.seed, (4, 5)),
}
