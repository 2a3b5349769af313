tenant:
  local: tenant.db
policy: upsert
allowDocuments: true
keep: [products/*/pricing.GBP]
ignore: [paymentTerms/zz*]
