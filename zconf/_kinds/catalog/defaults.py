"""What an object gets without declaring it."""

from zconf._kinds.catalog.spelling import DISCOUNTS, MODELS, TARGETS
from zconf._kinds.contract.nesting import FULL_NAME, lineage_of, parent_of
from zconf._kinds.contract.objects import Value

# Zuora's own defaults, which it may also give as null. Export leaves them out.
_USUAL: Value = {
    "allowFeatureChanges": False,
    "applyToBillingPeriodPartially": False,
    "billingDay": "DefaultFromCustomer",
    "billingPeriodAlignment": "AlignToCharge",
    "billingTiming": "IN_ADVANCE",
    "chargeFunction": "Standard",
    "endDateCondition": "Subscription_End",
    "excludeItemBillingFromRevenueAccounting": False,
    "excludeItemBookingFromRevenueAccounting": False,
    "isPrepaid": False,
    "isRollover": False,
    "isStackedDiscount": False,
    "listPriceBase": "Per_Billing_Period",
    "priceChangeOption": "NoChange",
    "priceIncreasePercentage": 0,
    "ratingGroup": "ByBillingPeriod",
    "taxable": False,
    "triggerEvent": "ContractEffective",
    "upToPeriodsType": "Billing_Periods",
    "usageRecordRatingOption": "EndOfBillingPeriod",
    "useDiscountSpecificAccountingCode": False,
    "useTenantDefaultForPriceChange": True,
}
_REQUIRED = ("billingDay", "triggerEvent", "useDiscountSpecificAccountingCode")


def usual(value: Value) -> Value:
    """What each field is if it is not set."""
    known = _USUAL | {"endDateCondition": "One_Time"} if value.get("type") == "OneTime" else _USUAL
    return known | {"defaultQuantity": 0} if value.get("model") in ("Tiered", "Volume") else known


def completed(value: Value) -> Value:
    """A new object, with what Zuora requires and what its other fields imply."""
    if "model" not in value:
        return value
    kind, model = value["type"], value["model"]
    added = {name: _USUAL[name] for name in _REQUIRED}
    if kind == "Usage" or (kind == "Recurring" and model in DISCOUNTS):
        added["billingPeriod"] = "Month"
    if model == "PerUnit" and kind != "Usage":
        added["defaultQuantity"] = 1
    if "upToPeriods" in value and kind != "OneTime":
        added |= {"endDateCondition": "Fixed_Period", "upToPeriodsType": "Billing_Periods"}
    if value.get("taxable", "taxCode" in value):
        added |= {"taxable": True, "taxMode": "TaxExclusive"}
    if model in DISCOUNTS:
        level = "subscription" if foreign_targets(value) else "rateplan"
        added |= {"discountLevel": level, "applyDiscountTo": "ONETIMERECURRINGUSAGE"}
    return value | {name: each for name, each in added.items() if name not in value}


def implied(value: Value) -> set[str]:
    """The fields that it would have, as they are, if they were left out."""
    known = usual(value)
    same = {name for name, each in value.items() if name in known and each == known[name]}
    rest = completed({name: each for name, each in value.items() if name not in same})
    return {name for name in same if rest.get(name, value[name]) == value[name]}


def foreign_targets(discount: Value) -> list[str]:
    """Those outside its own rate plan."""
    plan = parent_of(discount[FULL_NAME])
    return [target for target in discount.get(TARGETS, ()) if plan not in lineage_of(target)]


def needs_add_on(charge: Value) -> bool:
    """How such a charge would survive a write is not documented."""
    return bool(
        charge.get("model", "FlatFee") not in MODELS
        or charge.get("chargeFunction", "Standard") != "Standard"
        or charge.get("isPrepaid")
        or charge.get("formula")
    )
