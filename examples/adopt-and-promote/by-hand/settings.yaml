sequenceSets:
  - name: "NO"  # test documents have used up some numbers
    invoice: {prefix: FAK2027-, startNumber: 7342}
    creditMemo: {prefix: KRE, startNumber: 58}
paymentTerms:
  - {name: Net 10, intervalNumber: 10}
  - {name: Pilot, intervalNumber: 120}
  - {name: zzTrial, intervalNumber: 1}
billingRules:
  daysInMonth: Assume30Days
  timeOfDailyInvoice: 14
