# yaml-language-server: $schema=../.schemas/declarations.json
reasonCodes:
  - {reasonCodeTransactionType: DebitMemo, reasonCodeName: Late payment}
