# No tenant, so this is a layer. Whatever extends it gets these too.
vars:
  year: "2027"
keep:
  - billingRules/timeOfDailyInvoice
ignore:
  - paymentTerms/zz*
