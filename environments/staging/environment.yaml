# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  local: .zconf/staging.db
extends: [../base]
policy: upsert
vars:
  year: 2027
