# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  local: .zconf/dev.db
extends: [../base]
default: true
vars:
  year: 2027
