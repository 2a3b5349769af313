from tests.kinds.cases import Case

BUCKETS = [
    {"name": "Current", "toDaysPastDue": 0},
    {"name": "Late", "fromDaysPastDue": 1, "toDaysPastDue": 45},
    {"name": "Very late", "fromDaysPastDue": 46},
]
_FEES = {"chartOfAccounts": [{"name": "Fees", "type": "SalesRevenue"}]}
_CODES = {"recognizedRevenueAccountingCode": "Fees"}
CASES = {
    "chartOfAccounts": Case({"name": "Fees", "type": "OtherRevenue", "notes": "a"}, {"notes": "b"}),
    "accountingRules": Case({"differentCurrencies": True}, {"allowBlankAccountingCodes": False}),
    "agingBuckets": Case({"buckets": BUCKETS}, {"buckets": BUCKETS[1:]}),
    "fxCurrencies": Case({"homeCurrencyCode": "USD", "rateOffset": 1}, {"useInverseRate": True}),
    "glSegments": Case(
        {"segmentName": "Region", "systemId": "region", "object": "Account", "field": "Batch"},
        {"field": "Currency"},
    ),
    "revenueRecognitionCodeStatus": Case({"enabled": False}),
    "revenueRecognitionModels": Case(
        {"monthlyRecognitionOverTime": True}, {"manualRecognition": False}
    ),
    "defaultAccountingCodes": Case(_CODES, {"deferredRevenueAccountingCode": "Fees"}, _FEES),
    "financeStandaloneOrders": Case(_CODES, {"deferredRevenueAccountingCode": "Fees"}, _FEES),
}
