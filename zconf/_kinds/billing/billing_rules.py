from zconf._kinds.shapes.page import Page, switches, untyped, whole

KIND = Page(
    key="billingRules",
    path="/billing-rules",
    known={
        **switches("""
            allowAutoPostBillRun allowIndistinctMapping autoPostBillRunDefaultValue
            billToTermEndWhenAutoRenew consolidateInvoices debookRebookSupportable
            discountCreditProration includeChildUsage includeNegativeInvoice invoicePastEndOfTerm
            invoiceSplit notSendZeroItemsForTax oneTimeCreditBack preGenerateInvoicePdf
            proratePeriodOfRecurringCharge prorateRecurringMonthlyCharges
            prorateRecurringWeeklyCharges prorateUsageMonthlyCharges prorateUsageWeeklyCharges
            rateUsageIndividually sequentialInvoiceNumber takeContactSnapshot
            transactionOnSubscription zuoraNumberFormatForMergeField zuoraTaxRoundingDiffDispersion
        """),
        **untyped("""
            autoRenewalBillRun availableToCreditIncludingRbeCreditMemo
            availableToCreditValidationLevel catchUpBillRun copyBillingAttributesFromAccount
            copyBillingAttributesFromAccountForStandaloneInvoice
            creditMemoMirroringInvoiceItemsRule customerHierarchy daysInMonth discountConsolidated
            legalDocumentGeneratingRule numberAssignmentTiming prorationUnit recurringChargeStyle
            recurringCreditProrationOption stackedDiscountClassApplyRule taxAddressOwner
            taxInclusiveRoundingRule taxPreview taxRateChangeOption useAvalaraTaxCalculationForIIA
            useSystemDefaultSuffixForCreditItems
        """),
        "timeOfDailyInvoice": whole(0, 23),
    },
)
