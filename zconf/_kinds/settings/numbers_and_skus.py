from zconf._kinds.settings.page import Page

_PREFIX = {"type": "string", "minLength": 1, "maxLength": 40}

KIND = Page(
    key="numbersAndSkus",
    path="/numbers-and-skus",
    known={
        "billingAccountprefix": _PREFIX,  # Zuora's spelling
        "chargeNumberPrefix": _PREFIX,
        "skuPrefix": {"type": "string"},
    },
    always_sent=("chargeNumberPrefix",),
)
