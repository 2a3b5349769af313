tenant:
  local: .zconf/dev.db
extends: [../base]
policy: upsert
