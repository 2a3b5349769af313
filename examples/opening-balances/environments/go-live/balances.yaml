invoices:
  # With a key, it takes its number from the sequence set.
  - key: alder-balance
    accountNumber: A00000001
    invoiceDate: ${cutover}
    status: Posted
    sequenceSet: OPENING
    paymentTerm: Net 45
    invoiceItems:
      - chargeName: Opening balance
        amount: 1200.00
        serviceStartDate: ${cutover}

  # This one keeps the number that the earlier system gave it.
  - invoiceNumber: LEGACY-20417
    accountNumber: A00000002
    invoiceDate: 2026-11-30
    status: Posted
    invoiceItems:
      - productRatePlanChargeNumber: PRPC-00000003
        quantity: 35
        amount: 350.00
        serviceStartDate: 2026-11-01

debitMemos:
  - key: alder-interest
    invoiceKey: alder-balance
    effectiveDate: ${cutover}
    reasonCode: Carried-over interest
    autoPost: true
    items:
      - {skuName: Opening balance, amount: 36.00}

paymentSchedules:
  - key: alder-instalments
    accountNumber: A00000001
    billingDocuments:
      - {type: Invoice, key: alder-balance}
      - {type: DebitMemo, key: alder-interest}
    startDate: 2027-02-01
    period: Monthly
    occurrences: 6
    totalAmount: 1236.00
