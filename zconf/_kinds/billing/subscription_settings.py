from zconf._kinds.shapes.page import Page, switches, untyped, whole

KIND = Page(
    key="subscriptionSettings",
    path="/subscription-settings",
    known={
        **switches("invoicePastEndOfTerm"),
        **untyped("""
            acceptanceOfOrders autoRenewByOrder autoRenewJobRunTimeType autoRenewJobScheduleId
            contractRenewal enableAccountLevelDiscount enableOrderCpq enableOrderUI
            implementationPeriod increasePriceRenewSubscription orderMetricsTaxationOption
            priceChangeOption priceIncreasePercentage productFeatureOfSubscription
            renewNoChargeSubscription skipAmendmentGenerationBySubscribe
            skipOwnerTransferValidationForDeletionAccount subscriptionsInvoicedSeparately termType
            updateChargeTriggerCondition updateSubscriptionActivationDate
        """),
        "autoRenewJobRunTime": whole(0, 23),
        "initialTerm": whole(0, 999),
        "renewalTerm": whole(0, 999),
    },
    local=("autoRenewJobScheduleId",),
    shared=("invoicePastEndOfTerm", "billingRules"),
)
