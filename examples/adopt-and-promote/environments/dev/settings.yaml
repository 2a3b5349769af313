sequenceSets:
  - name: "NO"
    invoice: {prefix: "FAK${year}-", startNumber: 5000}
    creditMemo: {prefix: KRE}
    debitMemo: {prefix: DEB}
paymentTerms:
  - {name: Net 25, renamedFrom: Nett 25}  # corrected here first
