tenant:
  local: .zconf/live.db
policy: upsert  # a page of settings always exists, so only an update can change it
