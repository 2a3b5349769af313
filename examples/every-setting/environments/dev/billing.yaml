sequenceSets:
  - {name: PL, invoice: {prefix: FV-}, creditMemo: {prefix: FK-}, debitMemo: {prefix: ND-}}
invoiceGroups:
  - name: By region
    meta:
      subscriptionGroup:
        - {objectType: Subscription, field: Region__c}   # declared in platform.yaml
currencies:
  - {currencyCode: PLN, roundingMode: HalfUp}
paymentTerms:
  - {name: Net 45, intervalNumber: 45}
unitsOfMeasure:
  - {name: GB, displayAs: Gigabyte, precision: 2}
communicationProfiles:
  - {name: Poland, locale: pl_PL}
batchAliases:
  - {batch: Batch8, displayName: Poland}

# These must be on; others stay as they are.
billingPeriods: [Month, Quarter, Week]
billingCycleTypes: [DefaultFromCustomer, SpecificDayofWeek]
billingPeriodStarts: [1st, 10th]
billingListPriceBases: [Per_Month, Per_Week]
chargeModels: [FlatFee, MultiAttributePricing]
chargeTypes: [OneTime, Recurring, Usage]

billingRules: {timeOfDailyInvoice: 4}
subscriptionSettings: {initialTerm: 24}
numbersAndSkus: {skuPrefix: PL-}
documentFilenamePatterns: {invoice: Faktura-<Invoice.InvoiceNumber>}
documentGenerationSetting: {enabled: true}
