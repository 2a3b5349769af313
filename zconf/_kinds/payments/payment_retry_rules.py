from zconf._kinds.shapes.page import Page, switches, whole

_FIELDS = {
    **switches("isEnabled"),
    "maxConsecutivePaymentFailures": whole(0),
    "paymentRetryWindow": whole(0),
}

KIND = Page(
    key="paymentRetryRules", path="/payment-retry-rules", known=_FIELDS, always_sent=tuple(_FIELDS)
)
