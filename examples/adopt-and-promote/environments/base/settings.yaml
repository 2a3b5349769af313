sequenceSets:
  - name: FR
    invoice: {prefix: FINV}
    creditMemo: {prefix: "AV${year}-"}
    debitMemo: {prefix: ND}
paymentTerms:
  - {name: Net 20, intervalNumber: 20}
  - {name: Nett 25, intervalNumber: 25}
billingRules:
  timeOfDailyInvoice: 2
