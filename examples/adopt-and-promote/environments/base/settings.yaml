sequenceSets:
  - name: FR
    invoice: {prefix: FINV}
    creditMemo: {prefix: "AV${year}-"}
    debitMemo: {prefix: ND}
paymentTerms:
  - {name: Net 20, intervalNumber: 20}
billingRules:
  timeOfDailyInvoice: 2
