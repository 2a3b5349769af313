from zconf._kinds.shapes.page import Page

_PREFIX = {"type": "string", "minLength": 1, "maxLength": 40}
_NUMBERED = """
    amendment charge creditMemoTemplate customer debitMemoTemplate eInvoiceBusinessRegion
    eInvoiceServiceProvider eInvoiceTemplate invoiceTemplate product productRatePlan
    productRatePlanCharge sequenceSet subscription subscriptionRatePlan
"""

KIND = Page(
    key="numbersAndSkus",
    path="/numbers-and-skus",
    known={
        "billingAccountprefix": _PREFIX,  # Zuora's spelling
        **{f"{name}NumberPrefix": _PREFIX for name in _NUMBERED.split()},
        "skuPrefix": {"type": "string"},
    },
    always_sent=("chargeNumberPrefix",),
)
