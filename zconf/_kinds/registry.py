"""Every kind, in the order in which they are applied. A module is imported on first use."""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, cast

from zconf._core.text import words

if TYPE_CHECKING:
    from zconf._kinds.contract.capabilities import Declarable
    from zconf._kinds.contract.objects import Declaration
    from zconf._kinds.contract.reader import Readable
    from zconf._kinds.contract.references import Ref

# Settings come before documents, since a draft document blocks invoice group changes.
_MODULES = {
    "sequenceSets": "sequence_sets.kind",
    "customFields": "platform.custom_fields",
    "customObjects": "platform.custom_objects",
    "invoiceGroups": "billing.invoice_groups",
    "billingPeriods": "billing.allowed_values",
    "billingCycleTypes": "billing.allowed_values",
    "billingPeriodStarts": "billing.allowed_values",
    "billingListPriceBases": "billing.allowed_values",
    "chargeModels": "billing.allowed_values",
    "chargeTypes": "billing.allowed_values",
    "paymentMethods": "payments.payment_methods",
    "batchAliases": "billing.batch_aliases",
    "currencies": "billing.currencies",
    "fxCurrencies": "finance.fx_currencies",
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
    "applicationRules": "payments.application_rules",
    "agingBuckets": "finance.aging_buckets",
    "documentFilenamePatterns": "billing.document_files",
    "documentGenerationSetting": "billing.document_files",
    "auditTrailSettings": "platform.audit_trail",
    "entityProfileInfo": "platform.entity_profile",
    "glSegments": "finance.gl_segments",
    "financeSegmentationRules": "finance.segmentation_rules",
    "revenueRecognitionCodeStatus": "finance.revenue_pages",
    "revenueRecognitionModels": "finance.revenue_pages",
    "discountSettings": "billing.discount_settings",
    "reusableBlocks": "billing.reusable_blocks",
    "invoiceTemplates": "billing.templates",
    "creditMemoTemplates": "billing.templates",
    "debitMemoTemplates": "billing.templates",
    "quoteTemplates": "billing.templates",
    "summaryStatementTemplates": "billing.templates",
    "taxCompanies": "tax.settings",
    "taxCodes": "tax.codes",
    "taxRatePeriods": "tax.periods",
    "taxDateOptions": "tax.settings",
    "revenueRecognitionCodes": "finance.revenue",
    "accountingPeriods": "finance.accounting_periods",
    "revenueEventTypes": "finance.revenue",
    "revenueRecognitionRules": "finance.revenue_rules",
    "defaultAccountingCodes": "finance.default_codes",
    "financeStandaloneOrders": "finance.default_codes",
    # What is switched off is so before the writes below. What starts to send waits for them.
    "eventTriggers": "notifications.events",
    "scheduledEvents": "notifications.events",
    "emailTemplates": "notifications.email_templates",
    "calloutTemplates": "notifications.callout_templates",
    "notificationDefinitions": "notifications.definitions",
    "products": "catalog.kind",
    "invoices": "documents.invoices",
    "debitMemos": "documents.debit_memos",
    "paymentSchedules": "documents.payment_schedules",
}
KEYS = tuple(_MODULES)
DEFAULTS = ("sequenceSets", "invoiceGroups")  # exported and compared even if nothing declares them
# All that `--all` took in the first release. No other kind may fail a run that only sweeps it up.
CORE = words("""
    sequenceSets invoiceGroups paymentTerms reasonCodes unitsOfMeasure communicationProfiles
    chartOfAccounts billingRules subscriptionSettings numbersAndSkus paymentRules paymentRetryRules
    accountingRules
""")
# So that they are found without importing all others: the kinds that are `Wrapped`.
WRAPPED = ("invoiceGroups", "invoices", "debitMemos", "paymentSchedules")
_LOOKED_UP = {"taxEngines": "tax.engines"}  # only read, to resolve the references of others
_PERMISSIONS = {  # as Zuora's roles name them, by the area that a kind's module is in
    "sequence_sets": "Manage Billing Settings",
    "billing": "Manage Billing Settings",
    "tax": "Manage Billing Settings",
    "payments": "Manage Payments Settings",
    "finance": "Manage Finance Settings",
    "notifications": "Events & Notifications View Access",
}


def permission_for(key: str) -> str | None:
    return _PERMISSIONS.get(_MODULES[key].partition(".")[0])


@cache
def readable(key: str) -> "Readable":
    """A module holds its `KIND`, or several short ones as `KINDS`."""
    module = import_module(f"zconf._kinds.{(_MODULES | _LOOKED_UP)[key]}")
    kinds: list[Readable] = getattr(module, "KINDS", None) or [module.KIND]
    return next(kind for kind in kinds if kind.key == key)


def kind_named(key: str) -> "Declarable":
    return cast("Declarable", readable(key))


def kind_of(declaration: "Declaration") -> "Declarable":
    return cast("Declarable", declaration.kind)


def title_of(ref: "Ref") -> str:
    return kind_named(ref.kind).title(ref.name)


def all_kinds() -> list["Declarable"]:
    return [kind_named(key) for key in KEYS]
