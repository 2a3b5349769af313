"""The settings that are one page of values, with the values that a new tenant shows."""

from functools import partial

from ..schema import BOOLEAN, TEXT, integer, one_of, text
from .page import Fields, Page, choice, switches, untyped_choice

_BILLING_RULES: Fields = {
    **switches(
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
    **switches(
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
    **switches(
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
    "creditMemoMirroringInvoiceItemsRule": choice("YesExceptForZeroItems", "Yes", "No"),
    "daysInMonth": choice("UseActualDays", "Assume30Days", "Assume30DaysStrict"),
    "legalDocumentGeneratingRule": choice(
        "GroupByOriginalSRPC",
        "GroupbyChargedAmountSign",
        "GroupByTotalAmountSign",
        "GroupByChargedAmountSignWithZero",
    ),
    "numberAssignmentTiming": (TEXT, "Generating"),
    "prorationUnit": choice("ProrateByDay", "ProrateByMonthFirst"),
    "recurringChargeStyle": choice("Advanced", "Arrears", "DependsOnRatePlan"),
    "recurringCreditProrationOption": (TEXT, None),
    "stackedDiscountClassApplyRule": (one_of("IgnoreDiscountClass", "FollowDiscountClass"), None),
    "taxAddressOwner": choice("SubscriptionOwner", "InvoiceOwner"),
    "taxInclusiveRoundingRule": choice("RoundingNetAmount", "RoundingTaxAmount"),
    "taxRateChangeOption": (TEXT, "OneTaxItem"),
    "timeOfDailyInvoice": (integer(0, 23), 0),
}

_SUBSCRIPTION_SETTINGS: Fields = {
    **switches(True, "enableOrderUI", "renewNoChargeSubscription"),
    **switches(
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
    "autoRenewJobRunTimeType": untyped_choice("SystemDefault", "TenantSpecified"),
    "autoRenewJobScheduleId": (TEXT, None),
    "initialTerm": (integer(0, 999), 12),
    "orderMetricsTaxationOption": choice("YES", "NO", "ONLY_FOR_TAX_INCLUSIVE_CHARGES"),
    "priceChangeOption": untyped_choice(
        "NoChange", "SpecificPercentageValue", "UseLatestProductCatalogPricing"
    ),
    "priceIncreasePercentage": ({"type": "number"}, 0),
    "renewalTerm": (integer(0, 999), 12),
    "termType": untyped_choice("TERMED", "EVERGREEN"),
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
    **switches(True, "enableCreditCardDateValidation"),
    **switches(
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
    **switches(True, "allowBlankAccountingCodes"),
    **switches(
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

_merging = partial(Page, merges=True)

SETTINGS = (
    _merging(
        key="BillingRules",
        path="/billing-rules",
        description="Proration, tax and document rules",
        fields=_BILLING_RULES,
        shared=("invoicePastEndOfTerm",),
    ),
    _merging(
        key="SubscriptionSettings",
        path="/subscription-settings",
        description="Defaults for subscriptions and orders",
        fields=_SUBSCRIPTION_SETTINGS,
        shared=("invoicePastEndOfTerm",),
        tenant_ids=("autoRenewJobScheduleId",),
    ),
    _merging(
        key="NumberAndSku",
        path="/numbers-and-skus",
        description="Prefixes of generated numbers and SKUs",
        fields=_NUMBERS_AND_SKUS,
    ),
    _merging(
        key="PaymentRules",
        path="/payment-rules",
        description="Rules for payments and refunds",
        fields=_PAYMENT_RULES,
    ),
    _merging(
        key="PaymentRetryRules",
        path="/payment-retry-rules",
        description="When payment runs retry a failed payment",
        context="Tenant",
        fields=_PAYMENT_RETRY_RULES,
        whole=True,
    ),
    _merging(
        key="AccountingRules",
        path="/accounting-rules",
        description="Rules for accounting periods and journals",
        fields=_ACCOUNTING_RULES,
    ),
)
