sequenceSets:
  - name: "NO"
    invoice: {prefix: FAK, startNumber: 5000}
    creditMemo: {prefix: KRE}
    debitMemo: {prefix: DEB}
paymentTerms:
  - {name: Net 10, intervalNumber: 10}
billingRules:
  daysInMonth: Assume30Days
