tenant:
  local: ../environments/sandbox/.zconf/sandbox.db
policy: upsert
