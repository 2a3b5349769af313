tenant:
  local: .zconf/production.db
extends: [../base]
policy: upsert
