"""Every kind, in the order in which they are applied. A module is imported on first use."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zconf._kinds.contract.kind import Kind

# Settings come before documents, since a draft document blocks invoice group changes.
_MODULES = {
    "sequenceSets": "sequence_sets.kind",
    "invoiceGroups": "billing.invoice_groups",
    "paymentTerms": "billing.payment_terms",
    "reasonCodes": "payments.reason_codes",
    "unitsOfMeasure": "billing.units_of_measure",
    "communicationProfiles": "billing.communication_profiles",
    "chartOfAccounts": "finance.chart_of_accounts",
    "billingRules": "billing.billing_rules",
    "subscriptionSettings": "billing.subscription_settings",
    "numbersAndSkus": "billing.numbers_and_skus",
    "paymentRules": "payments.payment_rules",
    "paymentRetryRules": "payments.payment_retry_rules",
    "accountingRules": "finance.accounting_rules",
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
