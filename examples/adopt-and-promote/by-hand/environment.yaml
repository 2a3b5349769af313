tenant:
  local: ../environments/dev/.zconf/dev.db
policy: upsert
