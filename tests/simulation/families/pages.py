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


class Page(Intent):
    is_listed = False

    def is_copy(self, row):
        return True

    def is_met_by(self, row):
        return row.items() >= self.value.items()


def declare(world):
    kind = world.random.choice(list(_PAGES))
    yield Page(kind, *_PAGES[kind])
