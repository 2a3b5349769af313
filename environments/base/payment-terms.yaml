# yaml-language-server: $schema=../.schemas/declarations.json
paymentTerms:
  - {name: Net 14, intervalNumber: 14}
