"""Invoices, debit memos and payment schedules, and the accounts and catalog that they name."""

from . import accounts, catalog, debit_memos, invoices, payment_schedules, reads

ROUTES = (
    *accounts.ROUTES,
    *catalog.ROUTES,
    *invoices.ROUTES,
    *debit_memos.ROUTES,
    *payment_schedules.ROUTES,
    *reads.ROUTES,
)
SEEDS = {"accounts": accounts.seed, "product-rate-plan-charges": catalog.seed}
