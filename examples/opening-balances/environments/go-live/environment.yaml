tenant:
  local: .zconf/go-live.db
allowDocuments: true
vars:
  cutover: 2026-12-31
