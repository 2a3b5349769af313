tenant:
  local: .zconf/production.db
policy: upsert
allowCustomFieldWrites: true
