"""Every kind, in the order in which they are applied. A module is imported on first use."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zconf._kinds.kind import Kind

# Settings come before documents, since a draft document blocks invoice group changes.
_MODULES = {
    "sequenceSets": "sequence_sets.kind",
    "invoiceGroups": "settings.invoice_groups",
    "paymentTerms": "settings.payment_terms",
    "reasonCodes": "settings.reason_codes",
    "unitsOfMeasure": "settings.units_of_measure",
    "communicationProfiles": "settings.communication_profiles",
    "chartOfAccounts": "settings.chart_of_accounts",
    "billingRules": "settings.billing_rules",
    "subscriptionSettings": "settings.subscription_settings",
    "numbersAndSkus": "settings.numbers_and_skus",
    "paymentRules": "settings.payment_rules",
    "paymentRetryRules": "settings.payment_retry_rules",
    "accountingRules": "settings.accounting_rules",
    "invoices": "documents.invoices",
    "debitMemos": "documents.debit_memos",
    "paymentSchedules": "documents.payment_schedules",
}
KEYS = tuple(_MODULES)


@cache
def kind_named(key: str) -> "Kind":
    kind: Kind = import_module(f"zconf._kinds.{_MODULES[key]}").KIND
    return kind


def all_kinds() -> list["Kind"]:
    return [kind_named(key) for key in KEYS]
