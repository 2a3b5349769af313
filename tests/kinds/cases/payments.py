from tests.kinds.cases import Case

REASON = {"reasonCodeName": "Late fee", "reasonCodeTransactionType": "DebitMemo"}
CASES = {
    "reasonCodes": Case(REASON | {"isActive": True}, {"isActive": False}),
    "paymentRules": Case({"enableCustomPaymentNumber": True}, {"enableCBRefundInGR": True}),
    "paymentRetryRules": Case({"paymentRetryWindow": 48}, {"isEnabled": True}),
    "paymentMethods": Case("DebitCard"),
    "applicationRules": Case({"applyItemAllocationRule": "ApplyFirstInFirstOut"}),
}
