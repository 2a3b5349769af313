# yaml-language-server: $schema=../.schemas/declarations.json
# One set for each country that we invoice from.
sequenceSets:
  - name: DE
    invoice: {prefix: RE-, startNumber: 1000}
    creditMemo: {prefix: GS-}
    debitMemo: {prefix: LS-}

  # French numbers restart each year, under a new prefix.
  - name: FR
    invoice: {prefix: "FA${year}-"}
    creditMemo: {prefix: "AV${year}-"}
    debitMemo: {prefix: "ND${year}-"}

  - name: GB
    invoice: {prefix: GB-INV, startNumber: 10}
    creditMemo: {prefix: GB-CN}
    debitMemo: {prefix: GB-DN}
