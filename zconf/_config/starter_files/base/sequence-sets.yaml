# yaml-language-server: $schema=../.schemas/declarations.json
# Every environment extends this folder. Replace this example before you apply it to a real
# tenant: a prefix belongs to its first document type for good.
sequenceSets:
  - name: FR
    invoice: {prefix: FINV, startNumber: 10}
    creditMemo: {prefix: FCM}
    debitMemo: {prefix: FDM}
