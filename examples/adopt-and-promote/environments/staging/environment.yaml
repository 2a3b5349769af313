tenant:
  local: .zconf/staging.db
extends: [../base]
policy: upsert
keep:
  - sequenceSets/FR/invoice.prefix  # or STG-INV would travel on to production
