paymentTerms:
  - {name: Net 45, renamedFrom: Nett 45, type: NetPaymentTerm, intervalNumber: 45}

invoiceTemplates:
  - {name: France, file: invoice.html}

products:
  - name: Storage
    effectiveStartDate: 2024-01-01
    effectiveEndDate: 2099-12-31
    productRatePlans:
      - name: Monthly
        productRatePlanCharges:
          - name: Fee
            type: Recurring
            model: FlatFee
            billingPeriod: Month
            pricing: [{currency: USD, price: 13.50}]
          - name: Setup
            type: OneTime
            model: FlatFee
            pricing: [{currency: USD, price: 40}]

calloutTemplates:
  - name: CRM
    eventCategory: 2110
    calloutBaseurl: https://crm.example.com/invoices
    httpMethod: POST
    calloutHeaders:
      Authorization: {secretEnv: ZCONF_SECRET_CRM}

tables:
  - kind: invoices
    file: open-items.csv
    columns: {Customer: accountNumber, Net: invoiceItems.amount}
    defaults: {invoiceItems.serviceStartDate: 2024-12-01}
    expect: {count: 1, total: 1200.00}
