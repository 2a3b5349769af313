from zconf._kinds.shapes.page import Page, switches

KIND = Page(
    key="paymentRules",
    path="/payment-rules",
    known=switches("""
        displayUnapplyWhenCancelPayment enableCBRefundInGR enableCreditCardDateValidation
        enableCustomPaymentNumber enableTransactionFutureDateFeature enableUnapplyWhenCancelPayment
    """),
    local=("displayUnapplyWhenCancelPayment",),  # it may only be for display
)
