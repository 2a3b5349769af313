from tests.kinds.cases import Case

DAYS = "termEndNumberOfFixedPeriod"
RULE = {"name": "Daily", "recognitionModel": "Daily", "invoiceItemTransactionRule": {DAYS: 3}}
JANUARY = {"name": "Jan", "startDate": "2027-01-01", "endDate": "2027-01-31", "fiscalYear": 2027}

CASES = {
    "discountSettings": Case({"name": "Partner", "priority": 1}, {"priority": 2}),
    "revenueRecognitionCodes": Case({"code": "SAAS", "active": True}, {"active": False}),
    "revenueEventTypes": Case({"systemId": "Audit", "label": "Audit"}, {"label": "Audited"}),
    "revenueRecognitionRules": Case(
        RULE | {"active": False}, {"active": True, "invoiceItemTransactionRule": {DAYS: 4}}
    ),
    "financeSegmentationRules": Case(
        {"name": "By product", "active": True, "defaultSegments": [{"segmentName": "Product"}]},
        {"description": "Since 2027"},
    ),
    "accountingPeriods": Case(JANUARY),
}
