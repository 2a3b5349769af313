sequenceSets:
  - name: FR
    invoice: {prefix: STG-INV}  # so that its invoices never look real
