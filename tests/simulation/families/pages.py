"""Settings that a tenant has exactly one of."""

from tests.simulation.intent import Intent

WEIGHT = 1
_PAGES = {
    "billingRules": ("billing-rules", {"timeOfDailyInvoice": 7}),
    "subscriptionSettings": ("subscription-settings", {"initialTerm": 24}),
    "numbersAndSkus": ("numbers-and-skus", {"skuPrefix": "S-"}),
    "paymentRules": ("payment-rules", {"enableCBRefundInGR": True}),
    "paymentRetryRules": ("payment-retry-rules", {"isEnabled": True}),
    "accountingRules": ("accounting-rules", {"differentCurrencies": True}),
}
_BUCKETS = [{"name": "Current", "toDaysPastDue": 0}, {"name": "Late", "fromDaysPastDue": 1}]
_RULE = {"revenueRecognitionRuleName": "Recognize daily over time"}
_PAGES |= {  # whose PUT resets what it lacks
    "agingBuckets": ("aging-buckets", {"buckets": _BUCKETS}),
    "auditTrailSettings": ("audit-trail-settings", {"refund": True}),
    "fxCurrencies": ("fx-currencies", {"rateOffset": 2}),
    "applicationRules": ("application-rules", {"applyItemAllocationRule": "ApplyFirstInFirstOut"}),
    "documentFilenamePatterns": ("document-filename-patterns", {"debitMemo": "D"}),
    "documentGenerationSetting": ("document-generation-setting", {"enabled": False}),
    "entityProfileInfo": ("entity-profile-info", {"bannerLabel": "Sandbox"}),
    "revenueRecognitionCodeStatus": ("revenue-recognition-code-status", {"enabled": False}),
    "revenueRecognitionModels": ("revenue-recognition-models", {"manualRecognition": False}),
    "defaultAccountingCodes": ("default-accounting-codes", _RULE),
    "financeStandaloneOrders": ("finance/standalone-orders", _RULE),
}


class Page(Intent):
    is_listed = False
    shares_its_put = True

    def is_copy(self, row):
        return True

    def is_met_by(self, row):
        return row.items() >= self.value.items()


def declare(world):
    kind = world.random.choice(list(_PAGES))
    yield Page(kind, *_PAGES[kind])
