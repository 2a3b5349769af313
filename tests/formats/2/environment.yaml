tenant:
  local: tenant.db
policy: upsert
allowDocuments: true
