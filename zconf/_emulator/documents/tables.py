"""Where documents are kept, with the fields that Object Query filters by as their keys.

A record has Object Query's field names. What only v1 shows is under its "v1" key.
"""

from ..store import queried_table

ACCOUNTS = queried_table(
    "accounts",
    "accountNumber balance batch billCycleDay billToId communicationProfileId crmId currency"
    " defaultPaymentMethodId invoiceTemplateId lastInvoiceDate name parentId shipToId soldToId"
    " status",
)
INVOICES = queried_table(
    "invoices",
    "accountId amount balance dueDate eInvoiceStatus invoiceDate invoiceNumber reversed sourceId"
    " sourceType status",
)
INVOICE_ITEMS = queried_table(
    "invoice-items",
    "accountingCode bookingReference chargeDate chargeNumber"
    " excludeItemBillingFromRevenueAccounting fulfillmentId invoiceId productRatePlanChargeId"
    " ratePlanChargeId serviceStartDate sourceItemType subscriptionId subscriptionNumber",
)
MEMOS = queried_table(
    "debit-memos",
    "accountId balance creditMemoId eInvoiceStatus invoiceId memoDate memoNumber sourceType"
    " status totalAmount",
)
MEMO_ITEMS = queried_table(
    "debit-memo-items",
    "chargeNumber creditMemoItemId debitMemoId excludeItemBillingFromRevenueAccounting"
    " invoiceItemId productRatePlanChargeId ratePlanChargeId sourceItemType subscriptionId"
    " subscriptionNumber",
)
SCHEDULES = queried_table(
    "payment-schedules", "accountId debitmemoId invoiceId number occurrences status"
)
SCHEDULE_ITEMS = queried_table(
    "payment-schedule-items",
    "accountId cancellationReason debitmemoId invoiceId number paymentId paymentScheduleId"
    " scheduledDate status",
)
