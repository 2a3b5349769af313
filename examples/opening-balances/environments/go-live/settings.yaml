sequenceSets:
  - name: OPENING
    invoice: {prefix: OB-INV}
    creditMemo: {prefix: OB-CM}
    debitMemo: {prefix: OB-DM}

paymentTerms:
  - {name: Net 45, intervalNumber: 45}

reasonCodes:
  - {reasonCodeName: Carried-over interest, reasonCodeTransactionType: DebitMemo}
