tenant:
  local: .zconf/sandbox.db
extends: [../base]
policy: upsert
