paymentMethods: [BankTransfer, CreditCard]
reasonCodes:
  - {reasonCodeTransactionType: DebitMemo, reasonCodeName: Late fee}
paymentRules: {enableCustomPaymentNumber: true}
paymentRetryRules: {isEnabled: true}
applicationRules: {applyItemAllocationRule: ApplyFirstInFirstOut}
