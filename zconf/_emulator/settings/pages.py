"""The settings that are one page of values, with the values that a new tenant shows."""

from typing import Any

from ..schema import BOOLEAN, TEXT, Schema, integer, one_of, text
from .shapes import Page

Fields = dict[str, tuple[Schema, Any]]


def _switches(value: bool | None, *names: str) -> Fields:
    return dict.fromkeys(names, (BOOLEAN, value))


def _choice(first: str, *others: str) -> tuple[Schema, str]:
    return one_of(first, *others), first


def _untyped_choice(first: str, *others: str) -> tuple[Schema, str]:
    """Some of Zuora's enums declare no type, so a reader of the listing must not expect one."""
    return {"enum": [first, *others]}, first


_BILLING_RULES: Fields = {
    **_switches(
        True,
        "allowAutoPostBillRun",
        "billToTermEndWhenAutoRenew",
        "includeChildUsage",
        "includeNegativeInvoice",
        "proratePeriodOfRecurringCharge",
        "prorateRecurringMonthlyCharges",
        "prorateRecurringWeeklyCharges",
        "prorateUsageMonthlyCharges",
        "prorateUsageWeeklyCharges",
        "takeContactSnapshot",
        "transactionOnSubscription",
    ),
    **_switches(
        False,
        "allowIndistinctMapping",
        "autoPostBillRunDefaultValue",
        "consolidateInvoices",
        "debookRebookSupportable",
        "discountCreditProration",
        "invoicePastEndOfTerm",
        "invoiceSplit",
        "notSendZeroItemsForTax",
        "oneTimeCreditBack",
        "preGenerateInvoicePdf",
        "rateUsageIndividually",
        "sequentialInvoiceNumber",
        "zuoraNumberFormatForMergeField",
        "zuoraTaxRoundingDiffDispersion",
    ),
    **_switches(
        None,
        "autoRenewalBillRun",
        "availableToCreditIncludingRbeCreditMemo",
        "catchUpBillRun",
        "copyBillingAttributesFromAccount",
        "copyBillingAttributesFromAccountForStandaloneInvoice",
        "customerHierarchy",
        "discountConsolidated",
        "taxPreview",
        "useAvalaraTaxCalculationForIIA",
        "useSystemDefaultSuffixForCreditItems",
    ),
    "availableToCreditValidationLevel": (TEXT, "HeaderLevel"),
    "creditMemoMirroringInvoiceItemsRule": _choice("YesExceptForZeroItems", "Yes", "No"),
    "daysInMonth": _choice("UseActualDays", "Assume30Days", "Assume30DaysStrict"),
    "legalDocumentGeneratingRule": _choice(
        "GroupByOriginalSRPC",
        "GroupbyChargedAmountSign",
        "GroupByTotalAmountSign",
        "GroupByChargedAmountSignWithZero",
    ),
    "numberAssignmentTiming": (TEXT, "Generating"),
    "prorationUnit": _choice("ProrateByDay", "ProrateByMonthFirst"),
    "recurringChargeStyle": _choice("Advanced", "Arrears", "DependsOnRatePlan"),
    "recurringCreditProrationOption": (TEXT, None),
    "stackedDiscountClassApplyRule": (one_of("IgnoreDiscountClass", "FollowDiscountClass"), None),
    "taxAddressOwner": _choice("SubscriptionOwner", "InvoiceOwner"),
    "taxInclusiveRoundingRule": _choice("RoundingNetAmount", "RoundingTaxAmount"),
    "taxRateChangeOption": (TEXT, "OneTaxItem"),
    "timeOfDailyInvoice": (integer(0, 23), 0),
}

_SUBSCRIPTION_SETTINGS: Fields = {
    **_switches(True, "enableOrderUI", "renewNoChargeSubscription"),
    **_switches(
        False,
        "acceptanceOfOrders",
        "autoRenewByOrder",
        "contractRenewal",
        "enableAccountLevelDiscount",
        "enableOrderCpq",
        "implementationPeriod",
        "increasePriceRenewSubscription",
        "invoicePastEndOfTerm",
        "productFeatureOfSubscription",
        "skipAmendmentGenerationBySubscribe",
        "skipOwnerTransferValidationForDeletionAccount",
        "subscriptionsInvoicedSeparately",
        "updateChargeTriggerCondition",
        "updateSubscriptionActivationDate",
    ),
    "autoRenewJobRunTime": (integer(0, 23), 1),
    "autoRenewJobRunTimeType": _untyped_choice("SystemDefault", "TenantSpecified"),
    "autoRenewJobScheduleId": (TEXT, None),
    "initialTerm": (integer(0, 999), 12),
    "orderMetricsTaxationOption": _choice("YES", "NO", "ONLY_FOR_TAX_INCLUSIVE_CHARGES"),
    "priceChangeOption": _untyped_choice(
        "NoChange", "SpecificPercentageValue", "UseLatestProductCatalogPricing"
    ),
    "priceIncreasePercentage": ({"type": "number"}, 0),
    "renewalTerm": (integer(0, 999), 12),
    "termType": _untyped_choice("TERMED", "EVERGREEN"),
}

_PREFIX = {**text(40, 1), "pattern": r"\S"}
_NUMBERS_AND_SKUS: Fields = {
    "amendmentNumberPrefix": (_PREFIX, "A-AM"),
    "billingAccountprefix": (_PREFIX, "A"),
    "chargeNumberPrefix": ({**_PREFIX, "default": "C-"}, "C-"),
    "productNumberPrefix": (_PREFIX, "PC-"),
    "productRatePlanChargeNumberPrefix": (_PREFIX, "PRPC-"),
    "productRatePlanNumberPrefix": (_PREFIX, "PRP-"),
    "skuPrefix": (TEXT, "SKU-"),
    "subscriptionNumberPrefix": (_PREFIX, "A-S"),
    **dict.fromkeys(
        (
            "creditMemoTemplateNumberPrefix",
            "customerNumberPrefix",
            "debitMemoTemplateNumberPrefix",
            "invoiceTemplateNumberPrefix",
            "sequenceSetNumberPrefix",
            "subscriptionRatePlanNumberPrefix",
        ),
        (_PREFIX, None),
    ),
}

_PAYMENT_RULES: Fields = {
    **_switches(True, "enableCreditCardDateValidation"),
    **_switches(
        False,
        "displayUnapplyWhenCancelPayment",
        "enableCBRefundInGR",
        "enableCustomPaymentNumber",
        "enableTransactionFutureDateFeature",
        "enableUnapplyWhenCancelPayment",
    ),
}

_PAYMENT_RETRY_RULES: Fields = {
    "isEnabled": (BOOLEAN, False),
    "maxConsecutivePaymentFailures": (integer(0), 3),
    "paymentRetryWindow": (integer(0), 24),
}

_ACCOUNTING_RULES: Fields = {
    **_switches(True, "allowBlankAccountingCodes"),
    **_switches(
        False,
        "allowCreationInClosedPeriod",
        "allowRevenueScheduleNegativeAmounts",
        "allowUsageInClosedPeriod",
        "createJournalEntriesForPendingPayments",
        "differentCurrencies",
        "useOriginalExchangeRateForCredits",
    ),
    "cashBasedAccountingStartDate": (TEXT, None),
}

SETTINGS = (
    Page(
        key="BillingRules",
        path="/billing-rules",
        description="Proration, tax and document rules",
        fields=_BILLING_RULES,
        shared=("invoicePastEndOfTerm",),
    ),
    Page(
        key="SubscriptionSettings",
        path="/subscription-settings",
        description="Defaults for subscriptions and orders",
        fields=_SUBSCRIPTION_SETTINGS,
        shared=("invoicePastEndOfTerm",),
        tenant_ids=("autoRenewJobScheduleId",),
    ),
    Page(
        key="NumberAndSku",
        path="/numbers-and-skus",
        description="Prefixes of generated numbers and SKUs",
        fields=_NUMBERS_AND_SKUS,
    ),
    Page(
        key="PaymentRules",
        path="/payment-rules",
        description="Rules for payments and refunds",
        fields=_PAYMENT_RULES,
    ),
    Page(
        key="PaymentRetryRules",
        path="/payment-retry-rules",
        description="When payment runs retry a failed payment",
        context="Tenant",
        fields=_PAYMENT_RETRY_RULES,
        whole=True,
    ),
    Page(
        key="AccountingRules",
        path="/accounting-rules",
        description="Rules for accounting periods and journals",
        fields=_ACCOUNTING_RULES,
    ),
)
