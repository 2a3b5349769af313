# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  local: .zconf/staging.db
extends: [../base]
policy: upsert  # also update what differs; the default, create-only, reports it as drift
