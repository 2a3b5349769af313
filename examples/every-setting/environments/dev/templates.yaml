invoiceTemplates:
  - {name: Poland, file: templates/invoice.html}
creditMemoTemplates:
  - {name: Poland, file: templates/memo.html}
debitMemoTemplates:
  - {name: Poland, file: templates/memo.html}
quoteTemplates:
  - {name: Poland, file: templates/summary.html}
summaryStatementTemplates:
  - {name: Poland, file: templates/summary.html}
reusableBlocks:
  - {name: Footer, category: Footers, content: Thank you}
