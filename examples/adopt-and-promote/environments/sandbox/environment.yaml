tenant:
  local: .zconf/sandbox.db
