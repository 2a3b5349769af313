# yaml-language-server: $schema=../.schemas/declarations.json
# German invoices carry on from the last one that our earlier billing system issued.
sequenceSets:
  - name: DE
    invoice: {startNumber: 48211}
