"""Invoices, debit memos and payment schedules, and the accounts that they name."""

from collections.abc import Callable

from ..store import Store
from . import accounts, debit_memos, invoices, payment_schedules, reads

ROUTES = (
    *accounts.ROUTES,
    *invoices.ROUTES,
    *debit_memos.ROUTES,
    *payment_schedules.ROUTES,
    *reads.ROUTES,
)
SEEDS: dict[str, Callable[[Store], None]] = {"accounts": accounts.seed}
