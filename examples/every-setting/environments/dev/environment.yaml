tenant:
  local: .zconf/dev.db
policy: upsert
allowCustomFieldWrites: true
