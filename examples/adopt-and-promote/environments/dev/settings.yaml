sequenceSets:
  - name: "NO"
    invoice: {prefix: "FAK${year}-", startNumber: 5000}
    creditMemo: {prefix: KRE}
    debitMemo: {prefix: DEB}
