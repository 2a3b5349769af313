# yaml-language-server: $schema=../.schemas/environment.json
tenant:
  local: .zconf/dev.db  # an emulated tenant, made on first use
extends: [../base]
default: true
