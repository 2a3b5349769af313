# A row with a key takes its number from the sequence set. The others keep the earlier system's.
tables:
  - kind: invoices
    file: open-items.csv
    columns: {Customer: accountNumber, Net: invoiceItems.amount, Remarks: null}
    defaults:
      status: Posted
      sequenceSet: OPENING
      paymentTerm: Net 45
      invoiceItems.serviceStartDate: ${cutover}
    expect: {count: 3, total: {USD: 1200.00, EUR: 2830.25}}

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
